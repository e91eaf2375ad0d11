package org.landloom.run;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a run says while it works: notes, warnings and progress, and how long each stage took. */
public final class Journal {
  /** A finished stage of a run. */
  public record Stage(String name, Duration time) {}

  private final Consumer<String> notes;
  private final Consumer<String> warnings;
  private final @Nullable StatusArea terminal;
  private final long started = System.nanoTime();
  private long statusShown = started;
  private final List<Stage> stages = new ArrayList<>();
  private final List<Runnable> afterDelivery = new ArrayList<>();

  /** Creates a journal that hands each line to {@code lines}. */
  public Journal(Consumer<String> lines) {
    this(lines, lines);
  }

  /** Creates a journal that keeps warnings apart. */
  public Journal(Consumer<String> notes, Consumer<String> warnings) {
    this(notes, warnings, null);
  }

  /** Creates a journal on a terminal, where a status is redrawn in place. */
  public Journal(StatusArea terminal) {
    this(terminal::println, terminal::println, terminal);
  }

  private Journal(
      Consumer<String> notes, Consumer<String> warnings, @Nullable StatusArea terminal) {
    this.terminal = terminal;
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

  /**
   * Shows how things stand; no lines end that. Without a terminal, the first is noted now and then.
   */
  public void status(List<String> lines) {
    boolean due =
        System.nanoTime() - statusShown
            > Duration.ofMillis(terminal == null ? 4000 : 200).toNanos();
    if (terminal != null && (due || lines.isEmpty())) {
      terminal.show(lines);
    } else if (due && !lines.isEmpty()) {
      note(lines.get(0));
    }
    statusShown = due ? System.nanoTime() : statusShown;
  }

  /** Does some work and records its time. */
  public <T> T stage(String name, Supplier<T> work) {
    long start = System.nanoTime();
    T result = work.get();
    stages.add(new Stage(name, Duration.ofNanos(System.nanoTime() - start)));
    return result;
  }

  /** The same for work without a result. */
  public void step(String name, Runnable work) {
    stage(
        name,
        () -> {
          work.run();
          return name;
        });
  }

  /** Returns the stages that finished since the last call, in order. */
  public List<Stage> takeStages() {
    List<Stage> finished = List.copyOf(stages);
    stages.clear();
    return finished;
  }

  /** Keeps something to do once the user has been told that the run has ended. */
  public void afterDelivery(Runnable work) {
    afterDelivery.add(work);
  }

  /** Does what was kept for now. */
  public void delivered() {
    afterDelivery.forEach(Runnable::run);
    afterDelivery.clear();
  }

  /** Starts reporting on {@code total} items, called by the plural {@code unit}. */
  public Progress progress(long total, String unit) {
    return new Progress(total, unit, this::note, System::nanoTime);
  }
}
