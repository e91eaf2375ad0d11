package org.landloom.storage;

import java.io.File;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.util.ShutdownHookManager;
import org.landloom.run.LandloomException;
import org.landloom.run.Text;

/**
 * Copies on this machine's disk, for what cannot be read in place. Each is made once in a JVM, and
 * removed at its end.
 */
public final class LocalCopies {
  private record Version(Path path, long bytes, long modified) {}

  private static final Map<Version, File> COPIES = new HashMap<>();

  private LocalCopies() {}

  /** Returns a file itself if it is a plain local one, and else its copy. */
  public static File of(Storage storage, Path path) {
    Optional<FileLocation> zipped = ZipPath.locate(storage, path);
    if (zipped.isEmpty() && Storage.isLocal(path)) {
      storage.existing(path);
      return new File(Storage.display(path));
    }
    FileStatus status = storage.existing(path);
    return derived(
        status,
        folder -> {
          File copy = folder.file("copy");
          if (status.getLen() > copy.getParentFile().getUsableSpace()) {
            throw new LandloomException(
                "%s needs %s in %s, which has less room. Unpack it to a local disk yourself, or set java.io.tmpdir."
                    .formatted(
                        Storage.display(path),
                        Text.bytes(status.getLen()),
                        FileUtils.getTempDirectoryPath()));
          }
          zipped.orElse(new FileLocation(path, null)).copy(storage, Storage.local(copy));
          return copy;
        });
  }

  /** Returns what {@code make} writes into an empty folder for this version of a file. */
  public static synchronized File derived(FileStatus original, Function<ScratchFolder, File> make) {
    Version version =
        new Version(original.getPath(), original.getLen(), original.getModificationTime());
    File known = COPIES.get(version);
    if (known == null) {
      ScratchFolder folder = new ScratchFolder(null);
      ShutdownHookManager.get().addShutdownHook(folder::close, 0);
      try {
        known = make.apply(folder);
      } catch (RuntimeException e) {
        folder.close();
        throw e;
      }
      COPIES.put(version, known);
    }
    return known;
  }
}
