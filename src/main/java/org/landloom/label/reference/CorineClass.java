package org.landloom.label.reference;

import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.landloom.run.ReferenceTable;

/**
 * A class of CORINE Land Cover.
 *
 * @param code three digits
 * @param name as BigEarthNet spells it
 * @param group its class among BigEarthNet's 19, if it has one
 * @param colour the official one, as {@code #rrggbb}
 */
public record CorineClass(String code, String name, @Nullable String group, String colour) {
  /** The code of ground that CORINE does not cover. */
  public static final int NO_DATA = 999;

  private static final SortedMap<String, CorineClass> BY_CODE = new TreeMap<>();

  static {
    for (List<String> row : ReferenceTable.rows("corine-classes.tsv")) {
      String group = row.get(3).isEmpty() ? null : row.get(3);
      BY_CODE.put(row.get(0), new CorineClass(row.get(0), row.get(2), group, row.get(1)));
    }
  }

  /** Returns the class with a code, if there is one. {@link #NO_DATA} is no class. */
  public static Optional<CorineClass> of(String code) {
    return Optional.ofNullable(BY_CODE.get(code));
  }

  /** Returns all classes, by code. */
  public static List<CorineClass> all() {
    return List.copyOf(BY_CODE.values());
  }
}
