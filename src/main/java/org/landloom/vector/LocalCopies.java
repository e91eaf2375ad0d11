package org.landloom.vector;

import java.io.File;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.landloom.storage.Storage;

/** Local copies of remote files, for SQLite, which reads only from a disk. One per file and JVM. */
final class LocalCopies {
  private record Version(Path path, long bytes, long modified) {}

  private static final Map<Version, File> COPIES = new ConcurrentHashMap<>();

  private LocalCopies() {}

  static File of(Storage storage, Path path) {
    FileStatus status = storage.existing(path);
    if (Storage.isLocal(path)) {
      return new File(Storage.display(path));
    }
    return COPIES.computeIfAbsent(
        new Version(path, status.getLen(), status.getModificationTime()),
        version ->
            storage.attempt(
                "make a local copy of",
                path,
                system -> {
                  File copy = Files.createTempFile("landloom-", ".gpkg").toFile();
                  copy.deleteOnExit();
                  try (InputStream in = system.open(path);
                      OutputStream out = new FileOutputStream(copy)) {
                    in.transferTo(out);
                  }
                  return copy;
                }));
  }
}
