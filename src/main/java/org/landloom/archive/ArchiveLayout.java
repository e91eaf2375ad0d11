package org.landloom.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.landloom.storage.Checksum;

/**
 * The names of an archive's table files. A name depends only on the content, so a task that runs
 * twice writes the same bytes to the same place.
 */
final class ArchiveLayout {
  static final String PATCHES = "patches";
  static final String PIXELS = "pixels";

  private ArchiveLayout() {}

  static String patches(String productId) {
    return PATCHES + "/" + safe(productId) + ".parquet";
  }

  static String pixels(String productId, int firstRow) {
    return String.format(Locale.ROOT, "%s/%s.%04d.parquet", PIXELS, safe(productId), firstRow);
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

  /** Keeps an id that is safe on every file system and in every reader, and encodes any other. */
  private static String safe(String id) {
    if (id.matches("[A-Za-z\\d][\\w-]{0,150}")) {
      return id;
    }
    String hash = HexFormat.of().formatHex(Checksum.newDigest().digest(id.getBytes(UTF_8)), 0, 6);
    String plain = id.replaceAll("[^\\w-]", "_");
    return hash + "-" + plain.substring(0, Math.min(plain.length(), 100));
  }
}
