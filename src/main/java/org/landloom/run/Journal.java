package org.landloom.run;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** What a run says while it works: notes, warnings and progress, and how long each stage took. */
public final class Journal {
  /** A finished stage of a run. */
  public record Stage(String name, Duration time) {}

  private final Consumer<String> notes;
  private final Consumer<String> warnings;
  private final long started = System.nanoTime();
  private final List<Stage> stages = new ArrayList<>();

  /** Creates a journal that hands each line to {@code lines}. */
  public Journal(Consumer<String> lines) {
    this(lines, lines);
  }

  /** Creates a journal that keeps warnings apart. */
  public Journal(Consumer<String> notes, Consumer<String> warnings) {
    this.notes = notes;
    this.warnings = warnings;
  }

  /** Says something, behind the time since the start. */
  public void note(String message) {
    say(notes, message);
  }

  private void say(Consumer<String> lines, String message) {
    Duration elapsed = Duration.ofNanos(System.nanoTime() - started);
    lines.accept(
        String.format(
            Locale.ROOT,
            "[%d:%02d] %s",
            elapsed.toMinutes(),
            elapsed.toSecondsPart(),
            Text.printable(message)));
  }

  /** Says something that the user should act on. */
  public void warn(String message) {
    say(warnings, "warning: " + message);
  }

  /** Does some work and records its time. */
  public <T> T stage(String name, Supplier<T> work) {
    long start = System.nanoTime();
    T result = work.get();
    stages.add(new Stage(name, Duration.ofNanos(System.nanoTime() - start)));
    return result;
  }

  /** Returns the finished stages, in order. */
  public List<Stage> stages() {
    return List.copyOf(stages);
  }

  /** Starts reporting on {@code total} items, called by the plural {@code unit}. */
  public Progress progress(long total, String unit) {
    return new Progress(total, unit, this::note, System::nanoTime);
  }
}
