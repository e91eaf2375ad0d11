package org.landloom.acquire.download;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.landloom.run.Text;

/** Draws the progress of all downloads, and of each that is under way. */
final class DownloadBars {
  private static final int WIDTH = 20;
  private static final int MOST_LINES = 16;

  private final long started = System.nanoTime();
  private final int total;
  private long bytes;

  DownloadBars(int total) {
    this.total = total;
  }

  void add(long received) {
    bytes += received;
  }

  long bytes() {
    return bytes;
  }

  List<String> lines(int ended, Map<Schedule.Turn, Transfer> running) {
    running.values().forEach(transfer -> add(transfer.takeReceived()));
    double share = (ended + running.values().stream().mapToDouble(Transfer::share).sum()) / total;
    double seconds = (System.nanoTime() - started) / 1e9;
    List<String> lines = new ArrayList<>();
    lines.add(
        "%s %s of %s, %s/s%s"
            .formatted(
                bar(share),
                Text.count(ended),
                Text.count(total, "product"),
                Text.bytes(Math.round(bytes / seconds)),
                share == 0
                    ? ""
                    : ", "
                        + Text.duration(
                            Duration.ofSeconds(Math.round(seconds * (1 - share) / share)))
                        + " left"));
    running.entrySet().stream()
        .limit(MOST_LINES)
        .forEach(
            entry ->
                lines.add(
                    bar(entry.getValue().share())
                        + " "
                        + entry
                            .getKey()
                            .product()
                            .replaceFirst("_N\\d{4}_R\\d{3}(_\\w{6})_.*", "$1")
                        + " "
                        + entry.getKey().mirror()));
    return lines;
  }

  private static String bar(double share) {
    int filled = (int) Math.min(WIDTH, share * WIDTH);
    return String.format(
        Locale.ROOT,
        "[%s%s] %3d%%",
        "#".repeat(filled),
        ".".repeat(WIDTH - filled),
        (int) (100 * share));
  }
}
