package org.landloom.label.reference;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import org.apache.spark.sql.types.StructType;
import org.landloom.label.geometry.Coverage;

/**
 * The classes of any layer under a footprint.
 *
 * @param classes those whose share is above the threshold
 */
record ClassLabels(SortedMap<String, Double> shares, List<String> classes, List<Long> ids)
    implements Labels {
  static StructType columns(String layer) {
    return new StructType()
        .add(layer + "_shares", SHARES, false)
        .add(layer + "_labels", TEXTS, false)
        .add(layer + "_ids", IDS, false);
  }

  static ClassLabels of(Coverage coverage, double minShare) {
    return new ClassLabels(coverage.shares(), above(coverage.shares(), minShare), coverage.ids());
  }

  static List<String> above(SortedMap<String, Double> shares, double minShare) {
    List<String> names = new ArrayList<>();
    shares.forEach(
        (name, share) -> {
          if (share > minShare) {
            names.add(name);
          }
        });
    return names;
  }

  @Override
  public List<Object> values() {
    return List.of(shares, classes, ids);
  }
}
