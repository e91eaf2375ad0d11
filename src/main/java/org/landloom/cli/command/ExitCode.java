package org.landloom.cli.command;

/** How a command ended. */
public final class ExitCode {
  public static final int DONE = 0;
  public static final int FAILED = 1;

  /** Wrong usage, settings or input: nothing was done. */
  public static final int BAD_INPUT = 2;

  /** Finished, but some products failed. */
  public static final int PARTLY_FAILED = 3;

  private ExitCode() {}
}
