package org.landloom.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/** The small tables of {@code reference-data/}, which are packed into the jar. */
public final class ReferenceTable {
  private ReferenceTable() {}

  /** Returns the rows of a tab-separated table, without its header. */
  public static List<List<String>> rows(String name) {
    try (InputStream in = ReferenceTable.class.getResourceAsStream("/org/landloom/" + name)) {
      return new String(requireNonNull(in, name).readAllBytes(), UTF_8)
          .lines()
          .skip(1)
          .map(line -> List.of(line.split("\t", -1)))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
