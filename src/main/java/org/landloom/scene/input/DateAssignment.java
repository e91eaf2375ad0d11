package org.landloom.scene.input;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Text;
import org.landloom.scene.Scene;

/**
 * Gives scenes the dates of a {@link DateList}: by name if the list has a column of names, else in
 * order. A name is the end of the path of a scene's file or folder, in any case, with or without
 * the file's ending.
 */
final class DateAssignment {
  private static final String FILE_NAME = "(?i).*" + DateList.ENDING;
  private static final int PAIRS_SHOWN = 12;

  /** One way to name a scene. */
  private record Alias(String path, int scene) {}

  private final List<Scene> scenes;
  private final DateList list;
  private final Map<String, Set<Alias>> byLastPart = new HashMap<>();

  DateAssignment(List<Scene> scenes, DateList list) {
    this.scenes = scenes;
    this.list = list;
    for (int i = 0; i < scenes.size(); i++) {
      Scene scene = scenes.get(i);
      List<String> files =
          Stream.concat(
                  Stream.of(scene.path()),
                  scene.bands().stream().map(band -> band.source().file().path()))
              .map(file -> plain(file.toUri().getPath()))
              .toList();
      for (String file : scene.isOfStack() ? List.<String>of() : files) {
        for (String path :
            List.of(
                file,
                FilenameUtils.removeExtension(file),
                FilenameUtils.getFullPathNoEndSeparator(file))) {
          byLastPart
              .computeIfAbsent(lastPart(path), unused -> new HashSet<>())
              .add(new Alias(path, i));
        }
      }
    }
  }

  private static String plain(String path) {
    return path.toLowerCase(Locale.ROOT).replace('\\', '/').replaceAll("/+$", "");
  }

  private static String lastPart(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** Returns the scenes with their dates. The dates of a stack were given when it was read. */
  List<Scene> apply(Journal journal) {
    if (list.lines().isEmpty() || scenes.stream().allMatch(Scene::isOfStack)) {
      return scenes;
    }
    Optional<List<String>> names = names();
    if (names.isPresent()) {
      return byName(names.get(), journal);
    }
    return scenes.stream().anyMatch(Scene::isOfStack) ? scenes : inOrder(journal);
  }

  private Optional<List<String>> names() {
    int columns = list.lines().stream().mapToInt(line -> line.others().size()).max().orElse(0);
    List<List<String>> all =
        IntStream.range(0, columns)
            .mapToObj(
                column ->
                    list.lines().stream()
                        .map(line -> column < line.others().size() ? line.others().get(column) : "")
                        .toList())
            .toList();
    return all.stream()
        .filter(cells -> cells.stream().anyMatch(cell -> cell.matches(FILE_NAME)))
        .findFirst()
        .or(
            () ->
                all.stream()
                    .filter(cells -> Set.copyOf(cells).size() == cells.size())
                    .filter(cells -> cells.stream().anyMatch(cell -> !named(cell).isEmpty()))
                    .findFirst());
  }

  /**
   * Returns the paths that share the most folders with the name, which may be from another disk.
   */
  private List<Alias> named(String name) {
    String path = plain(name);
    Map<Integer, List<Alias>> found =
        byLastPart.getOrDefault(lastPart(path), Set.of()).stream()
            .filter(alias -> !path.isEmpty())
            .collect(Collectors.groupingBy(alias -> sharedParts(alias.path, path)));
    return found.isEmpty()
        ? List.of()
        : found.getOrDefault(Collections.max(found.keySet()), List.of());
  }

  private static int sharedParts(String one, String other) {
    String[] first = one.split("/", -1);
    String[] second = other.split("/", -1);
    int shared = 0;
    while (shared < Math.min(first.length, second.length)
        && first[first.length - 1 - shared].equals(second[second.length - 1 - shared])) {
      shared++;
    }
    return shared;
  }

  private List<Scene> byName(List<String> names, Journal journal) {
    Map<Integer, LocalDate> given = new HashMap<>();
    for (int line = 0; line < names.size(); line++) {
      LocalDate date = list.lines().get(line).date();
      List<Alias> aliases = named(names.get(line));
      List<Integer> meant = List.copyOf(new TreeSet<>(aliases.stream().map(Alias::scene).toList()));
      if (meant.size() > 1 && aliases.stream().map(Alias::path).distinct().count() > 1) {
        throw new BadInputException(
            "'%s' in --dates could be %s or %s. Write its folder too."
                .formatted(
                    names.get(line),
                    scenes.get(meant.get(0)).shown(),
                    scenes.get(meant.get(1)).shown()));
      }
      for (int scene : meant) {
        LocalDate earlier = given.put(scene, date);
        if (earlier != null && !earlier.equals(date)) {
          throw new BadInputException(
              "--dates gives %s two dates, %s and %s. Remove one."
                  .formatted(scenes.get(scene).shown(), earlier, date));
        }
      }
    }
    List<Scene> dated = new ArrayList<>(scenes);
    given.forEach((scene, date) -> dated.set(scene, scenes.get(scene).on(date)));
    IntStream.range(0, scenes.size())
        .filter(scene -> !given.containsKey(scene))
        .mapToObj(scenes::get)
        .filter(scene -> scene.date().isPresent() && !scene.isOfStack())
        .findFirst()
        .ifPresent(
            scene ->
                journal.warn(
                    "--dates does not name %s, so it keeps its own date, %s"
                        .formatted(scene.shown(), scene.date().orElseThrow())));
    return dated;
  }

  private List<Scene> inOrder(Journal journal) {
    List<LocalDate> dates = list.dates();
    if (dates.size() != scenes.size()) {
      throw new BadInputException(
          "--dates has %s for %s. Give one for each, in the order of the inputs and of the names in a folder."
              .formatted(Text.count(dates.size(), "date"), Text.count(scenes.size(), "scene")));
    }
    List<Scene> dated =
        IntStream.range(0, scenes.size()).mapToObj(i -> scenes.get(i).on(dates.get(i))).toList();
    journal.note(
        dated.stream()
            .limit(PAIRS_SHOWN)
            .map(scene -> scene.path().getName() + " " + scene.date().orElseThrow())
            .collect(
                Collectors.joining(
                    ", ", "dates in order: ", dated.size() > PAIRS_SHOWN ? ", ..." : "")));
    return dated;
  }
}
