package org.landloom.run;

import static java.util.Objects.requireNonNull;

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
}
