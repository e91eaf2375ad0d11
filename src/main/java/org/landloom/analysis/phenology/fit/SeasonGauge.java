package org.landloom.analysis.phenology.fit;

/** Measures a season on its fitted curve, by TIMESAT's definitions. */
record SeasonGauge(FitSettings settings, Samples samples, Curve curve) {
  private static final int LEAST_SAMPLES = 5;

  /** The squared weight above which a sample is good. */
  private static final double GOOD = 0.25;

  Season measure(SeasonWindow window, Clock clock) {
    double[] f = curve.values;
    int peak = curve.highest(curve.index(window.left()), curve.index(window.right()));
    int left = curve.lowest(peak, curve.index(window.before()));
    int right = curve.lowest(peak, curve.index(window.after()));
    int year = clock.yearOf(curve.time(peak));
    double rise = f[peak] - f[left];
    double fall = f[peak] - f[right];
    double base = (f[left] + f[right]) / 2;
    boolean absolute = !Double.isNaN(settings.level());
    double startValue = absolute ? settings.level() : f[left] + settings.threshold() * rise;
    double endValue = absolute ? settings.level() : f[right] + settings.threshold() * fall;
    int first = samples.from(curve.time(left));
    int last = samples.from(curve.time(right + 0.5));
    if (!window.complete()) {
      return Season.missing(year, Reason.INCOMPLETE);
    } else if (!(rise > 0 && fall > 0)) {
      return Season.missing(year, Reason.NO_PEAK);
    } else if (last - first < LEAST_SAMPLES) {
      return Season.missing(year, Reason.TOO_FEW_SAMPLES);
    } else if (f[peak] - base < settings.minAmplitude()) {
      return Season.missing(year, Reason.LOW_AMPLITUDE);
    } else if (startValue < f[left] || endValue < f[right] || startValue >= f[peak]) {
      return Season.missing(year, Reason.LEVEL_NOT_CROSSED);
    }
    double start = curve.crossing(left, peak, startValue);
    double end = curve.crossing(right, peak, endValue);
    if (Math.max(samples.gapAt(start), samples.gapAt(end)) / clock.year()
        > settings.maxGapDays() / Clock.DAYS.year()) {
      return Season.missing(year, Reason.GAP);
    } else if (end - start > 1.25 * clock.year()) {
      return Season.missing(year, Reason.TOO_LONG);
    }
    double up = curve.crossing(left, peak, f[left] + 0.8 * rise);
    double down = curve.crossing(right, peak, f[right] + 0.8 * fall);
    int from = curve.index(Math.floor(start));
    int to = curve.index(Math.ceil(end));
    double sum = 0;
    for (int i = from; i <= to; i++) {
      sum += f[i];
    }
    double zero = clock.zeroOf(year);
    return new Season(
        year,
        start - zero,
        end - zero,
        end - start,
        base,
        (up + down) / 2 - zero,
        f[peak],
        f[peak] - base,
        0.6 * rise / (up - curve.crossing(left, peak, f[left] + 0.2 * rise)),
        0.6 * fall / (curve.crossing(right, peak, f[right] + 0.2 * fall) - down),
        sum,
        sum - base * (to - from + 1),
        startValue,
        endValue,
        rmse(first, last),
        good(first, last));
  }

  private double rmse(int first, int last) {
    double squares = 0;
    double total = 0;
    for (int i = first; i < last; i++) {
      double residual = samples.values[i] - curve.values[curve.index(samples.times[i])];
      if (!Double.isNaN(residual)) {
        squares += samples.weights[i] * residual * residual;
        total += samples.weights[i];
      }
    }
    return Math.sqrt(squares / total);
  }

  private int good(int first, int last) {
    int good = 0;
    for (int i = first; i < last; i++) {
      good += samples.weights[i] > GOOD ? 1 : 0;
    }
    return good;
  }
}
