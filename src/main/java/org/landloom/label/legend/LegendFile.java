package org.landloom.label.legend;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.landloom.format.ImageMetadata;
import org.landloom.format.table.CsvFile;
import org.landloom.format.table.CsvRow;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.storage.Storage;

/**
 * A user's legend: a CSV with a code and a name for each class, and perhaps a colour. Rows with the
 * same name are one class, under the first one's code. A row without a name is dropped.
 */
public final class LegendFile {
  private static final List<String> CODES =
      List.of("code", "value", "id", "\\w+[_:. ](code|value|id)");
  private static final List<String> NAMES =
      List.of("name", "label", "class", "description", "\\w+[_:. ](name|label)");
  private static final Pattern HEX = Pattern.compile("#?(\\p{XDigit}{6})(\\p{XDigit}{2})?");
  private static final Pattern DECIMAL =
      Pattern.compile("(\\d{1,3})[-, ]+(\\d{1,3})[-, ]+(\\d{1,3})");

  private LegendFile() {}

  /** Reads a file, or throws {@link BadInputException}. */
  public static Legend read(Storage storage, Path path, Journal journal) {
    CsvFile file =
        CsvFile.open(
            storage,
            path,
            names -> column(names, CODES).isPresent() && column(names, NAMES).isPresent(),
            "the columns code and name, and perhaps colour");
    file.warnOfGuesses(journal);
    String codeColumn = file.first(column(file.columns(), CODES).stream().toList()).orElseThrow();
    String nameColumn = file.first(column(file.columns(), NAMES).stream().toList()).orElseThrow();
    Optional<String> colourColumn = file.first(List.of("colour", "color", "rgb", "hex"));
    Set<String> seen = new HashSet<>();
    List<Legend.Entry> rows =
        file.readAll(
            storage,
            row -> {
              String code = row.text(codeColumn).strip().replaceFirst("^(-?\\d+)[.,]0+$", "$1");
              if (!seen.add(code)) {
                throw row.wrong("the code " + code + " is there twice");
              }
              return new Legend.Entry(
                  code,
                  row.optionalText(nameColumn).strip(),
                  colourColumn.map(column -> colour(row, column)).orElse(""),
                  null);
            });
    Map<String, String> firstCodes = new HashMap<>(Map.of("", ""));
    SortedMap<String, Legend.Entry> classes = new TreeMap<>();
    SortedMap<String, String> recoded = new TreeMap<>();
    for (Legend.Entry row : rows) {
      String first = firstCodes.putIfAbsent(row.name(), row.code());
      if (first == null) {
        classes.put(row.code(), row);
      } else {
        recoded.put(row.code(), first);
      }
    }
    if (classes.isEmpty()) {
      throw new BadInputException(
          file.shown() + " names no class. Give each a row with its code and its name.");
    }
    return new Legend(path.getName(), classes, recoded, true);
  }

  private static Optional<String> column(List<String> header, List<String> patterns) {
    return patterns.stream()
        .flatMap(pattern -> header.stream().filter(name -> name.matches(pattern)))
        .findFirst();
  }

  private static String colour(CsvRow row, String column) {
    String text = row.optionalText(column).strip();
    Matcher hex = HEX.matcher(text);
    Matcher decimal = DECIMAL.matcher(text);
    if (hex.matches()) {
      return "#" + hex.group(1).toLowerCase(Locale.ROOT);
    } else if (decimal.matches()) {
      int[] parts =
          IntStream.rangeClosed(1, 3).map(part -> Integer.parseInt(decimal.group(part))).toArray();
      if (IntStream.of(parts).allMatch(part -> part < 256)) {
        return ImageMetadata.colour(parts[0], parts[1], parts[2]);
      }
    } else if (text.isEmpty()) {
      return "";
    }
    throw row.wrong("the colour '" + text + "' is not like #4c9a2a");
  }
}
