package org.landloom.label.legend;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.landloom.label.geometry.Coverage;
import org.landloom.run.ReferenceTable;
import org.landloom.storage.Checksum;
import org.landloom.storage.Json;

/**
 * The classes of a label layer: its rows of {@code legends.tsv}, a user's table, or what a file
 * says of itself.
 *
 * @param classes by code
 * @param recoded for the codes that are no class of their own, the class that they count as; empty
 *     text for none
 * @param closed whether it lists every code, so that any other is a mistake
 */
public record Legend(
    String name,
    SortedMap<String, Entry> classes,
    SortedMap<String, String> recoded,
    boolean closed)
    implements Serializable {
  /**
   * A class.
   *
   * @param colour as {@code #rrggbb}; empty if it has none
   * @param group its class in a coarser nomenclature, if it has one: for CORINE, BigEarthNet's 19
   */
  public record Entry(String code, String name, String colour, @Nullable String group)
      implements Serializable {}

  private static final SortedMap<String, Legend> ALL = new TreeMap<>();

  static {
    for (ReferenceTable.Line row : ReferenceTable.rows("legend-sources.tsv")) {
      ALL.put(
          row.text("legend"),
          new Legend(
              row.text("legend"),
              new TreeMap<>(),
              new TreeMap<>(),
              row.text("closed").equals("yes")));
    }
    for (ReferenceTable.Line row : ReferenceTable.rows("legends.tsv")) {
      Legend legend =
          ALL.computeIfAbsent(
              row.text("legend"), name -> new Legend(name, new TreeMap<>(), new TreeMap<>(), true));
      String code = row.text("code");
      if (row.text("name").isEmpty()) {
        legend.recoded.put(code, "");
      } else {
        legend.classes.put(
            code,
            new Entry(
                code,
                row.text("name"),
                row.text("colour"),
                StringUtils.defaultIfEmpty(row.text("group"), null)));
      }
    }
  }

  /** CORINE Land Cover, with the names as BigEarthNet spells them. */
  public static final Legend CORINE = named("corine").orElseThrow();

  /** Returns the names of the built-in legends. */
  public static List<String> names() {
    return List.copyOf(ALL.keySet());
  }

  /** Returns a built-in legend. */
  public static Optional<Legend> named(String name) {
    return Optional.ofNullable(ALL.get(name));
  }

  /** Returns the class with a code, if there is one. */
  public Optional<Entry> find(String code) {
    return Optional.ofNullable(classes.get(code));
  }

  /** Tells whether it has a row for a code. */
  public boolean knows(String code) {
    return classes.containsKey(code) || recoded.containsKey(code);
  }

  /** Returns this with colours by code for the classes that have none. */
  public Legend colouredBy(Map<String, String> palette) {
    SortedMap<String, Entry> coloured = new TreeMap<>(classes);
    coloured.replaceAll(
        (code, entry) ->
            entry.colour.isEmpty()
                ? new Entry(code, entry.name, palette.getOrDefault(code, ""), entry.group)
                : entry);
    return new Legend(name, coloured, recoded, closed);
  }

  /** Returns what identifies the labels that it gives. Colours do not count. */
  public String checksum() {
    List<List<String>> names =
        classes.values().stream()
            .filter(entry -> closed || !entry.name.equals(entry.code))
            .map(entry -> List.of(entry.code, entry.name))
            .toList();
    // A built-in legend may gain classes in a later release.
    return Checksum.ofText(ALL.containsKey(name) ? name : Json.line(List.of(names, recoded)))
        .substring(0, 16);
  }

  /** Returns the name of a code, or the code itself if it has none. */
  public String nameOf(String code) {
    return find(code).map(Entry::name).orElse(code);
  }

  /** Adds up shares by code to shares by group. Classes without a group are left out. */
  public SortedMap<String, Double> groupShares(Map<String, Double> shares) {
    SortedMap<String, Double> groups = new TreeMap<>();
    new TreeMap<>(shares)
        .forEach(
            (code, share) ->
                find(code)
                    .map(Entry::group)
                    .ifPresent(
                        group -> groups.merge(group, share, (a, b) -> Coverage.rounded(a + b))));
    return groups;
  }
}
