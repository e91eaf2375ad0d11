package org.landloom.scene;

import org.landloom.run.BadInputException;

/** A stack whose bands have no names: the fault is in the command, not in the file. */
public final class UnnamedBandsException extends BadInputException {
  private static final long serialVersionUID = 1L;

  UnnamedBandsException(String message) {
    super(message);
  }
}
