package org.landloom.raster;

import java.io.Serializable;

/** A summary of pixel values. Without valid pixels, only the counts mean anything. */
public record Statistics(int valid, int missing, double min, double max, double sum)
    implements Serializable {
  /** Returns the mean of the valid values. */
  public double mean() {
    return sum / valid;
  }

  /** Returns the summary of both sets of pixels. */
  public Statistics plus(Statistics other) {
    return new Statistics(
        valid + other.valid,
        missing + other.missing,
        Math.min(min, other.min),
        Math.max(max, other.max),
        sum + other.sum);
  }
}
