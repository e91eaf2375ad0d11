package org.landloom.scene.sensor;

import java.io.Serializable;
import java.util.stream.DoubleStream;
import org.landloom.grid.SampleType;

/**
 * The stored values of a band that count. NaN never does.
 *
 * @param noData the value that stands for missing pixels in tiles and archives, or NaN for none
 * @param fill the sensor's value outside the swath, which counts only while there is no {@code
 *     noData}
 */
public record ValidValues(double min, double max, double noData, double fill)
    implements Serializable {
  /** Every finite value. */
  public static final ValidValues ALL =
      new ValidValues(-Double.MAX_VALUE, Double.MAX_VALUE, Double.NaN, Double.NaN);

  /** Returns these with a file's own no-data value, unless that is NaN. */
  public ValidValues without(double value) {
    return Double.isNaN(value) ? this : new ValidValues(min, max, value, Double.NaN);
  }

  /** Returns those of these that lie in a range. */
  public ValidValues within(double least, double most) {
    double from = Math.max(min, least);
    double to = Math.min(max, most);
    return new ValidValues(from, to, noData, fill);
  }

  /**
   * Returns these for a type. Whole numbers have no NaN, so if any is invalid, one of those is made
   * the no-data value.
   */
  public ValidValues storedAs(SampleType type) {
    return type.isFloating() || !Double.isNaN(noData)
        ? this
        : without(
            DoubleStream.of(fill, Math.ceil(min) - 1, Math.floor(max) + 1)
                .filter(type::holds)
                .findFirst()
                .orElse(Double.NaN));
  }

  /** Returns the one value within the range that is missing, or NaN. */
  public double excluded() {
    return Double.isNaN(noData) ? fill : noData;
  }
}
