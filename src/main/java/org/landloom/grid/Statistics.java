package org.landloom.grid;

import java.io.Serializable;

/** A summary of pixel values. Without valid pixels, only the counts mean anything. */
public record Statistics(
    long valid, long missing, double min, double max, double sum, double squares)
    implements Serializable {
  /** Returns the mean of the valid values. */
  public double mean() {
    return sum / valid;
  }

  /** Returns their standard deviation, as of a whole population. */
  public double standardDeviation() {
    return Math.sqrt(Math.max(0, squares / valid - mean() * mean()));
  }

  /** Returns the summary of both sets of pixels. */
  public Statistics plus(Statistics other) {
    return new Statistics(
        valid + other.valid,
        missing + other.missing,
        Math.min(min, other.min),
        Math.max(max, other.max),
        sum + other.sum,
        squares + other.squares);
  }
}
