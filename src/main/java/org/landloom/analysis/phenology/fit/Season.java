package org.landloom.analysis.phenology.fit;

import java.io.Serializable;

/**
 * A season, or the reason why a year has none. Its times count from {@link Clock#zeroOf} its year.
 */
public final class Season implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int year;
  private final Reason reason;
  private final double[] values;

  /**
   * Creates a season from values in the order of {@link Parameter#ALL}. The last may be left out.
   */
  public Season(int year, double... values) {
    this(year, Reason.OK, values);
  }

  private Season(int year, Reason reason, double[] values) {
    this.year = year;
    this.reason = reason;
    this.values = values;
  }

  /** Returns what stands in for a season that was not found. */
  public static Season missing(int year, Reason reason) {
    return new Season(year, reason, new double[0]);
  }

  /** Returns the year of its peak. */
  public int year() {
    return year;
  }

  /** Returns {@link Reason#OK}, or why it has no values. */
  public Reason reason() {
    return reason;
  }

  /** Tells whether it has values. */
  public boolean isFound() {
    return reason == Reason.OK;
  }

  /** Returns a value, or NaN. */
  public double get(Parameter parameter) {
    return parameter.position() < values.length ? values[parameter.position()] : Double.NaN;
  }
}
