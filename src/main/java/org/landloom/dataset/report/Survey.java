package org.landloom.dataset.report;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.spark.sql.Row;
import org.landloom.dataset.archive.SplitRule;
import org.landloom.label.legend.LabelLayer;
import org.landloom.page.Pictures;
import org.locationtech.jts.geom.Geometry;

/**
 * The counts, the map and the gallery's choice for some patches. Its size does not depend on their
 * number, and surveys add up to the same in any order.
 */
final class Survey implements Serializable {
  /** The columns that {@link #add(Row, Geometry)} takes, with the geometry as WKB. */
  static final List<String> COLUMNS =
      List.of(
          "geometry",
          "patch_id",
          "product_id",
          "y",
          "split",
          "cloud_share",
          "corine_shares",
          "labels_19",
          "countries");

  /** The upper limits of the cloud classes, in percent. One class more stands for "unknown". */
  static final List<Integer> CLOUD_LIMITS = List.of(0, 10, 50, 90, 100);

  private static final long serialVersionUID = 1L;
  private static final int EXAMPLES_PER_CLASS = 6;
  private static final int UNLABELLED_EXAMPLES = 12;

  /**
   * A patch for the gallery.
   *
   * @param rank the lowest are shown: clear patches first, and else at random
   */
  record Example(String patchId, String productId, int y, List<String> labels, int split, long rank)
      implements Serializable {}

  /**
   * What a pixel of the map shows: a CORINE code, and positions among the splits and cloud limits.
   */
  record Look(int corineCode, int split, int cloud) {}

  /** Two of the 19 classes in one patch. A class with itself counts its patches. */
  record Pair(String first, String second) implements Serializable {}

  /** A class in a split. */
  record InSplit(String label, int split) implements Serializable {}

  private final MapFrame frame;
  private final long[] map;
  final SortedMap<Integer, Long> mainClasses = new TreeMap<>();
  final SortedMap<Integer, Long> splits = new TreeMap<>();
  final SortedMap<Integer, Long> clouds = new TreeMap<>();
  final SortedMap<String, Long> countries = new TreeMap<>();
  final Map<Pair, Long> pairs = new HashMap<>();
  final Map<InSplit, Long> classSplits = new HashMap<>();
  private final Map<String, List<Example>> examples = new TreeMap<>();

  Survey(MapFrame frame) {
    this.frame = frame;
    this.map = new long[frame.width() * frame.height()];
  }

  void add(Row row, Geometry outline) {
    int split =
        row.isNullAt(4) ? SplitRule.NAMES.size() : SplitRule.NAMES.indexOf(row.getString(4));
    int cloud =
        row.isNullAt(5)
            ? CLOUD_LIMITS.size()
            : (int) CLOUD_LIMITS.stream().filter(limit -> row.getDouble(5) > limit / 100.0).count();
    int code =
        new TreeMap<>(row.<String, Double>getJavaMap(6))
            .entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(main -> Integer.parseInt(main.getKey()))
                .orElse(LabelLayer.REFERENCE_MAP.uncovered());
    List<String> labels = List.copyOf(row.getList(7));
    mainClasses.merge(code, 1L, Long::sum);
    splits.merge(split, 1L, Long::sum);
    clouds.merge(cloud, 1L, Long::sum);
    (row.getList(8).isEmpty() ? List.of("") : row.<String>getList(8))
        .forEach(country -> countries.merge(country, 1L, Long::sum));
    for (String label : labels) {
      classSplits.merge(new InSplit(label, split), 1L, Long::sum);
      labels.forEach(other -> pairs.merge(new Pair(label, other), 1L, Long::sum));
    }
    long draw = new SplittableRandom(row.getString(1).hashCode()).nextLong() >>> 32;
    // Where patches fall on one pixel, the highest draw shows.
    long look = (draw + 1) << 24 | (long) code << 8 | (long) split << 4 | cloud;
    frame.cover(outline, pixel -> map[pixel] = Math.max(map[pixel], look));
    Example example =
        new Example(
            row.getString(1),
            row.getString(2),
            row.getInt(3),
            labels,
            split,
            (long) cloud << 32 | draw);
    (labels.isEmpty() ? List.of("") : labels).forEach(label -> offer(label, example));
  }

  private void offer(String label, Example example) {
    List<Example> chosen = examples.computeIfAbsent(label, unused -> new ArrayList<>());
    int room = label.isEmpty() ? UNLABELLED_EXAMPLES : EXAMPLES_PER_CLASS;
    if (chosen.size() < room || example.rank() <= chosen.get(room - 1).rank()) {
      chosen.add(example);
      chosen.sort(Comparator.comparingLong(Example::rank).thenComparing(Example::patchId));
      chosen.subList(Math.min(room, chosen.size()), chosen.size()).clear();
    }
  }

  void add(Survey other) {
    Arrays.setAll(map, pixel -> Math.max(map[pixel], other.map[pixel]));
    sum(mainClasses, other.mainClasses);
    sum(splits, other.splits);
    sum(clouds, other.clouds);
    sum(countries, other.countries);
    sum(pairs, other.pairs);
    sum(classSplits, other.classSplits);
    other.examples.forEach((label, theirs) -> theirs.forEach(example -> offer(label, example)));
  }

  private static <K> void sum(Map<K, Long> counts, Map<K, Long> more) {
    more.forEach((key, count) -> counts.merge(key, count, Long::sum));
  }

  MapFrame frame() {
    return frame;
  }

  /** Returns the 19-class labels that occur, the most frequent first. */
  List<String> labels() {
    return pairs.keySet().stream()
        .map(Pair::first)
        .distinct()
        .sorted()
        .sorted(Comparator.comparing(label -> -together(label, label)))
        .toList();
  }

  long together(String first, String second) {
    return pairs.getOrDefault(new Pair(first, second), 0L);
  }

  List<Example> examples() {
    return examples.values().stream().flatMap(List::stream).distinct().toList();
  }

  /** Draws the map as a PNG, with each patch in the colour that it is given, as {@code #rrggbb}. */
  byte[] draw(Function<Look, String> colour) {
    Map<Integer, Integer> colours = new HashMap<>();
    return Pictures.png(
        frame.width(),
        frame.height(),
        (column, row) -> {
          long look = map[row * frame.width() + column];
          return look == 0
              ? 0
              : colours.computeIfAbsent(
                  (int) (look & 0xFFFFFF),
                  bits ->
                      0xFF000000
                          | Integer.decode(
                              colour.apply(new Look(bits >> 8, (bits >> 4) & 15, bits & 15))));
        });
  }
}
