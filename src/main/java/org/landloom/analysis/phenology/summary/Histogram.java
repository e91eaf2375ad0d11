package org.landloom.analysis.phenology.summary;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.io.Serializable;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.landloom.page.Chart;

/** Counts values of any range in little room, by their first four digits. */
final class Histogram implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int BINS = 50;

  /** From {@code from}, up to but without {@code to}. */
  record Bin(double from, double to, long count) {}

  @JsonProperty private final Map<Double, Long> counts = new HashMap<>();

  void add(float[] values) {
    for (float value : values) {
      if (!Float.isNaN(value)) {
        double step = resolution(value);
        counts.merge((Math.floor(value / step) + 0.5) * step, 1L, Long::sum);
      }
    }
  }

  void add(Histogram other) {
    other.counts.forEach((value, count) -> counts.merge(value, count, Long::sum));
  }

  private static double resolution(double value) {
    return Math.pow(10, Math.max(-8, Math.floor(Math.log10(Math.abs(value))) - 3));
  }

  /** Returns bins of a round width, which is never finer than the values were counted. */
  List<Bin> bins() {
    if (counts.isEmpty()) {
      return List.of();
    }
    double min = Collections.min(counts.keySet());
    double max = Collections.max(counts.keySet());
    double width = Chart.roundStep(Math.max((max - min) / BINS, resolution(Math.max(-min, max))));
    long first = (long) Math.floor(min / width);
    long[] sums = new long[(int) ((long) Math.floor(max / width) - first + 1)];
    counts.forEach(
        (value, count) -> sums[(int) ((long) Math.floor(value / width) - first)] += count);
    return IntStream.range(0, sums.length)
        .mapToObj(i -> new Bin((first + i) * width, (first + i + 1) * width, sums[i]))
        .toList();
  }
}
