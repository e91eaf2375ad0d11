package org.landloom.dataset.archive;

import java.io.Serializable;
import java.util.List;
import java.util.zip.CRC32C;
import org.apache.hadoop.fs.FileStatus;
import org.jspecify.annotations.Nullable;
import org.landloom.scene.Scene;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;

/**
 * The files that a product was cut from, so that others under the same names are noticed.
 *
 * @param modified the latest of their times, in milliseconds; while it and the size hold, they are
 *     not read again
 * @param checksum CRC32C of their content
 */
public record InputEdition(long bytes, long modified, String checksum) implements Serializable {
  /**
   * Describes the files of some scenes, and takes the checksum of {@code known} if they seem
   * untouched.
   */
  public static InputEdition of(Storage storage, List<Scene> scenes, @Nullable InputEdition known) {
    List<FileStatus> files =
        scenes.stream()
            .flatMap(scene -> scene.bands().stream())
            .map(band -> band.source().file().path())
            .distinct()
            .sorted()
            .map(storage::existing)
            .toList();
    long bytes = files.stream().mapToLong(FileStatus::getLen).sum();
    long modified = files.stream().mapToLong(FileStatus::getModificationTime).max().orElse(0);
    if (known != null && known.bytes == bytes && known.modified == modified) {
      return known;
    }
    CRC32C sum = new CRC32C();
    files.forEach(file -> new FileLocation(file.getPath(), null).readThrough(storage, sum::update));
    return new InputEdition(bytes, modified, "%08x".formatted(sum.getValue()));
  }
}
