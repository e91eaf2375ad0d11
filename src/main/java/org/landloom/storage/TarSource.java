package org.landloom.storage;

import java.io.IOException;
import java.util.List;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarFile;
import org.apache.hadoop.fs.Path;
import org.landloom.run.BadInputException;
import org.landloom.run.Causes;

/** One entry of an uncompressed tar, read in place. */
record TarSource(ByteSource container, String entry, long start, long size) implements ByteSource {
  static boolean isTar(Path path) {
    return path.getName().matches("(?i).*\\.tar");
  }

  static List<String> names(ByteSource container) {
    return entries(container).stream().map(TarArchiveEntry::getName).toList();
  }

  /** Opens an entry, which then owns {@code container}. */
  static TarSource open(ByteSource container, String name) {
    try {
      TarArchiveEntry found =
          entries(container).stream()
              .filter(entry -> entry.getName().equals(name))
              .findFirst()
              .orElseThrow(
                  () -> new BadInputException(container.name() + " no longer holds " + name + "."));
      return new TarSource(container, name, found.getDataOffset(), found.getSize());
    } catch (RuntimeException e) {
      container.close();
      throw e;
    }
  }

  private static List<TarArchiveEntry> entries(ByteSource container) {
    try (TarFile tar = new TarFile(new SourceChannel(container))) {
      List<TarArchiveEntry> files =
          tar.getEntries().stream().filter(entry -> entry.isFile() && !entry.isSparse()).toList();
      if (files.stream()
          .anyMatch(entry -> entry.getDataOffset() + entry.getSize() > container.size())) {
        throw new IOException("it ends early");
      }
      return files;
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException(
          "%s is a cut-off or damaged tar (%s). Fetch it again."
              .formatted(container.name(), Causes.reason(e)),
          e);
    }
  }

  @Override
  public String name() {
    return container.name() + "!/" + entry;
  }

  @Override
  public void fill(long position, byte[] buffer, int offset, int length) {
    container.fill(start + position, buffer, offset, length);
  }

  @Override
  public void close() {
    container.close();
  }
}
