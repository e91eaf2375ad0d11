package org.landloom.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;

/** The small tables of {@code reference-data/}, which are packed into the jar. */
public final class ReferenceTable {
  /** A row, whose cells go by the names in the table's header. */
  public record Line(List<String> header, List<String> cells) {
    /** Returns a cell, which may be empty. */
    public String text(String column) {
      return cells.get(header.indexOf(column));
    }

    /** Returns a cell as a number, or {@code otherwise} if it is empty. */
    public double number(String column, double otherwise) {
      return text(column).isEmpty() ? otherwise : Double.parseDouble(text(column));
    }

    /** Returns the constant that a cell names in lower case. */
    public <T extends Enum<T>> T choice(String column, Class<T> type) {
      return Enum.valueOf(type, text(column).toUpperCase(Locale.ROOT));
    }
  }

  private ReferenceTable() {}

  /** Returns the rows of a tab-separated table. */
  public static List<Line> rows(String name) {
    try (InputStream in = ReferenceTable.class.getResourceAsStream("/org/landloom/" + name)) {
      List<List<String>> lines =
          new String(requireNonNull(in, name).readAllBytes(), UTF_8)
              .lines()
              .map(line -> List.of(line.split("\t", -1)))
              .toList();
      return lines.stream().skip(1).map(cells -> new Line(lines.get(0), cells)).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
