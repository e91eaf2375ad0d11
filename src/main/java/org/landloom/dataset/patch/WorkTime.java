package org.landloom.dataset.patch;

import java.io.Serializable;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Supplier;

/** The time that tasks spent on each kind of work, summed over all cores. */
public final class WorkTime implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A kind of work. */
  public enum Work {
    LABEL,
    DECODE,
    WRITE
  }

  private final Map<Work, Long> nanos = new EnumMap<>(Work.class);

  <T> T spend(Work work, Supplier<T> task) {
    long start = System.nanoTime();
    T result = task.get();
    nanos.merge(work, System.nanoTime() - start, Long::sum);
    return result;
  }

  void add(WorkTime other) {
    other.nanos.forEach((work, spent) -> nanos.merge(work, spent, Long::sum));
  }

  /** Returns the time spent on one kind of work. */
  public Duration of(Work work) {
    return Duration.ofNanos(nanos.getOrDefault(work, 0L));
  }
}
