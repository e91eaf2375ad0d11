package org.landloom.label.geometry;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;

/**
 * What one layer has under one footprint. Ground under several polygons of one class counts once;
 * under several classes, for each.
 *
 * @param shares by class: the share of the footprint's area, above 0 and rounded to 12 decimals
 * @param ids of the polygons that share any area with the footprint, sorted
 */
public record Coverage(SortedMap<String, Double> shares, List<Long> ids) implements Serializable {
  /** No polygon at all. */
  public static final Coverage NONE = new Coverage(Collections.emptySortedMap(), List.of());

  /** Removes the noise of floating-point sums, so that a full cover is exactly 1. */
  public static double rounded(double share) {
    return Math.rint(share * 1e12) / 1e12;
  }

  /** Returns the sum of the shares. */
  public double total() {
    return shares.values().stream().mapToDouble(Double::doubleValue).sum();
  }
}
