package org.landloom.storage;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import org.landloom.run.BadInputException;
import org.landloom.run.Causes;

/**
 * One entry of a zip, read in place. A stored entry is as quick as a plain file. A compressed one
 * is quick going forward, starts over to go back, and has its CRC checked when its end is read.
 */
final class ZipSource implements ByteSource {
  private final ByteSource container;
  private final ZipFile zip;
  private final ZipArchiveEntry entry;
  private @Nullable CheckedInputStream inflated;
  private long inflatedPosition;

  private ZipSource(ByteSource container, ZipFile zip, ZipArchiveEntry entry) {
    this.container = container;
    this.zip = zip;
    this.entry = entry;
  }

  /** Returns the files in a zip, with their sizes. */
  static SortedMap<String, Long> sizes(ByteSource container) {
    try (ZipFile zip = ZipDirectory.open(container)) {
      SortedMap<String, Long> sizes = new TreeMap<>();
      Collections.list(zip.getEntries()).stream()
          .filter(entry -> !entry.isDirectory())
          .forEach(entry -> sizes.put(entry.getName(), entry.getSize()));
      return sizes;
    } catch (IOException | IllegalArgumentException e) {
      throw damaged(container.name(), e);
    }
  }

  /** Opens an entry, which then owns {@code container}. */
  static ZipSource open(ByteSource container, String name) {
    try {
      ZipFile zip = ZipDirectory.open(container);
      ZipArchiveEntry entry = zip.getEntry(name);
      if (entry == null) {
        zip.close();
        throw new IOException(name + " is missing");
      } else if (!zip.canReadEntryData(entry)) {
        zip.close();
        throw new BadInputException(
            "%s holds %s %s, so it cannot be read in place. Unpack it, and give the folder."
                .formatted(
                    container.name(),
                    name,
                    entry.getGeneralPurposeBit().usesEncryption()
                        ? "encrypted"
                        : "packed by an unusual method"));
      }
      if (entry.getMethod() == ZipEntry.STORED
          && entry.getDataOffset() + entry.getSize() > container.size()) {
        throw new IOException(name + " ends after it");
      }
      return new ZipSource(container, zip, entry);
    } catch (IOException | IllegalArgumentException e) {
      container.close();
      throw damaged(container.name(), e);
    } catch (RuntimeException e) {
      container.close();
      throw e;
    }
  }

  private static BadInputException damaged(String name, Exception cause) {
    return new BadInputException(
        "%s is a cut-off or damaged zip (%s). Fetch it again."
            .formatted(name, Causes.reason(cause)),
        cause);
  }

  @Override
  public String name() {
    return container.name() + "!/" + entry.getName();
  }

  @Override
  public long size() {
    return entry.getSize();
  }

  @Override
  public void fill(long position, byte[] buffer, int offset, int length) {
    if (entry.getMethod() == ZipEntry.STORED) {
      container.fill(entry.getDataOffset() + position, buffer, offset, length);
      return;
    }
    try {
      if (inflated == null || position < inflatedPosition) {
        closeInflated();
        inflated = new CheckedInputStream(zip.getInputStream(entry), new CRC32());
        inflatedPosition = 0;
      }
      skip(inflated, position - inflatedPosition);
      IOUtils.readFully(inflated, buffer, offset, length);
      inflatedPosition = position + length;
      if (inflatedPosition == size() && inflated.getChecksum().getValue() != entry.getCrc()) {
        throw new IOException("wrong checksum");
      }
    } catch (IOException e) {
      throw damaged(name(), e);
    }
  }

  /** IOUtils skips into one buffer for all threads, from which zlib reads back what it wrote. */
  private static void skip(InputStream in, long bytes) throws IOException {
    byte[] discarded = new byte[(int) Math.min(1 << 16, bytes)];
    for (long left = bytes; left > 0; left -= discarded.length) {
      IOUtils.readFully(in, discarded, 0, (int) Math.min(left, discarded.length));
    }
  }

  /** Throws after the last part if the CRC is wrong. */
  @Override
  public void forEachChunk(Consumer<ByteBuffer> consumer) {
    if (entry.getMethod() != ZipEntry.STORED) {
      ByteSource.super.forEachChunk(consumer);
      return;
    }
    CRC32 crc = new CRC32();
    ByteSource.super.forEachChunk(
        chunk -> {
          crc.update(chunk.duplicate());
          consumer.accept(chunk);
        });
    if (crc.getValue() != entry.getCrc()) {
      throw damaged(name(), new IOException("wrong checksum"));
    }
  }

  private void closeInflated() throws IOException {
    if (inflated != null) {
      inflated.close();
    }
  }

  @Override
  public void close() {
    try (container;
        zip) {
      closeInflated();
    } catch (IOException e) {
      throw damaged(name(), e);
    }
  }
}
