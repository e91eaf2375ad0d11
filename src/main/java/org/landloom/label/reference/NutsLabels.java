package org.landloom.label.reference;

import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.spark.sql.types.StructType;
import org.landloom.label.geometry.Coverage;
import org.landloom.run.ReferenceTable;

/**
 * The countries and regions that share any area with a footprint.
 *
 * @param countries in English; a country that is not in the table keeps its two letters
 */
public record NutsLabels(List<String> countries, List<String> ids) implements Labels {
  /** The columns. */
  public static final StructType COLUMNS =
      new StructType().add("countries", TEXTS, false).add("nuts_ids", TEXTS, false);

  private static final Map<String, String> COUNTRIES =
      ReferenceTable.rows("countries.tsv").stream()
          .collect(Collectors.toMap(row -> row.get(0), row -> row.get(1)));

  /** Names what a footprint is covered by. */
  public static NutsLabels of(Coverage coverage) {
    SortedSet<String> countries = new TreeSet<>();
    for (String id : coverage.shares().keySet()) {
      String code = id.substring(0, 2);
      countries.add(COUNTRIES.getOrDefault(code, code));
    }
    return new NutsLabels(List.copyOf(countries), List.copyOf(coverage.shares().keySet()));
  }

  @Override
  public List<Object> values() {
    return List.of(countries, ids);
  }
}
