package org.landloom.scene.sensor;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.landloom.run.BadInputException;
import org.landloom.run.Dates;
import org.landloom.run.Settings;
import org.landloom.storage.Storage;

/**
 * The dates that a user gave: in order, or each beside the name of its file.
 *
 * @param names empty, or one for each date
 */
public record DateList(List<LocalDate> dates, List<String> names) implements Serializable {
  /** No dates at all. */
  public static final DateList NONE = new DateList(List.of(), List.of());

  /** Reads a setting that holds dates, or the path of a file with one on each line. */
  public static DateList from(Settings settings, String key, Storage storage) {
    List<String> texts = settings.texts(key);
    if (texts.isEmpty()) {
      return NONE;
    }
    List<String> words = settings.words(key);
    if (Dates.parse(words.get(0), Dates.Order.DAY_FIRST)
        .or(() -> Dates.parse(words.get(0)))
        .isPresent()) {
      return parse("--dates", words);
    }
    Path file = storage.existing(storage.path(texts.get(0))).getPath();
    return parse(Storage.display(file), storage.readText(file).lines().toList());
  }

  static DateList parse(String origin, List<String> lines) {
    List<List<String>> rows = lines.stream().map(DateList::cells).toList();
    Dates.Order order = Dates.order(rows.stream().flatMap(List::stream).toList());
    List<LocalDate> dates = new ArrayList<>();
    List<String> names = new ArrayList<>();
    for (int line = 0; line < rows.size(); line++) {
      List<String> cells = rows.get(line);
      Optional<LocalDate> date =
          cells.stream().flatMap(cell -> Dates.parse(cell, order).stream()).findFirst();
      if (date.isPresent()) {
        dates.add(date.get());
        cells.stream()
            .filter(cell -> cell.matches("(?i).*\\.(tiff?|nc|hdf|tar|zip|safe)"))
            .findFirst()
            .ifPresent(name -> names.add(name.replaceAll(".*[/\\\\]", "")));
      } else if (!cells.isEmpty()
          && (!dates.isEmpty()
              || cells.stream().anyMatch(cell -> cell.matches("\\d+[-/.]\\d+[-/.]\\d+.*")))) {
        throw new BadInputException(
            "%s, line %s: '%s' is no date, or could mean two. Write it like 2020-03-08."
                .formatted(origin, line + 1, StringUtils.abbreviate(lines.get(line).strip(), 60)));
      }
    }
    if (dates.isEmpty()) {
      throw new BadInputException(
          origin + " holds no date. Write one on each line, like 2020-03-08.");
    }
    return new DateList(dates, names.size() == dates.size() ? names : List.of());
  }

  private static List<String> cells(String line) {
    String whole = StringUtils.strip(line, " \t\"\u00a0,;");
    if (whole.startsWith("#")) {
      return List.of();
    }
    return Dates.parse(whole).isPresent()
        ? List.of(whole)
        : Stream.of(whole.split("[,;\t|]"))
            .map(cell -> StringUtils.strip(cell, " \"\u00a0"))
            .filter(cell -> !cell.isEmpty())
            .toList();
  }
}
