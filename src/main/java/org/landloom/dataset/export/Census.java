package org.landloom.dataset.export;

import java.io.Serializable;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;

/** What must be known of all selected patches before the first is written. */
final class Census implements Serializable {
  private static final long serialVersionUID = 1L;

  private final SortedMap<String, Long> patches = new TreeMap<>();
  private final SortedMap<String, String> examples = new TreeMap<>();
  private final SortedMap<String, SortedSet<String>> codes = new TreeMap<>();
  private int lastPlace;

  /** Counts the rows of {@link PatchSelection#of}. */
  static Census of(JavaRDD<Row> selected) {
    return selected.aggregate(
        new Census(),
        (census, row) -> census.add(SelectedPatch.parse(row.getString(0))),
        Census::add);
  }

  private Census add(SelectedPatch patch) {
    patches.merge(Tally.splitName(patch.split()), 1L, Long::sum);
    examples.putIfAbsent(patch.productId(), patch.patchId());
    lastPlace = Math.max(lastPlace, Math.max(patch.x(), patch.y()));
    patch
        .row()
        .fields()
        .forEachRemaining(
            field ->
                field
                    .getValue()
                    .fieldNames()
                    .forEachRemaining(code -> codesOf(field.getKey()).add(code)));
    return this;
  }

  private Census add(Census other) {
    other.patches.forEach((split, count) -> patches.merge(split, count, Long::sum));
    examples.putAll(other.examples);
    other.codes.forEach((column, own) -> codesOf(column).addAll(own));
    lastPlace = Math.max(lastPlace, other.lastPlace);
    return this;
  }

  private SortedSet<String> codesOf(String column) {
    return codes.computeIfAbsent(column, unused -> new TreeSet<>());
  }

  /** Returns the number of patches in each split. */
  SortedMap<String, Long> patches() {
    return patches;
  }

  long total() {
    return Tally.sum(patches);
  }

  /** Returns the id of any one patch for each product. */
  SortedMap<String, String> examples() {
    return examples;
  }

  /** Returns the codes that occur in each column of shares. */
  SortedMap<String, SortedSet<String>> codes() {
    return codes;
  }

  /** Returns the largest column or row of a patch. */
  int lastPlace() {
    return lastPlace;
  }
}
