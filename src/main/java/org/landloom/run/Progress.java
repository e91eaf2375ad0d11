package org.landloom.run;

import java.time.Duration;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Reports how far long work is, with its rate and the time left, at most every few seconds. */
public final class Progress {
  private static final long INTERVAL = Duration.ofSeconds(4).toNanos();

  private final long total;
  private final String unit;
  private final Consumer<String> lines;
  private final LongSupplier clock;
  private final long started;
  private long reported;
  private long done;

  Progress(long total, String unit, Consumer<String> lines, LongSupplier clock) {
    this.total = total;
    this.unit = unit;
    this.lines = lines;
    this.clock = clock;
    this.started = clock.getAsLong();
    this.reported = started;
  }

  /** Counts more items as done. */
  public synchronized void advance(long items) {
    reach(done + items);
  }

  /** Counts this many items as done in all. */
  public synchronized void reach(long items) {
    done = items;
    long now = clock.getAsLong();
    if (now - reported < INTERVAL || done == 0 || done >= total) {
      return;
    }
    reported = now;
    double rate = done * 1e9 / (now - started);
    lines.accept(
        String.format(
            Locale.ROOT,
            "%3d%%  %,d of %,d %s, %s/s, %s left",
            100 * done / total,
            done,
            total,
            unit,
            rate < 10 ? String.format(Locale.ROOT, "%.2f", rate) : Text.count(Math.round(rate)),
            Text.duration(Duration.ofMillis(Math.round((total - done) / rate * 1000)))));
  }
}
