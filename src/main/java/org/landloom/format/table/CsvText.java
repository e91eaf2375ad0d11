package org.landloom.format.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.landloom.storage.PendingFile;
import org.landloom.storage.Storage;

/** Writes CSV lines that a spreadsheet shows as they are. */
public final class CsvText {
  private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?(E-?\\d+)?");

  private CsvText() {}

  /** Joins cells to a line, without its ending. Text that looks like a formula gets a leading '. */
  public static String line(List<String> cells) {
    return cells.stream().map(CsvText::cell).collect(Collectors.joining(","));
  }

  /** Writes a file, whole or not at all. */
  public static void write(
      Storage storage, Path file, List<String> header, Stream<List<String>> rows) {
    try (PendingFile out = storage.create(file)) {
      Stream.concat(Stream.of(header), rows)
          .forEachOrdered(row -> out.write((line(row) + "\n").getBytes(UTF_8)));
      out.commit();
    }
  }

  private static String cell(String value) {
    boolean formula =
        !value.isEmpty()
            && "=+-@\t\r".indexOf(value.charAt(0)) >= 0
            && !NUMBER.matcher(value).matches();
    String text = formula ? "'" + value : value;
    boolean plain = text.chars().noneMatch(c -> c == ',' || c == '"' || c == '\n' || c == '\r');
    return plain ? text : '"' + text.replace("\"", "\"\"") + '"';
  }
}
