package org.landloom.cli.command;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.landloom.run.Journal;
import org.landloom.run.Text;
import org.landloom.run.TextTable;

/** The table that ends a job. */
public final class Summary {
  private final TextTable table = new TextTable();
  private final Map<String, Duration> details = new LinkedHashMap<>();

  /** Adds a row with a count. */
  public Summary count(String name, long count) {
    table.row(name, Text.count(count));
    return this;
  }

  /** Adds a row with a text. */
  public Summary text(String name, String value) {
    table.row(name, value);
    return this;
  }

  /** Adds a count, unless it is zero. */
  public Summary countIfAny(String name, long count) {
    return count == 0 ? this : count(name, count);
  }

  /** Adds a part of the last stage. */
  public Summary detail(String name, Duration time) {
    details.put(name, time);
    return this;
  }

  /** Returns the table, followed by the time of each stage. */
  public String withStages(List<Journal.Stage> stages) {
    if (stages.isEmpty()) {
      return table.toString();
    }
    table.row(
        "Time",
        Text.duration(
            stages.stream().map(Journal.Stage::time).reduce(Duration.ZERO, Duration::plus)));
    stages.forEach(stage -> table.row("  " + stage.name(), Text.duration(stage.time())));
    details.forEach((name, time) -> table.row("    " + name, Text.duration(time)));
    return table.toString();
  }
}
