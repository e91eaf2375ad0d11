package org.landloom.cli.command;

import picocli.CommandLine.Option;

/** The flag that lets a command replace an earlier result. */
public final class OverwriteFlag {
  @Option(
      names = "--overwrite",
      descriptionKey = "overwrite",
      order = 81,
      description = "Replace an earlier result at --out.")
  boolean overwrite;
}
