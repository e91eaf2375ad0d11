package org.landloom.scene.sensor;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.landloom.grid.SampleType;

/**
 * The stored values of a band that count. NaN never does.
 *
 * @param noData the value that stands for missing pixels in tiles and archives, or NaN for none
 * @param fill the sensor's value outside the swath, which counts only while there is no {@code
 *     noData}
 * @param codes further values that are flags, and no measurements
 */
public record ValidValues(double min, double max, double noData, double fill, List<Double> codes)
    implements Serializable {
  /** Every finite value. */
  public static final ValidValues ALL =
      new ValidValues(-Double.MAX_VALUE, Double.MAX_VALUE, Double.NaN, Double.NaN);

  /** Describes values without codes among them. */
  public ValidValues(double min, double max, double noData, double fill) {
    this(min, max, noData, fill, List.of());
  }

  /** Returns these with other {@code codes}. */
  public ValidValues withoutCodes(List<Double> others) {
    return new ValidValues(min, max, noData, fill, others);
  }

  /** Returns these with a file's own no-data value, unless that is NaN. */
  public ValidValues without(double value) {
    return Double.isNaN(value) ? this : new ValidValues(min, max, value, Double.NaN, codes);
  }

  /** Returns those of these that lie in a range. */
  public ValidValues within(double least, double most) {
    double from = Math.max(min, least);
    double to = Math.min(max, most);
    return new ValidValues(from, to, noData, fill, codes);
  }

  /**
   * Returns these for a type. Whole numbers have no NaN, so if any is invalid, one of those is made
   * the no-data value.
   */
  public ValidValues storedAs(SampleType type) {
    return type.isFloating() || type.holds(noData)
        ? this
        : without(
            Stream.of(List.of(fill), codes, List.of(Math.ceil(min) - 1, Math.floor(max) + 1))
                .flatMap(List::stream)
                .filter(type::holds)
                .findFirst()
                .orElse(Double.NaN));
  }

  /** Returns the one value within the range that is missing, or NaN. */
  public double excluded() {
    return Double.isNaN(noData) ? fill : noData;
  }
}
