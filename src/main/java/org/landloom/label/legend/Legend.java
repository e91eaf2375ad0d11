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

/**
 * The classes of a label layer: its rows of {@code legends.tsv}.
 *
 * @param classes by code
 */
public record Legend(String name, SortedMap<String, Entry> classes) implements Serializable {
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
    for (ReferenceTable.Line row : ReferenceTable.rows("legends.tsv")) {
      ALL.computeIfAbsent(row.text("legend"), name -> new Legend(name, new TreeMap<>()))
          .classes
          .put(
              row.text("code"),
              new Entry(
                  row.text("code"),
                  row.text("name"),
                  row.text("colour"),
                  StringUtils.defaultIfEmpty(row.text("group"), null)));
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
