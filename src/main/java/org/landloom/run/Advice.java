package org.landloom.run;

import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Commands that a message advises, written so that they work when pasted into a shell. */
public final class Advice {
  private Advice() {}

  /** Joins words, and quotes each that a shell would read as more than text. */
  public static String command(String... words) {
    return Stream.of(words)
        .map(
            word -> word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
  }
}
