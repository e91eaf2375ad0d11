package org.landloom.run;

import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.nio.BufferUnderflowException;
import java.util.Optional;

/**
 * A failure that landloom can explain. The message is complete: it names the file, the cause and,
 * where there is one, the way out. It is shown to the user without a stack trace.
 */
public class LandloomException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Creates a failure with the whole message for the user. */
  public LandloomException(String message) {
    super(message);
  }

  /** The same, keeping the cause for those who ask for stack traces. */
  public LandloomException(String message, Throwable cause) {
    super(message, cause);
  }

  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }

  /** Returns the outermost landloom failure among the causes; Spark wraps those of its tasks. */
  public static Optional<LandloomException> within(Throwable failure) {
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
