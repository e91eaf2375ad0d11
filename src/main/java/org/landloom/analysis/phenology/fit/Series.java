package org.landloom.analysis.phenology.fit;

import java.io.Serializable;

/** The samples of one place, about in order of time. A missing sample has the value NaN. */
public final class Series implements Serializable {
  private static final long serialVersionUID = 1L;

  private final String name;
  private final Clock clock;
  private final double[] times;
  private final double[] values;
  private final double[] weights;

  /** Wraps three arrays of one length, which is at least 1, without a copy. */
  public Series(String name, Clock clock, double[] times, double[] values, double[] weights) {
    this.name = name;
    this.clock = clock;
    this.times = times;
    this.values = values;
    this.weights = weights;
  }

  /** Returns the same samples under another name. */
  public Series named(String other) {
    return new Series(other, clock, times, values, weights);
  }

  /** Returns the name. */
  public String name() {
    return name;
  }

  /** Returns what the times mean. */
  public Clock clock() {
    return clock;
  }

  /** Returns the number of samples, the missing ones included. */
  public int size() {
    return times.length;
  }

  /** Returns a sample's time. */
  public double time(int index) {
    return times[index];
  }

  /** Returns a sample's value. */
  public double value(int index) {
    return values[index];
  }

  /** Returns a sample's weight, from 0 to 1. */
  public double weight(int index) {
    return weights[index];
  }
}
