package org.landloom.run;

/**
 * The most that an input may hold. Each is far above real use, and is checked before memory is
 * spent.
 */
public final class Limits {
  /** Of a product's XML or MTL file; ESA's have under 1 MB. */
  public static final int XML_BYTES = 16_000_000;

  /** Of elements within elements; ESA's have about 10. */
  public static final int XML_DEPTH = 100;

  /** Of a text that is read whole: JSON other than GeoJSON, settings, lists and ASCII series. */
  public static final int TEXT_BYTES = 256_000_000;

  /** Of all entries of a zip, unpacked; CORINE has 9 GB. */
  public static final long ZIP_BYTES = 100_000_000_000L;

  /** Of a zip; a product has about 100. */
  public static final int ZIP_ENTRIES = 200_000;

  /** Of zips within zips, the outermost included. */
  public static final int ZIP_DEPTH = 3;

  /** Of a raster; the whole Earth at 10 m is 4 million pixels wide. */
  public static final int RASTER_SIDE = 5_000_000;

  /** Of a raster. */
  public static final int RASTER_CHANNELS = 20_000;

  /** Of a JPEG 2000 image or a Sentinel-2 tile, which has 10,980. */
  public static final int TILE_SIDE = 100_000;

  /** Of one geometry; CORINE's largest have some 100,000. */
  public static final int VERTICES = 5_000_000;

  private Limits() {}

  /** Throws if {@code name} has more of a plural {@code unit} than a limit allows. */
  public static void check(String name, long count, long limit, String unit) {
    if (count > limit) {
      throw exceeded(name, limit, unit);
    }
  }

  /** Returns the error of {@link #check}. */
  public static BadInputException exceeded(String name, long limit, String unit) {
    return new BadInputException(
        "%s is over the limit of %s %s. Check that it is the right file, and fetch it again or split it."
            .formatted(name, Text.count(limit), unit));
  }
}
