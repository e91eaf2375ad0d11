package org.landloom.storage;

import java.util.Locale;
import java.util.Optional;
import java.util.SortedMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.landloom.run.Limits;

/**
 * Paths that lead into a zip, such as {@code clc.zip!/DATA/clc.gpkg}, also through several. They
 * can only be read.
 */
public final class ZipPath {
  private static final Pattern INSIDE = Pattern.compile("(?is)(.*\\.zip)!/(.+)");

  private ZipPath() {}

  /** Returns the path of a zip's entry. */
  public static Path of(Path zip, String entry) {
    return at(zip, zip.toUri().getPath() + "!/" + entry);
  }

  private static Path at(Path like, String path) {
    return new Path(like.toUri().getScheme(), like.toUri().getAuthority(), path);
  }

  /** Returns the innermost zip and the name in it, if a path leads into one. */
  public static Optional<FileLocation> locate(Storage storage, Path path) {
    Matcher inside = INSIDE.matcher(path.toUri().getPath());
    if (!inside.matches()) {
      return Optional.empty();
    }
    Limits.check(
        Storage.display(path),
        StringUtils.countMatches(inside.group().toLowerCase(Locale.ROOT), ".zip!/"),
        Limits.ZIP_DEPTH,
        "zips within each other");
    return storage
        .status(at(path, inside.group(1)))
        .filter(FileStatus::isFile)
        .map(zip -> new FileLocation(zip.getPath(), inside.group(2)));
  }

  /** Describes an entry, or a folder that holds any. It has the time of its zip. */
  static Optional<FileStatus> status(Storage storage, Path path, FileLocation location) {
    try (ByteSource zip = storage.open(location.path())) {
      SortedMap<String, Long> sizes = ZipSource.sizes(zip);
      Long size = sizes.get(location.entry());
      return size == null && sizes.subMap(location.entry() + "/", location.entry() + "0").isEmpty()
          ? Optional.empty()
          : Optional.of(
              new FileStatus(
                  size == null ? 0 : size,
                  size == null,
                  1,
                  0,
                  storage.existing(location.path()).getModificationTime(),
                  path));
    }
  }
}
