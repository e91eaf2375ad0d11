package org.landloom.dataset.archive;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.landloom.storage.FileNames;

/**
 * The names of an archive's table files. A name depends only on the content, so a task that runs
 * twice writes the same bytes to the same place.
 */
final class ArchiveLayout {
  static final String PATCHES = "patches";
  static final String PIXELS = "pixels";

  /** A pixel file: its name without the ending, and its first row. */
  static final Pattern PIXEL_FILE = Pattern.compile(PIXELS + "/(.*\\.(\\d+))\\.parquet");

  private ArchiveLayout() {}

  static String patches(String productId) {
    return PATCHES + "/" + FileNames.safe(productId) + ".parquet";
  }

  static String pixels(String productId, int firstRow) {
    return String.format(
        Locale.ROOT, "%s/%s.%04d.parquet", PIXELS, FileNames.safe(productId), firstRow);
  }

  /** Tells whether a path is one that these methods can return, and so lies inside the archive. */
  static boolean isTableFile(@Nullable String path) {
    return path != null
        && path.matches("(" + PATCHES + "|" + PIXELS + ")/[A-Za-z\\d][\\w.-]*\\.parquet");
  }

  /** Returns the footer entry by which a file at {@code path} is known to be landloom's own. */
  static Map<String, String> signature(String path) {
    return Map.of("landloom.file", path);
  }
}
