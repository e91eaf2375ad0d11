package org.landloom.run;

import java.io.EOFException;
import java.nio.BufferUnderflowException;
import java.util.Optional;

/** Finds what to tell the user in a chain of exceptions. */
public final class Causes {
  private Causes() {}

  /** Returns the outermost landloom failure among the causes; Spark wraps those of its tasks. */
  public static Optional<LandloomException> explained(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof LandloomException known) {
        return Optional.of(known);
      }
    }
    return Optional.empty();
  }

  /** Says in one line why something failed, from the innermost cause. */
  public static String reason(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String message = root.getMessage();
    return message == null || message.isBlank()
        ? unexplained(root)
        : message.strip().lines().findFirst().orElseThrow();
  }

  private static String unexplained(Throwable failure) {
    return failure instanceof EOFException || failure instanceof BufferUnderflowException
        ? "it ends early"
        : failure.getClass().getSimpleName();
  }
}
