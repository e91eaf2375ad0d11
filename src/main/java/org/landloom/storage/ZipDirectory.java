package org.landloom.storage;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.landloom.run.BadInputException;
import org.landloom.run.Limits;

/** Opens a zip's list of entries, within the limits and without a name that points outside it. */
final class ZipDirectory {
  private static final Pattern OUTSIDE =
      Pattern.compile("^([A-Za-z]:|[/\\\\])|(^|[/\\\\])\\.\\.([/\\\\]|$)");
  private static final int ENTRY_SIGNATURE = 0x504B0102;
  private static final int MAX_NAME_BYTES = 200_000_000;

  private ZipDirectory() {}

  static ZipFile open(ByteSource container) throws IOException {
    Counter counter = new Counter(container);
    ZipFile zip = new ZipFile(new SourceChannel(counter));
    counter.counting = false;
    long bytes = 0;
    for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
      if (OUTSIDE.matcher(entry.getName()).find()) {
        throw new BadInputException(
            "%s has the entry '%s', which points outside its folder. Fetch it again, from a source that you trust."
                .formatted(container.name(), entry.getName()));
      }
      bytes += Math.min(entry.getSize(), Limits.ZIP_BYTES + 1);
      Limits.check(container.name(), bytes, Limits.ZIP_BYTES, "bytes unpacked");
    }
    return zip;
  }

  /**
   * The library loads all entries at once, and the number that a zip states may be false. So they
   * are counted as it reads them.
   */
  private static final class Counter implements ByteSource {
    private final ByteSource source;
    private boolean counting = true;
    private long entries;
    private long bytes;
    private long blockStart;
    private byte[] block = new byte[0];

    Counter(ByteSource source) {
      this.source = source;
    }

    @Override
    public String name() {
      return source.name();
    }

    @Override
    public long size() {
      return source.size();
    }

    @Override
    public void fill(long position, byte[] buffer, int offset, int length) {
      if (!counting) {
        source.fill(position, buffer, offset, length);
        return;
      }
      // It asks for a few bytes at a time, each of which would be a request to a remote store.
      if (position < blockStart || position + length > blockStart + block.length) {
        blockStart = Math.max(0, position - 512);
        block = source.read(blockStart, Math.min(size() - blockStart, length + 4096L));
      }
      System.arraycopy(block, (int) (position - blockStart), buffer, offset, length);
      bytes += length;
      entries += length == 4 && ByteBuffer.wrap(buffer).getInt(offset) == ENTRY_SIGNATURE ? 1 : 0;
      Limits.check(name(), entries, Limits.ZIP_ENTRIES, "entries");
      Limits.check(name(), bytes, MAX_NAME_BYTES, "bytes of entry names");
    }

    @Override
    public void close() {}
  }
}
