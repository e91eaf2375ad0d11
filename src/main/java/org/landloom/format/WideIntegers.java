package org.landloom.format;

import org.landloom.run.Advice;
import org.landloom.run.BadInputException;

/** Whole numbers of 64 bits, which tiles hold as doubles. */
public final class WideIntegers {
  private WideIntegers() {}

  /**
   * Throws if a value of a file may have been rounded. The types' extremes are the usual no-data
   * values, and pass.
   */
  public static void check(String file, double value) {
    if (Math.abs(value) >= 0x1p53 && Math.abs(value) != 0x1p63 && value != 0x1p64) {
      throw new BadInputException(
          "%s has whole numbers that are too large to hold exactly. If they may be rounded, convert it with: %s"
              .formatted(file, Advice.toGeoTiff(file, "gdal_translate", "-ot", "Float64")));
    }
  }
}
