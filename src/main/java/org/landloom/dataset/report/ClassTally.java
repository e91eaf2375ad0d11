package org.landloom.dataset.report;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.landloom.label.legend.ClassTable;

/** The patches and the area of each class of one layer, by split. */
final class ClassTally implements Serializable {
  /** Train, validation, test, and the borders between them. */
  static final int SPLITS = 4;

  private static final long serialVersionUID = 1L;

  /** Shares are summed as whole numbers of these parts, so that their order does not matter. */
  private static final double PARTS = 1e9;

  /** By code: the patches of each split, and then its parts. */
  private final Map<String, long[]> sums = new HashMap<>();

  /** Counts a class's share of a patch, and the patch too if the class is one of its labels. */
  void add(String code, int split, double share, boolean isLabel) {
    long[] own = of(code);
    own[split] += isLabel ? 1 : 0;
    own[SPLITS + split] += Math.round(share * PARTS);
  }

  void add(ClassTally other) {
    other.sums.forEach(
        (code, theirs) -> {
          long[] own = of(code);
          Arrays.setAll(own, i -> own[i] + theirs[i]);
        });
  }

  private long[] of(String code) {
    return sums.computeIfAbsent(code, unused -> new long[2 * SPLITS]);
  }

  /** Returns the codes that have any area: those in most patches first, and then the largest. */
  List<String> codes() {
    return sums.keySet().stream()
        .sorted(
            Comparator.<String>comparingLong(this::patches)
                .thenComparingDouble(this::area)
                .reversed()
                .thenComparing(ClassTable.CODE_ORDER))
        .toList();
  }

  long patches(String code, int split) {
    return requireNonNull(sums.get(code))[split];
  }

  long patches(String code) {
    return LongStream.of(requireNonNull(sums.get(code))).limit(SPLITS).sum();
  }

  /** Returns a class's area in a split, with one patch as the unit. */
  double area(String code, int split) {
    return requireNonNull(sums.get(code))[SPLITS + split] / PARTS;
  }

  double area(String code) {
    return LongStream.of(requireNonNull(sums.get(code))).skip(SPLITS).sum() / PARTS;
  }
}
