package org.landloom.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** A process that a test started. Closing it ends it, and whatever it started. */
public final class Program implements AutoCloseable {
  private static final Duration LIMIT = Duration.ofMinutes(8);

  private final Process process;
  private final Path out;
  private final Path err;

  public Program(ProcessBuilder builder) {
    try {
      out = Files.createTempFile("landloom-test", ".out");
      err = Files.createTempFile("landloom-test", ".err");
      process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
      process.getOutputStream().close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Flattens lists, and writes everything else as text. */
  public static List<String> words(Object... words) {
    return Stream.of(words)
        .flatMap(
            word ->
                word instanceof List<?> list
                    ? words(list.toArray()).stream()
                    : Stream.of(word.toString()))
        .toList();
  }

  public static Outcome run(Object... command) {
    return run(new ProcessBuilder(words(command)));
  }

  public static Outcome run(ProcessBuilder builder) {
    try (Program program = new Program(builder)) {
      return program.finish();
    }
  }

  /** Polls until something holds, and fails if it does not in good time. */
  public static void await(String what, BooleanSupplier condition) {
    long deadline = System.nanoTime() + LIMIT.toNanos();
    while (!condition.getAsBoolean()) {
      assertThat(System.nanoTime()).as("waiting for " + what).isLessThan(deadline);
      LockSupport.parkNanos(5_000_000);
    }
  }

  public Process process() {
    return process;
  }

  /** Returns what it has written to standard error so far. */
  public String err() {
    return Texts.read(err);
  }

  public Outcome finish() {
    await("the end of " + process.info().command().orElse("a program"), () -> !process.isAlive());
    return new Outcome(process.exitValue(), Texts.read(out), err());
  }

  @Override
  public void close() {
    List<ProcessHandle> started = process.descendants().toList();
    process.destroyForcibly().onExit().join();
    started.forEach(ProcessHandle::destroyForcibly);
    out.toFile().delete();
    err.toFile().delete();
  }
}
