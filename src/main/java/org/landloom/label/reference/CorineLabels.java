package org.landloom.label.reference;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.spark.sql.types.StructType;
import org.landloom.label.geometry.Coverage;

/**
 * The land cover of a footprint.
 *
 * @param shares by code, of every class that has any area
 * @param names of the classes whose share is above the threshold
 * @param objectIds of every polygon that has any area
 * @param groups those of the 19 classes whose members together are above the threshold
 */
public record CorineLabels(
    SortedMap<String, Double> shares, List<String> names, List<Long> objectIds, List<String> groups)
    implements Labels {
  /** The columns. */
  public static final StructType COLUMNS =
      new StructType()
          .add("corine_shares", SHARES, false)
          .add("corine_labels", TEXTS, false)
          .add("corine_objectids", IDS, false)
          .add("labels_19", TEXTS, false);

  /** Names what a footprint is covered by. */
  public static CorineLabels of(Coverage coverage, double minShare) {
    SortedMap<String, Double> names = new TreeMap<>();
    SortedMap<String, Double> groups = new TreeMap<>();
    coverage
        .shares()
        .forEach(
            (code, share) -> {
              CorineClass type = CorineClass.of(code).orElseThrow();
              names.put(type.name(), share);
              if (type.group() != null) {
                groups.merge(type.group(), share, (a, b) -> Coverage.rounded(a + b));
              }
            });
    return new CorineLabels(
        coverage.shares(),
        ClassLabels.above(names, minShare),
        coverage.ids(),
        ClassLabels.above(groups, minShare));
  }

  @Override
  public List<Object> values() {
    return List.of(shares, names, objectIds, groups);
  }

  /** Returns the one of the 19 classes with the largest share, if any has a share. */
  public static Optional<String> mainGroup(Map<String, Double> shares) {
    SortedMap<String, Double> groups = new TreeMap<>();
    new TreeMap<>(shares)
        .forEach(
            (code, share) ->
                CorineClass.of(code)
                    .map(CorineClass::group)
                    .ifPresent(group -> groups.merge(group, share, Double::sum)));
    return groups.entrySet().stream().max(Map.Entry.comparingByValue()).map(Map.Entry::getKey);
  }
}
