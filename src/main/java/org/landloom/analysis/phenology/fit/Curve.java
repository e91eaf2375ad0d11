package org.landloom.analysis.phenology.fit;

import java.util.Arrays;

/** Values at even steps of time, joined by straight lines. Filled anew for each series. */
final class Curve {
  double[] values = new double[0];
  int size;
  private double origin;
  private double step;

  /** Makes room for the steps that hold both times. */
  void span(double first, double last, double newStep) {
    origin = first;
    step = newStep;
    size = (int) Math.ceil((last - first) / step) + 1;
    values = values.length < size ? new double[size] : values;
  }

  double time(double index) {
    return origin + index * step;
  }

  /** Returns the nearest step. */
  int index(double time) {
    return Math.max(0, Math.min(size - 1, (int) ((time - origin) / step + 0.5)));
  }

  double at(double time) {
    double place = Math.max(0, (time - origin) / step);
    int before = Math.min(size - 1, (int) place);
    return before == size - 1 || place == before
        ? values[before]
        : values[before] + (place - before) * (values[before + 1] - values[before]);
  }

  /** Fills it with the lines between points, of which there are at least two. */
  void join(double[] times, double[] levels, int count) {
    int next = 0;
    for (int point = 1; point < count; point++) {
      double slope = (levels[point] - levels[point - 1]) / (times[point] - times[point - 1]);
      for (; next < size && time(next) < times[point]; next++) {
        values[next] = levels[point - 1] + slope * Math.max(0, time(next) - times[point - 1]);
      }
    }
    Arrays.fill(values, next, size, levels[count - 1]);
  }

  /**
   * The same with Fritsch and Butland's monotone cubics. Straight lines would cut the corner at the
   * foot of a flank, and so start a season early.
   */
  void joinSmoothly(double[] times, double[] levels, int count) {
    int next = 0;
    double leaving = 0;
    for (int point = 1; point < count; point++) {
      double width = times[point] - times[point - 1];
      double slope = (levels[point] - levels[point - 1]) / width;
      double arriving = 0;
      if (point < count - 1) {
        double nextWidth = times[point + 1] - times[point];
        double nextSlope = (levels[point + 1] - levels[point]) / nextWidth;
        arriving =
            slope * nextSlope > 0
                ? 3
                    * (width + nextWidth)
                    / ((2 * nextWidth + width) / slope + (nextWidth + 2 * width) / nextSlope)
                : 0;
      }
      double square = (3 * slope - 2 * leaving - arriving) / width;
      double cube = (leaving + arriving - 2 * slope) / (width * width);
      for (; next < size && time(next) < times[point]; next++) {
        double along = time(next) - times[point - 1];
        values[next] =
            levels[point - 1]
                + (along > 0 ? along * (leaving + along * (square + along * cube)) : 0);
      }
      leaving = arriving;
    }
    Arrays.fill(values, next, size, levels[count - 1]);
  }

  /** Returns the lowest step between two, both included. Of equals, the nearest to {@code from}. */
  int lowest(int from, int to) {
    int lowest = from;
    for (int i = from, way = to < from ? -1 : 1; i != to + way; i += way) {
      lowest = values[i] < values[lowest] ? i : lowest;
    }
    return lowest;
  }

  /** Returns the first highest step of a range, both ends included. */
  int highest(int from, int to) {
    int highest = from;
    for (int i = from; i <= to; i++) {
      highest = values[i] > values[highest] ? i : highest;
    }
    return highest;
  }

  /**
   * Returns the time at which the flank between a low and a high step passes a level between
   * theirs. The search starts where the flank first reaches half its height, so that neither a bump
   * in the winter nor a dip in the summer is taken for it.
   */
  double crossing(int low, int high, double level) {
    int way = high < low ? -1 : 1;
    double first = Math.max(level, (values[low] + values[high]) / 2);
    int above = low;
    while (above != high && values[above] < first) {
      above += way;
    }
    while (above != low && values[above - way] > level) {
      above -= way;
    }
    if (above == low) {
      return time(low);
    }
    double rise = values[above] - values[above - way];
    return time(above - (rise > 0 ? way * (values[above] - level) / rise : 0));
  }
}
