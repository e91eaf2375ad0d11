package org.landloom.analysis.phenology.fit;

import java.util.Arrays;

/** One {@link ModelFunction} with the samples around one peak, or upside down around one trough. */
final class LocalFit {
  final ModelFunction model;
  final double[] times;
  final double[] values;
  final double[] weights;
  final double[] parameters;
  final double[] lower;
  final double[] upper;

  private final double start;
  private final double length;

  /** The sample value that is 0 here, and the step to that which is 1; negative at a trough. */
  private final double zero;

  private final double range;

  /** Takes the samples from {@code from} to {@code to} and one more on each side. */
  LocalFit(ModelFunction model, Samples samples, double from, double to, boolean peak) {
    int first = Math.max(0, samples.from(from) - 1);
    int end = Math.min(samples.size, samples.from(to) + 1);
    this.model = model;
    this.times = Arrays.copyOfRange(samples.times, first, end);
    this.values = Arrays.copyOfRange(samples.values, first, end);
    this.weights = Arrays.copyOfRange(samples.weights, first, end);
    this.parameters = new double[model.parameters()];
    this.lower = new double[model.parameters()];
    this.upper = new double[model.parameters()];
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    this.start = from;
    this.length = to - from;
    this.zero = peak ? low : high;
    this.range = Math.max(Double.MIN_NORMAL, high - low) * (peak ? 1 : -1);
    for (int i = 0; i < times.length; i++) {
      times[i] = (times[i] - start) / length;
      values[i] = (values[i] - zero) / range;
    }
  }

  /** Sets the first guess from a rough shape: its times of half height, and its levels. */
  LocalFit guess(double rise, double fall, double base, double top, double spacing) {
    model.shape(this, (rise - start) / length, (fall - start) / length, spacing / length);
    allow(ModelFunction.BASE, -0.1, (base - zero) / range, 0.95);
    int amplitude = ModelFunction.AMPLITUDE;
    allow(amplitude, lower[amplitude], (top - base) / range, upper[amplitude]);
    return this;
  }

  void allow(int parameter, double least, double guess, double most) {
    lower[parameter] = Math.min(least, most);
    upper[parameter] = most;
    parameters[parameter] = Math.max(lower[parameter], Math.min(most, guess));
  }

  /** Fits, and again with less weight on the samples below each fit. */
  LocalFit solve(LeastSquares solver, FitSettings settings) {
    if (range > 0) {
      solver.search(this);
    } else {
      solver.minimise(this);
    }
    for (int iteration = 1; iteration < settings.envelopeIterations(); iteration++) {
      for (int i = 0; i < times.length; i++) {
        weights[i] *=
            (values[i] - model.value(parameters, times[i])) * range < 0
                ? settings.belowEnvelope()
                : 1;
      }
      solver.minimise(this);
    }
    return this;
  }

  /**
   * Returns the function's value. Within a gap, it may pass the highest sample by a tenth, and the
   * lowest not at all.
   */
  double at(double time) {
    double value = model.value(parameters, (time - start) / length);
    double most = range > 0 ? 1.1 : 1;
    return zero + range * (value > most ? most : value);
  }
}
