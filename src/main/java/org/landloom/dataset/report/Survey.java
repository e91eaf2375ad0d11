package org.landloom.dataset.report;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.landloom.dataset.archive.ArchiveSchema;
import org.landloom.dataset.archive.SplitRule;
import org.locationtech.jts.geom.Geometry;

/**
 * The counts, the maps and the gallery's choice for some patches. Its size depends on the number of
 * classes and not on that of patches, and surveys add up to the same in any order.
 */
final class Survey implements Serializable {
  /** The upper limits of the steps of cloud and shadow, in percent. One more is "unknown". */
  static final List<Integer> SHARE_LIMITS = List.of(0, 10, 50, 90, 100);

  // The themes of the maps. From LAYERS on, each layer has one: the value of its largest class.
  static final int SPLIT = 0;
  static final int CLOUD = 1;
  static final int SHADOW = 2;
  static final int LAYERS = 3;

  private static final long serialVersionUID = 1L;
  private static final List<String> COLUMNS =
      List.of(
          "geometry",
          "patch_id",
          "product_id",
          "y",
          "split",
          "cloud_share",
          ArchiveSchema.SHADOW,
          "labels_19",
          "countries");
  private static final int EXAMPLES_PER_CLASS = 6;
  private static final int UNLABELLED_EXAMPLES = 12;
  private static final int GALLERY_CLASSES = 20;

  /**
   * What the gallery sorts patches by.
   *
   * @param layer a position among the layers
   * @param key a code of a user's layer, or one of CORINE's 19 classes
   */
  record Label(int layer, String key) implements Serializable {
    /** Of patches that none of the user's layers touches, or that have no label at all. */
    static final Label NONE = new Label(-1, "");
  }

  /**
   * A patch for the gallery.
   *
   * @param labels by layer; of a user's layer, the largest first
   * @param rank the lowest are shown: clear patches first, and else at random
   */
  record Example(String patchId, String productId, int y, List<Label> labels, long rank)
      implements Serializable {}

  /** Two of the 19 classes in one patch. A class with itself counts its patches. */
  record Pair(String first, String second) implements Serializable {}

  /** One of the 19 classes in a split. */
  record InSplit(String group, int split) implements Serializable {}

  final PatchMaps maps;
  final List<ClassTally> tallies;
  final SortedMap<String, Long> countries = new TreeMap<>();
  final Map<InSplit, Long> groupSplits = new HashMap<>();

  /** By split, the patches that none of the user's layers touches; empty without such layers. */
  final SortedMap<Integer, Long> negatives = new TreeMap<>();

  private final Map<Pair, Long> pairs = new HashMap<>();
  private final Map<Label, List<Example>> examples = new HashMap<>();
  private final List<ShownLayer> layers;
  private final double minShare;

  /** Starts a survey, in which a class above {@code minShare} is a label of its patch. */
  Survey(MapFrame frame, List<ShownLayer> layers, double minShare) {
    this.maps = new PatchMaps(frame, LAYERS + layers.size());
    this.tallies = Stream.generate(ClassTally::new).limit(layers.size()).toList();
    this.layers = layers;
    this.minShare = minShare;
  }

  /** Returns the columns that {@link #add(Row, Geometry)} takes, with the geometry as WKB. */
  static List<String> columns(List<ShownLayer> layers) {
    return Stream.concat(COLUMNS.stream(), layers.stream().map(ShownLayer::shares)).toList();
  }

  void add(Row row, Geometry outline) {
    int split =
        row.isNullAt(4) ? SplitRule.NAMES.size() : SplitRule.NAMES.indexOf(row.getString(4));
    int[] values = new int[LAYERS + layers.size()];
    values[SPLIT] = split;
    values[CLOUD] = step(row, 5);
    values[SHADOW] = step(row, 6);
    List<String> groups = row.getList(7);
    List<Label> labels = new ArrayList<>();
    boolean negative = layers.stream().anyMatch(ShownLayer::own);
    for (int i = 0; i < layers.size(); i++) {
      ShownLayer layer = layers.get(i);
      List<Map.Entry<String, Double>> shares = largestFirst(row.getJavaMap(COLUMNS.size() + i));
      values[LAYERS + i] =
          shares.isEmpty() ? layer.map().uncovered() : layer.value(shares.get(0).getKey());
      negative &= !layer.own() || shares.isEmpty();
      List<String> codes = tally(tallies.get(i), shares, split);
      for (String key : layer.own() ? codes : groups) {
        labels.add(new Label(i, key));
      }
    }
    if (negative) {
      negatives.merge(split, 1L, Long::sum);
    }
    if (negative || labels.isEmpty()) {
      labels.add(Label.NONE);
    }
    (row.getList(8).isEmpty() ? List.of("") : row.<String>getList(8))
        .forEach(country -> countries.merge(country, 1L, Long::sum));
    for (String group : groups) {
      groupSplits.merge(new InSplit(group, split), 1L, Long::sum);
      groups.forEach(other -> pairs.merge(new Pair(group, other), 1L, Long::sum));
    }
    int draw = new SplittableRandom(row.getString(1).hashCode()).nextInt(1, Integer.MAX_VALUE);
    maps.add(outline, draw, values);
    long rank = (long) Math.max(values[CLOUD], values[SHADOW]) << 32 | draw;
    Example example = new Example(row.getString(1), row.getString(2), row.getInt(3), labels, rank);
    labels.forEach(label -> offer(label, example));
  }

  private static int step(Row row, int column) {
    return row.isNullAt(column)
        ? SHARE_LIMITS.size()
        : (int)
            SHARE_LIMITS.stream().filter(limit -> row.getDouble(column) > limit / 100.0).count();
  }

  private static List<Map.Entry<String, Double>> largestFirst(Map<String, Double> shares) {
    return shares.entrySet().stream()
        .sorted(
            Map.Entry.<String, Double>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry.comparingByKey()))
        .toList();
  }

  /** Counts a patch's shares, and returns the codes that are its labels. */
  private List<String> tally(ClassTally tally, List<Map.Entry<String, Double>> shares, int split) {
    List<String> codes = new ArrayList<>();
    for (Map.Entry<String, Double> share : shares) {
      boolean isLabel = share.getValue() > minShare;
      tally.add(share.getKey(), split, share.getValue(), isLabel);
      if (isLabel) {
        codes.add(share.getKey());
      }
    }
    return codes;
  }

  private void offer(Label label, Example example) {
    List<Example> chosen = examples.computeIfAbsent(label, unused -> new ArrayList<>());
    int room = label.equals(Label.NONE) ? UNLABELLED_EXAMPLES : EXAMPLES_PER_CLASS;
    if (chosen.size() < room || example.rank() <= chosen.get(room - 1).rank()) {
      chosen.add(example);
      chosen.sort(Comparator.comparingLong(Example::rank).thenComparing(Example::patchId));
      chosen.subList(Math.min(room, chosen.size()), chosen.size()).clear();
    }
  }

  void add(Survey other) {
    maps.add(other.maps);
    for (int layer = 0; layer < tallies.size(); layer++) {
      tallies.get(layer).add(other.tallies.get(layer));
    }
    sum(negatives, other.negatives);
    sum(countries, other.countries);
    sum(pairs, other.pairs);
    sum(groupSplits, other.groupSplits);
    other.examples.forEach((label, theirs) -> theirs.forEach(example -> offer(label, example)));
  }

  static <K> void sum(Map<K, Long> counts, Map<K, Long> more) {
    more.forEach((key, count) -> counts.merge(key, count, Long::sum));
  }

  List<ShownLayer> layers() {
    return layers;
  }

  /** Returns those of CORINE's 19 classes that occur, the most frequent first. */
  List<String> groups() {
    return pairs.keySet().stream()
        .map(Pair::first)
        .distinct()
        .sorted()
        .sorted(Comparator.comparing(group -> -together(group, group)))
        .toList();
  }

  long together(String first, String second) {
    return pairs.getOrDefault(new Pair(first, second), 0L);
  }

  /** Returns what the gallery has examples of: each layer's most frequent labels, and then none. */
  List<Label> galleryLabels() {
    List<Label> labels = new ArrayList<>();
    for (int i = 0; i < layers.size(); i++) {
      int layer = i;
      (layers.get(layer).own() ? tallies.get(layer).codes() : groups())
          .stream().limit(GALLERY_CLASSES).forEach(key -> labels.add(new Label(layer, key)));
    }
    labels.add(Label.NONE);
    labels.retainAll(examples.keySet());
    return labels;
  }

  List<Example> examples() {
    return galleryLabels().stream()
        .flatMap(label -> examples.getOrDefault(label, List.of()).stream())
        .distinct()
        .toList();
  }
}
