package org.landloom.phenology;

import java.io.Serializable;
import java.util.SortedMap;
import java.util.TreeMap;
import org.landloom.phenology.fit.Reason;
import org.landloom.phenology.fit.Season;

/** How many seasons were found, and how many years of a place have none, by reason. */
public record Census(SortedMap<Reason, Long> counts) implements Serializable {
  /** Starts with none. */
  public static Census empty() {
    return new Census(new TreeMap<>());
  }

  /** Counts a season, or a year without one. */
  public void add(Season season) {
    counts.merge(season.reason(), 1L, Long::sum);
  }

  /** Adds other counts. */
  public void add(Census other) {
    other.counts.forEach((reason, count) -> counts.merge(reason, count, Long::sum));
  }

  /** Returns one count. */
  public long of(Reason reason) {
    return counts.getOrDefault(reason, 0L);
  }
}
