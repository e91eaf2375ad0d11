package org.landloom.scene.input;

import java.io.Serializable;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.landloom.run.BadInputException;
import org.landloom.run.Dates;
import org.landloom.run.Journal;
import org.landloom.scene.Scene;
import org.landloom.storage.Storage;

/** The dates that a user gave, in their order. */
public record DateList(List<Line> lines) implements Serializable {
  /** No dates at all. */
  public static final DateList NONE = new DateList(List.of());

  /** The endings by which a cell is known as the name of a file. */
  static final String ENDING = "\\.(tiff?|nc|hdf|tar|zip|safe)";

  /** The spaces after a file's name, or between a date and the rest. */
  private static final String BESIDE_A_NAME =
      "(?i)(?<=" + ENDING + ") +|(?<=^\\d{4}-\\d\\d-\\d\\d) +|" + " +(?=\\d{4}-\\d\\d-\\d\\d$)";

  /** A date, and the other cells of its line, of which one may name a file. */
  public record Line(LocalDate date, List<String> others) implements Serializable {}

  /** Returns the dates alone. */
  public List<LocalDate> dates() {
    return lines.stream().map(Line::date).toList();
  }

  /** Reads what a user typed: dates, or the path of a file with one on each line. */
  public static DateList of(List<String> texts, Storage storage) {
    List<String> words =
        texts.stream()
            .flatMap(text -> Stream.of(text.split(",")))
            .map(String::strip)
            .filter(word -> !word.isEmpty())
            .toList();
    if (words.isEmpty()) {
      return NONE;
    } else if (Dates.parse(words.get(0), Dates.Order.DAY_FIRST)
        .or(() -> Dates.parse(words.get(0)))
        .isPresent()) {
      return parse("--dates", words);
    }
    Path file = storage.existing(storage.path(texts.get(0))).getPath();
    return parse(Storage.display(file), storage.readText(file).lines().toList());
  }

  /** Gives scenes these dates. They keep their order, and some may still have none. */
  public List<Scene> assignTo(List<Scene> found, Journal journal) {
    return new DateAssignment(found, this).apply(journal);
  }

  /** Says of each stack whose steps have no dates how to give them. */
  public static List<String> undatedStacks(List<Scene> scenes) {
    Map<Path, Integer> steps = new LinkedHashMap<>();
    scenes.stream()
        .filter(scene -> scene.isOfStack() && scene.date().isEmpty())
        .forEach(scene -> steps.merge(scene.path(), scene.step(), Math::max));
    return steps.entrySet().stream()
        .map(
            stack ->
                "%s repeats its bands for %s dates, and does not say which. Give them with --dates%s"
                    .formatted(
                        Storage.display(stack.getKey()),
                        stack.getValue(),
                        evenSteps(stack.getKey().getName(), stack.getValue())))
        .toList();
  }

  private static String evenSteps(String name, int steps) {
    List<LocalDate> ends = Dates.allWithin(name);
    long days = ends.size() == 2 ? ChronoUnit.DAYS.between(ends.get(0), ends.get(1)) : 0;
    return days <= 0 || days % steps != 0
        ? "."
        : IntStream.range(0, steps)
            .mapToObj(step -> ends.get(0).plusDays(step * (days / steps)).toString())
            .collect(
                Collectors.joining(
                    ",", ". If the period in its name was cut into equal steps: --dates ", ""));
  }

  /** Gives scenes these dates, and sorts them by date. One without a date is an error. */
  public List<Scene> applyTo(List<Scene> found, Journal journal) {
    List<Scene> scenes = new ArrayList<>(assignTo(found, journal));
    List<String> problems = undatedStacks(scenes);
    if (!problems.isEmpty()) {
      throw new BadInputException(problems.get(0));
    }
    for (Scene scene : scenes) {
      if (scene.date().isEmpty()) {
        throw new BadInputException(
            scene.shown()
                + " has no date in its metadata or its name. Put one in the name, like 2020-03-08"
                + " or 2020068, or give --dates.");
      }
    }
    scenes.sort(
        Comparator.comparing((Scene scene) -> scene.date().orElseThrow())
            .thenComparing(scene -> scene.path().getName())
            .thenComparing(Scene::location));
    return scenes;
  }

  static DateList parse(String origin, List<String> lines) {
    List<List<String>> rows = lines.stream().map(DateList::cells).toList();
    Dates.Order order = Dates.order(rows.stream().flatMap(List::stream).toList());
    List<Line> dates = new ArrayList<>();
    for (int line = 0; line < rows.size(); line++) {
      List<String> cells = rows.get(line);
      Optional<String> date =
          cells.stream().filter(cell -> Dates.parse(cell, order).isPresent()).findFirst();
      if (date.isPresent()) {
        List<String> others = new ArrayList<>(cells);
        others.remove(date.get());
        dates.add(new Line(Dates.parse(date.get(), order).orElseThrow(), others));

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
    return new DateList(dates);
  }

  private static List<String> cells(String line) {
    String whole = StringUtils.strip(line, " \t\"\u00a0,;");
    if (whole.startsWith("#")) {
      return List.of();
    }
    return Dates.parse(whole).isPresent()
        ? List.of(whole)
        : Stream.of(
                whole.split(StringUtils.containsAny(whole, ",;\t|") ? "[,;\t|]" : BESIDE_A_NAME))
            .map(cell -> StringUtils.strip(cell, " \"\u00a0"))
            .filter(cell -> !cell.isEmpty())
            .toList();
  }
}
