package org.landloom.cli;

/** How a command ended. */
final class ExitCode {
  static final int DONE = 0;
  static final int FAILED = 1;

  /** Wrong usage, settings or input: nothing was done. */
  static final int BAD_INPUT = 2;

  /** Finished, but some products failed. */
  static final int PARTLY_FAILED = 3;

  private ExitCode() {}
}
