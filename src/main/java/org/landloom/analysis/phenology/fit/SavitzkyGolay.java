package org.landloom.analysis.phenology.fit;

/**
 * Replaces each sample by a weighted parabola through its neighbours. The window narrows where the
 * series changes fast, and widens across gaps. The result stays within the window's own values.
 */
final class SavitzkyGolay {
  private final FitSettings settings;
  private double[] weights = new double[0];
  private double[] fitted = new double[0];
  private int[] halves = new int[0];

  SavitzkyGolay(FitSettings settings) {
    this.settings = settings;
  }

  void fit(Samples samples, Curve curve) {
    int size = samples.size;
    if (fitted.length < size) {
      weights = new double[size];
      fitted = new double[size];
      halves = new int[size];
    }
    System.arraycopy(samples.weights, 0, weights, 0, size);

    adapt(samples);
    for (int iteration = 0; iteration < settings.envelopeIterations(); iteration++) {
      for (int i = 0; i < size && iteration > 0; i++) {
        weights[i] *=
            samples.values[i] < fitted[i] && !isOnFlank(samples, i) ? settings.belowEnvelope() : 1;
      }
      pass(samples);
    }
    curve.joinSmoothly(samples.times, fitted, size);
  }

  /**
   * The foot of a steep flank lies below any parabola. Taking it for a cloud would widen the
   * season, so there only a sample below both its neighbours loses weight.
   */
  private boolean isOnFlank(Samples samples, int i) {
    return halves[i] < settings.halfWindow()
        && i > 0
        && i < samples.size - 1
        && samples.values[i] >= Math.min(samples.values[i - 1], samples.values[i + 1]);
  }

  /**
   * Halves the window where the series, without lone outliers, moves by over two standard
   * deviations within it.
   */
  private void adapt(Samples samples) {
    int half = settings.halfWindow();
    // Among monthly samples a flank is a single step, and a lone high one may be the summer.
    int narrow =
        samples.spacing > samples.year / 16 ? 1 : Math.max(Math.min(2, half), (half + 1) / 2);
    double[] values = samples.values;
    for (int i = 0; i < samples.size; i++) {
      double before = values[Math.max(0, i - 1)];
      double after = values[Math.min(samples.size - 1, i + 1)];
      fitted[i] =
          narrow == 1
              ? values[i]
              : Math.max(Math.min(before, after), Math.min(Math.max(before, after), values[i]));
    }
    for (int i = 0; i < samples.size; i++) {
      double low = fitted[i];
      double high = low;
      for (int j = Math.max(0, i - half); j <= Math.min(samples.size - 1, i + half); j++) {
        low = fitted[j] < low ? fitted[j] : low;
        high = fitted[j] > high ? fitted[j] : high;
      }
      halves[i] = high - low > 2 * samples.deviation ? narrow : half;
    }
  }

  private void pass(Samples samples) {
    for (int i = 0; i < samples.size; i++) {
      int least = Math.min(2, halves[i]);
      double reach = (halves[i] + 0.5) * samples.spacing;
      int from = Math.max(0, i - least);
      int to = Math.min(samples.size - 1, i + least);
      while (from > 0 && samples.times[i] - samples.times[from - 1] <= reach) {
        from--;
      }
      while (to < samples.size - 1 && samples.times[to + 1] - samples.times[i] <= reach) {
        to++;
      }
      fitted[i] = parabola(samples, i, from, to);
    }
  }

  /** Returns the fit's value at sample {@code centre}, by Cramer's rule. */
  private double parabola(Samples samples, int centre, int from, int to) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    double s4 = 0;
    double y0 = 0;
    double y1 = 0;
    double y2 = 0;
    double low = samples.values[centre];
    double high = low;
    for (int j = from; j <= to; j++) {
      double time = samples.times[j] - samples.times[centre];
      double value = samples.values[j];
      double once = weights[j] * time;
      double twice = once * time;
      s0 += weights[j];
      s1 += once;
      s2 += twice;
      s3 += twice * time;
      s4 += twice * time * time;
      y0 += weights[j] * value;
      y1 += once * value;
      y2 += twice * value;
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    double a = s2 * s4 - s3 * s3;
    double b = s2 * s3 - s1 * s4;
    double c = s1 * s3 - s2 * s2;
    double determinant = s0 * a + s1 * b + s2 * c;
    return determinant > 1e-12 * s0 * s2 * s4
        ? Math.max(low, Math.min(high, (y0 * a + y1 * b + y2 * c) / determinant))
        : samples.values[centre];
  }
}
