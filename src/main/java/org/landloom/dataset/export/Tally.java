package org.landloom.dataset.export;

import java.io.Serializable;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.landloom.dataset.archive.SplitRule;
import org.landloom.grid.Statistics;
import org.landloom.label.legend.LabelColumn;
import org.landloom.label.legend.LabelLayer;

/**
 * The counts and sums of some exported patches, as a loader sees them. Added up in the order of the
 * shards, they always give the same figures.
 *
 * @param patches by split
 * @param flagged by split, those in reBEN's second table. Where the format hides these from its
 *     loaders, they are in no other count.
 * @param classes by label of CORINE, then by split
 * @param layers by the user's layer, then by code, then by split
 * @param training the pixels of each measured band in the training split
 * @param sides the sizes of the patches, in pixels of their finest band
 */
record Tally(
    SortedMap<String, Long> patches,
    SortedMap<String, Long> flagged,
    SortedMap<String, SortedMap<String, Long>> classes,
    SortedMap<String, SortedMap<String, SortedMap<String, Long>>> layers,
    SortedMap<String, Statistics> training,
    SortedSet<Integer> sides,
    SortedSet<String> products)
    implements Serializable {
  /** Stands for the split of patches on a border between two. */
  static final String NO_SPLIT = "unassigned";

  static Tally empty() {
    return new Tally(
        new TreeMap<>(),
        new TreeMap<>(),
        new TreeMap<>(),
        new TreeMap<>(),
        new TreeMap<>(),
        new TreeSet<>(),
        new TreeSet<>());
  }

  static String splitName(@Nullable String split) {
    return Objects.requireNonNullElse(split, NO_SPLIT);
  }

  static long sum(Map<String, Long> bySplit) {
    return bySplit.values().stream().mapToLong(Long::longValue).sum();
  }

  void add(Sample sample, Listing listing, ExportContext context) {
    ExportFormat format = context.settings().format();
    String split = splitName(listing.split());
    Map<String, Long> one = Map.of(split, 1L);
    products.add(sample.patch().productId());
    sample.images().entrySet().stream()
        .filter(image -> format == ExportFormat.GEOTIFF || !context.maps().contains(image.getKey()))
        .mapToInt(image -> image.getValue().grid().columns())
        .max()
        .ifPresent(side -> sides.add(side));
    if (format.hasTwoTables() && listing.flagged()) {
      count(flagged, one);
      if (format.hidesFlagged()) {
        return;
      }
    }
    count(patches, one);
    listing.labels().forEach(label -> count(within(classes, label), one));
    for (LabelLayer layer : context.schema().own()) {
      sample
          .patch()
          .row()
          .path(layer.column(LabelColumn.Content.SHARES))
          .fields()
          .forEachRemaining(
              share -> {
                if (share.getValue().asDouble() > context.minShare()) {
                  count(within(within(layers, layer.name()), share.getKey()), one);
                }
              });
    }
    if (split.equals(SplitRule.TRAIN)) {
      sample.images().keySet().stream()
          .filter(Sample::isMeasure)
          .forEach(band -> addPixels(band, sample.image(band).statistics()));
    }
  }

  void add(Tally other) {
    count(patches, other.patches);
    count(flagged, other.flagged);
    other.classes.forEach((label, splits) -> count(within(classes, label), splits));
    other.layers.forEach(
        (layer, codes) ->
            codes.forEach((code, splits) -> count(within(within(layers, layer), code), splits)));
    other.training.forEach(this::addPixels);
    sides.addAll(other.sides);
    products.addAll(other.products);
  }

  private static <T> SortedMap<String, T> within(
      Map<String, SortedMap<String, T>> outer, String key) {
    return outer.computeIfAbsent(key, unused -> new TreeMap<>());
  }

  private static void count(Map<String, Long> bySplit, Map<String, Long> more) {
    more.forEach((split, count) -> bySplit.merge(split, count, Long::sum));
  }

  private void addPixels(String band, Statistics statistics) {
    if (statistics.valid() > 0) {
      training.merge(band, statistics, Statistics::plus);
    }
  }
}
