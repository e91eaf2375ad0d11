package org.landloom.analysis.phenology.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/** Locates the seasons of a series on its running mean, in the same way for all methods. */
final class SeasonLocator {
  private static final int STEPS_A_YEAR = 48;

  /** A season's troughs lie within this many steps of its peak. */
  private static final int REACH = 40;

  /** A year's main peak rises by at least this share of a usual year's. */
  private static final double LEAST_SHARE = 0.2;

  /** In standard errors of the running mean: noise almost never makes a peak that is this clear. */
  private static final double CLEAR = 8;

  private record Peak(int index, double prominence) {}

  /** The running mean of the last series. */
  final Curve curve = new Curve();

  private final FitSettings settings;
  private double[] sums = new double[0];
  private double[] weights = new double[0];
  private double[] meanTimes = new double[0];
  private double[] means = new double[0];

  /** The standard deviation of a sample. */
  private double noise;

  /** That of the running mean: what remains of the noise in it. */
  private double standardError;

  SeasonLocator(FitSettings settings) {
    this.settings = settings;
  }

  /** Returns the seasons in order. Each year between two troughs of the mean year has its own. */
  List<SeasonWindow> locate(Samples samples, MeanYear mean) {
    double year = samples.year;
    curve.span(samples.first(), samples.last(), year / STEPS_A_YEAR);
    double reach = Math.max(year / 16, 1.5 * samples.spacing);
    smooth(samples, reach, false);
    smooth(samples, reach, true);
    noise = noise(samples);
    standardError =
        noise
            * Math.sqrt(
                Math.min(1, (samples.last() - samples.first()) / samples.size / (1.5 * reach)));
    // Without a yearly cycle, only a peak far above the usual level counts: two clouds also make a
    // peak between them.
    double least =
        mean.isCycle()
            ? Double.NEGATIVE_INFINITY
            : new Median().evaluate(curve.values, 0, curve.size) + CLEAR * standardError;

    List<List<Peak>> cycles = new ArrayList<>();
    double[] level = curve.values;
    double last = Double.NaN;
    for (int i = 1; i < curve.size - 1; i++) {
      if (level[i] > level[i - 1] && level[i] >= level[i + 1] && level[i] > least) {
        double cycle = Math.floor((curve.time(i) - mean.trough()) / year);
        if (cycle != last) {
          cycles.add(new ArrayList<>());
          last = cycle;
        }
        cycles
            .get(cycles.size() - 1)
            .add(new Peak(i, level[i] - Math.max(floor(i, -1), floor(i, 1))));
      }
    }
    return windows(choose(cycles, mean.isCycle() ? noise : CLEAR * standardError), samples);
  }

  /** Tells whether the curve at a time is in the upper half of its range. */
  boolean isHigh(double time) {
    return 2 * curve.at(time)
        > curve.values[curve.lowest(0, curve.size - 1)]
            + curve.values[curve.highest(0, curve.size - 1)];
  }

  /**
   * A weighted running mean, which on the second pass leans to the upper samples. Gaps get a line.
   */
  private void smooth(Samples samples, double reach, boolean again) {
    if (sums.length < curve.size) {
      sums = new double[curve.size];
      weights = new double[curve.size];
      meanTimes = new double[curve.size];
      means = new double[curve.size];
    }
    Arrays.fill(sums, 0);
    Arrays.fill(weights, 0);
    for (int i = 0; i < samples.size; i++) {
      double time = samples.times[i];
      double weight =
          samples.weights[i]
              * (again && samples.values[i] < curve.at(time) ? settings.belowEnvelope() : 1);
      for (int at = curve.index(time - reach), end = curve.index(time + reach); at <= end; at++) {
        double near = reach - Math.abs(curve.time(at) - time);
        if (near > 0) {
          sums[at] += weight * near * samples.values[i];
          weights[at] += weight * near;
        }
      }
    }
    // Only the steps within reach of a sample have a mean.
    int known = 0;
    for (int at = 0; at < curve.size; at++) {
      if (weights[at] > 0) {
        meanTimes[known] = curve.time(at);
        means[known++] = sums[at] / weights[at];
      }
    }
    curve.join(meanTimes, means, known);
  }

  /** The standard deviation of a sample, from the median distance to the mean of its neighbours. */
  private static double noise(Samples samples) {
    double[] values = samples.values;
    double[] distances = new double[Math.max(1, samples.size - 2)];
    for (int i = 1; i < samples.size - 1; i++) {
      distances[i - 1] = Math.abs(values[i] - (values[i - 1] + values[i + 1]) / 2);
    }
    // The median is 0 where values are coarsely rounded, and even a constant has rounding errors.
    double least = StatUtils.mean(distances) / 4 + 1e-9 * Math.abs(values[0]);
    return Math.max(new Median().evaluate(distances) / (0.6745 * Math.sqrt(1.5)), least);
  }

  /** Returns how low the curve gets on one side of a peak before it gets higher than the peak. */
  private double floor(int peak, int way) {
    double[] level = curve.values;
    double floor = level[peak];
    for (int i = peak + way; i >= 0 && i < curve.size && Math.abs(i - peak) <= REACH; i += way) {
      if (level[i] > level[peak] || (level[i] == level[peak] && way < 0)) {
        break;
      }
      floor = Math.min(floor, level[i]);
    }
    return floor;
  }

  private int[] choose(List<List<Peak>> cycles, double leastProminence) {
    cycles.forEach(peaks -> peaks.sort((a, b) -> Double.compare(b.prominence, a.prominence)));
    double[] mains = new double[cycles.size()];
    Arrays.setAll(mains, cycle -> cycles.get(cycle).get(0).prominence);
    Arrays.sort(mains);
    int unclear = 0;
    while (unclear < mains.length && mains[unclear] <= CLEAR * standardError) {
      unclear++;
    }
    // A usual year is a clear one, even if most years are bare.
    int usual = (mains.length + (unclear < mains.length ? unclear : 0)) / 2;
    int[] chosen = new int[2 * mains.length];
    int count = 0;
    for (List<Peak> peaks : cycles) {
      double main = peaks.get(0).prominence;
      if (main > leastProminence
          && main >= LEAST_SHARE * Math.max(mains[usual], rangeAround(peaks.get(0).index) / 2)) {
        chosen[count++] = peaks.get(0).index;
        double least =
            settings.seasons() == 2
                ? noise / 2
                : Math.max(1.5 * noise, settings.secondSeason() * main);
        if (settings.seasons() != 1 && peaks.size() > 1 && peaks.get(1).prominence > least) {
          chosen[count++] = peaks.get(1).index;
        }
      }
    }
    Arrays.sort(chosen, 0, count);
    return Arrays.copyOf(chosen, count);
  }

  private double rangeAround(int peak) {
    int from = Math.max(0, peak - REACH);
    int to = Math.min(curve.size - 1, peak + REACH);
    return curve.values[curve.highest(from, to)] - curve.values[curve.lowest(from, to)];
  }

  private List<SeasonWindow> windows(int[] peaks, Samples samples) {
    List<SeasonWindow> windows = new ArrayList<>();
    for (int i = 0; i < peaks.length; i++) {
      int peak = peaks[i];
      boolean follows = i > 0 && peak - peaks[i - 1] <= 2 * REACH;
      boolean leads = i < peaks.length - 1 && peaks[i + 1] - peak <= 2 * REACH;
      int before = follows ? peaks[i - 1] : Math.max(0, peak - REACH);
      int after = leads ? peaks[i + 1] : Math.min(curve.size - 1, peak + REACH);
      int left = curve.lowest(before, peak);
      int right = curve.lowest(peak, after);
      boolean complete =
          (before > 0 || isDown(peak, left, 0, right, samples.values[0]))
              && (after < curve.size - 1
                  || isDown(peak, right, after, left, samples.values[samples.size - 1]));
      windows.add(
          new SeasonWindow(
              curve.time(before),
              curve.time(left),
              curve.time(peak),
              curve.time(right),
              Math.min(samples.last(), curve.time(after)),
              complete));
    }
    return windows;
  }

  /**
   * Tells whether a season is over where the series ends: the curve is about as low as on the other
   * side, or has lost half that height and stayed down for a month.
   */
  private boolean isDown(int peak, int trough, int edge, int otherTrough, double lastSample) {
    double[] level = curve.values;
    double drop = level[peak] - level[trough];
    double otherDrop = level[peak] - level[otherTrough];
    double rested =
        Math.abs(curve.crossing(trough, peak, level[trough] + 0.1 * drop) - curve.time(edge));
    double month = curve.time(STEPS_A_YEAR / 12.0) - curve.time(0);
    // The running mean lags behind a flank that the series ends on.
    return (drop >= 0.75 * otherDrop && Math.max(drop, level[peak] - lastSample) >= 0.9 * otherDrop)
        || (drop >= 0.5 * otherDrop && rested >= month);
  }
}
