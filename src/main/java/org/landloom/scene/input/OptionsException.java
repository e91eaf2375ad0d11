package org.landloom.scene.input;

import org.landloom.run.BadInputException;

/**
 * A scene that does not fit the options, such as a stack without names: the fault is in the
 * command.
 */
public final class OptionsException extends BadInputException {
  private static final long serialVersionUID = 1L;

  /** Creates one with a message that names the option. */
  public OptionsException(String message) {
    super(message);
  }
}
