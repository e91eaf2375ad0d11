package org.landloom.analysis.phenology.fit;

import java.util.Arrays;

/**
 * The samples of a series that count: valid, in order, and without spikes. Filled anew for each
 * series.
 */
final class Samples {
  int size;
  double[] times = new double[0];
  double[] values = new double[0];

  /** Squared, as they enter a sum of squares. */
  double[] weights = new double[0];

  /** The mean time between the series' dates, the missing ones included. */
  double spacing;

  double deviation;
  double year;

  void load(Series series, FitSettings settings) {
    if (times.length < series.size()) {
      times = new double[series.size()];
      values = new double[series.size()];
      weights = new double[series.size()];
    }
    size = 0;
    for (int i = 0; i < series.size(); i++) {
      double value = series.value(i);
      if (value >= settings.validMin() && value <= settings.validMax() && series.weight(i) > 0) {
        insert(series.time(i), value, series.weight(i) * series.weight(i));
      }
    }
    spacing = (series.time(series.size() - 1) - series.time(0)) / Math.max(1, series.size() - 1);
    deviation = deviation();
    year = series.clock().year();
    if (settings.spike() > 0 && settings.method() != Method.NONE) {
      dropSpikes(settings.spike() * deviation, year / 7);
    }
  }

  /** Two composites can hold the same acquisition, which then counts once. */
  private void insert(double time, double value, double weight) {
    int at = size;
    while (at > 0 && times[at - 1] > time) {
      at--;
    }
    if (at > 0 && times[at - 1] == time) {
      double both = weights[at - 1] + weight;
      values[at - 1] += (value - values[at - 1]) * weight / both;
      weights[at - 1] = Math.max(weights[at - 1], weight);
      return;
    }
    for (int i = size++; i > at; i--) {
      move(i - 1, i);
    }
    times[at] = time;
    values[at] = value;
    weights[at] = weight;
  }

  private void move(int from, int to) {
    times[to] = times[from];
    values[to] = values[from];
    weights[to] = weights[from];
  }

  private double deviation() {
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < size; i++) {
      double value = values[i] - values[0];
      sum += value;
      squares += value * value;
    }
    return size < 2 ? 0 : Math.sqrt(Math.max(0, squares - sum * sum / size) / (size - 1));
  }

  /** A spike is further than the cutoff from its two neighbours, and from the median around it. */
  private void dropSpikes(double cutoff, double reach) {
    for (int i = 1; i < size - 1; i++) {
      boolean apart =
          values[i] < (values[i - 1] + values[i + 1]) / 2 - cutoff
              || values[i] > Math.max(values[i - 1], values[i + 1]) + cutoff;
      if (apart) {
        double[] around =
            Arrays.copyOfRange(
                values,
                Math.min(i - 1, from(times[i] - reach)),
                Math.max(i + 2, from(times[i] + reach)));
        Arrays.sort(around);
        if (Math.abs(values[i] - around[around.length / 2]) > cutoff) {
          weights[i] = 0;
        }
      }
    }
    int kept = 0;
    for (int i = 0; i < size; i++) {
      if (weights[i] > 0) {
        move(i, kept++);
      }
    }
    size = kept;
  }

  /** Returns the first sample at or after a time, or the size. */
  int from(double time) {
    int found = Arrays.binarySearch(times, 0, size, time);
    return found < 0 ? -found - 1 : found;
  }

  /** Returns the time between the samples before and after a time. */
  double gapAt(double time) {
    int next = from(time);
    return next == 0 || next == size ? 0 : times[next] - times[next - 1];
  }

  double first() {
    return times[0];
  }

  double last() {
    return times[size - 1];
  }
}
