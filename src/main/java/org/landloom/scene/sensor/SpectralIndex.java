package org.landloom.scene.sensor;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.landloom.run.Settings;

/**
 * An index of reflectances. It is NaN where a band is, or where its divisor is zero. A red at or
 * below zero would pass for the densest vegetation, so it gives no NDVI or EVI.
 */
public enum SpectralIndex {
  NDVI("nir,red"),
  EVI("nir,red,blue"),
  NDWI("green,nir");

  /** Smaller values are zero, apart from the rounding of scale and offset. */
  public static final double ZERO = 1e-12;

  private final String bands;

  SpectralIndex(String bands) {
    this.bands = bands;
  }

  /** Reads a setting. */
  public static SpectralIndex from(Settings settings, String key) {
    return valueOf(
        settings
            .choice(key, Stream.of(values()).map(SpectralIndex::label).toList())
            .toUpperCase(Locale.ROOT));
  }

  /** Returns the name in lower case. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns the common names of its bands, in the order of its formula. */
  public List<String> bands() {
    return List.of(bands.split(",", -1));
  }

  /** Returns the index of each pixel, from the reflectances of its {@link #bands}. */
  public double[] of(double[]... reflectances) {
    return write(reflectances, new double[reflectances[0].length]);
  }

  /** The same, written over the first band. */
  public double[] inPlace(double[]... reflectances) {
    return write(reflectances, reflectances[0]);
  }

  private double[] write(double[][] reflectances, double[] index) {
    double[] first = reflectances[0];
    double[] second = reflectances[1];

    for (int i = 0; i < index.length; i++) {
      index[i] =
          this != NDWI && (second[i] < ZERO || first[i] < 0)
              ? Double.NaN
              : this == EVI
                  ? 2.5
                      * ratio(
                          first[i] - second[i],
                          first[i] + 6 * second[i] - 7.5 * reflectances[2][i] + 1)
                  : normalized(first[i], second[i]);
    }
    return index;
  }

  /**
   * Returns (a - b) / (a + b), the form of NDVI and NDWI; NaN if either is negative, which would
   * take it beyond 1.
   */
  public static double normalized(double a, double b) {
    return a < 0 || b < 0 ? Double.NaN : ratio(a - b, a + b);
  }

  private static double ratio(double dividend, double divisor) {
    return Math.abs(divisor) < ZERO ? Double.NaN : dividend / divisor;
  }
}
