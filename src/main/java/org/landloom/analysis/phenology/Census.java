package org.landloom.analysis.phenology;

import java.io.Serializable;
import java.util.Comparator;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.landloom.analysis.phenology.fit.Clock;
import org.landloom.analysis.phenology.fit.Parameter;
import org.landloom.analysis.phenology.fit.Reason;
import org.landloom.analysis.phenology.fit.Season;

/**
 * How many seasons were found, and how many years of a place have none.
 *
 * @param months the seasons by the month of their middle, from 1
 */
public record Census(SortedMap<Reason, Long> counts, SortedMap<Integer, Long> months)
    implements Serializable {
  /** Starts with none. */
  public static Census empty() {
    return new Census(new TreeMap<>(), new TreeMap<>());
  }

  /** Counts a season, or a year without one. */
  public void add(Season season) {
    counts.merge(season.reason(), 1L, Long::sum);
    if (season.isFound()) {
      months.merge(
          1
              + Math.floorMod(
                  (int) Math.floor(season.get(Parameter.MID) * 12 / Clock.DAYS.year()), 12),
          1L,
          Long::sum);
    }
  }

  /** Adds other counts. */
  public void add(Census other) {
    other.counts.forEach((reason, count) -> counts.merge(reason, count, Long::sum));
    other.months.forEach((month, count) -> months.merge(month, count, Long::sum));
  }

  /** Returns one count. */
  public long of(Reason reason) {
    return counts.getOrDefault(reason, 0L);
  }

  /**
   * Returns the month at whose start a year cuts through few seasons. That is January, unless over
   * a tenth of them have their middle within a month of it.
   */
  public int quietMonth() {
    ToLongFunction<Integer> around =
        month -> months.getOrDefault(month, 0L) + months.getOrDefault((month + 10) % 12 + 1, 0L);
    return 10 * around.applyAsLong(1) <= of(Reason.OK)
        ? 1
        : Stream.of(7, 8, 6, 9, 5, 10, 4, 11, 3, 12, 2, 1)
            .min(Comparator.comparingLong(around))
            .orElseThrow();
  }
}
