package org.landloom.storage;

import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.run.BadInputException;

/**
 * The path that a user gave as {@code --out}. Nothing there is overwritten unless they asked, and
 * even then only files that landloom itself writes are removed from a folder.
 */
public record OutputPlace(Storage storage, Path path, boolean overwrite) {
  /** Throws unless a file may be written here. */
  public void checkFile() {
    checkOutsideTables(path.getParent());
    Optional<FileStatus> status = storage.status(path);
    if (status.isPresent() && status.get().isDirectory()) {
      throw new BadInputException(Storage.display(path) + " is a folder. Choose another --out.");
    } else if (status.isPresent() && !overwrite) {
      throw taken("exists");
    }
  }

  /** Throws unless files may be written into a folder here. Hidden files do not count. */
  public void checkFolder() {
    checkOutsideTables(path);
    if (storage.status(path).filter(FileStatus::isFile).isPresent()) {
      throw new BadInputException(
          Storage.display(path) + " is a file, where a folder is needed. Choose another --out.");
    } else if (!overwrite
        && storage.list(path).stream().anyMatch(f -> !f.getPath().getName().startsWith("."))) {
      throw taken("is not empty");
    }
  }

  private BadInputException taken(String state) {
    return new BadInputException(
        Storage.display(path) + " " + state + ". Choose another --out, or add --overwrite.");
  }

  /** Returns this, which may also be overwritten if {@code permitted}. */
  public OutputPlace permitting(boolean permitted) {
    return new OutputPlace(storage, path, overwrite || permitted);
  }

  /** Readers of an archive take every file in its two tables for part of it. */
  private void checkOutsideTables(@Nullable Path folder) {
    Path real = folder == null ? null : storage.real(folder);
    if (real != null
        && real.getName().matches("patches|pixels")
        && Stream.of("manifest.json", "patches", "pixels")
            .allMatch(name -> storage.status(new Path(real.getParent(), name)).isPresent())) {
      throw new BadInputException(
          Storage.display(path) + " is part of an archive. Choose another --out.");
    }
  }
}
