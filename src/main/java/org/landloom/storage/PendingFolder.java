package org.landloom.storage;

import java.io.File;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * Folders that count only when they are whole. S3 cannot rename one, so a folder holds a marker
 * from before its first file until after its last.
 */
public final class PendingFolder {
  private static final String MARKER = ".unfinished";

  private PendingFolder() {}

  /** Tells whether a file is the marker. */
  public static boolean isMarker(Path file) {
    return file.getName().equals(MARKER);
  }

  /** Tells whether a folder is still being written, or its writer was killed. */
  public static boolean isUnfinished(Storage storage, Path folder) {
    return storage.status(new Path(folder, MARKER)).isPresent();
  }

  /** Tells whether there is a file, or a finished folder with something in it, at a path. */
  public static boolean isWhole(Storage storage, Path path) {
    return storage
        .status(path)
        .filter(found -> found.isFile() || !(isUnfinished(storage, path) || isEmpty(storage, path)))
        .isPresent();
  }

  /** A kill while the marker itself is written leaves a folder with nothing but its remains. */
  private static boolean isEmpty(Storage storage, Path folder) {
    return storage.list(folder).stream().map(FileStatus::getPath).allMatch(PendingFile::isRemnant);
  }

  /** Copies a file or a folder to a target, on any file system, where nothing whole is yet. */
  public static void copy(Storage storage, Path source, Path target) {
    if (storage.existing(source).isFile()) {
      new FileLocation(source, null).copy(storage, target);
      return;
    }
    storage.writeText(new Path(target, MARKER), "");
    FileLocation.tree(storage, target)
        .forEach(
            (name, left) -> {
              if (PendingFile.isRemnant(left.path())) {
                storage.delete(left.path());
              }
            });
    FileLocation.tree(storage, source)
        .forEach((name, file) -> file.copy(storage, Storage.child(target, name)));
    storage.delete(new Path(target, MARKER));
  }

  /** The same, removing the source. On one disk that is a rename. */
  public static void move(Storage storage, Path source, Path target) {
    if (Storage.isLocal(source) && Storage.isLocal(target)) {
      File to = new File(Storage.display(target));
      if (storage.status(target).isEmpty() && new File(Storage.display(source)).renameTo(to)) {
        return;
      }
    }
    copy(storage, source, target);
    storage.delete(source);
  }

  /**
   * Gives a whole folder another name on its own file system, where nothing whole is yet. No byte
   * passes through this machine. A disk and HDFS do it in one step; elsewhere the target is marked
   * as unfinished until its last entry has arrived.
   */
  public static void rename(Storage storage, Path source, Path target) {
    if ((Storage.isLocal(target) || Storage.isHdfs(target)) && storage.status(target).isEmpty()) {
      storage.rename(source, target);
      return;
    }
    storage.writeText(new Path(target, MARKER), "");
    storage.list(target).stream()
        .map(FileStatus::getPath)
        .filter(left -> !isMarker(left))
        .forEach(storage::delete);
    for (FileStatus entry : storage.list(source)) {
      storage.rename(entry.getPath(), Storage.child(target, entry.getPath().getName()));
    }
    storage.delete(new Path(target, MARKER));
    storage.delete(source);
  }
}
