package org.landloom.cli.doctor;

import java.util.function.Supplier;
import org.landloom.run.LandloomException;

/** The result of one check. Unless all is well, its text ends with what to do. */
public record Finding(State state, String subject, String text) {
  /** How bad it is. */
  public enum State {
    OK,
    /** Only some commands need it. */
    OPTIONAL,
    FAILED
  }

  /** Runs a check, which returns what it found or throws what is wrong. */
  static Finding of(String subject, Supplier<String> check) {
    try {
      return new Finding(State.OK, subject, check.get());
    } catch (LandloomException e) {
      return new Finding(State.FAILED, subject, e.getMessage());
    }
  }

  Finding optional(boolean optional) {
    return optional && state == State.FAILED ? new Finding(State.OPTIONAL, subject, text) : this;
  }
}
