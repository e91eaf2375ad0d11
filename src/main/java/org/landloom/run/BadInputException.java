package org.landloom.run;

/** A file or a setting that cannot be used as it is. Trying again would not help. */
public class BadInputException extends LandloomException {
  private static final long serialVersionUID = 1L;

  /** Creates a failure with the whole message for the user. */
  public BadInputException(String message) {
    super(message);
  }

  /** The same, keeping the cause for those who ask for stack traces. */
  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
