package org.landloom.dataset.export;

import java.io.Serializable;
import java.util.Objects;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.landloom.dataset.archive.SplitRule;
import org.landloom.grid.Statistics;

/**
 * The counts and sums of some exported patches. Added up in the order of the shards, they always
 * give the same figures.
 *
 * @param patches by split
 * @param classes by label, then by split
 * @param training the pixels of each spectral band in the training split
 */
record Tally(
    SortedMap<String, Long> patches,
    SortedMap<String, SortedMap<String, Long>> classes,
    SortedMap<String, Statistics> training,
    SortedSet<String> products)
    implements Serializable {
  /** Stands for the split of patches on a border between two. */
  static final String NO_SPLIT = "unassigned";

  static Tally empty() {
    return new Tally(new TreeMap<>(), new TreeMap<>(), new TreeMap<>(), new TreeSet<>());
  }

  void add(Sample sample, Listing listing) {
    String split = Objects.requireNonNullElse(listing.split(), NO_SPLIT);
    patches.merge(split, 1L, Long::sum);
    products.add(sample.patch().productId());
    listing.labels().forEach(label -> count(label, split, 1));
    if (split.equals(SplitRule.TRAIN)) {
      sample.spectral().forEach((band, image) -> sum(band, image.statistics()));
    }
  }

  void add(Tally other) {
    other.patches.forEach((split, count) -> patches.merge(split, count, Long::sum));
    other.classes.forEach(
        (label, splits) -> splits.forEach((split, count) -> count(label, split, count)));
    other.training.forEach(this::sum);
    products.addAll(other.products);
  }

  private void count(String label, String split, long count) {
    classes.computeIfAbsent(label, unused -> new TreeMap<>()).merge(split, count, Long::sum);
  }

  private void sum(String band, Statistics statistics) {
    if (statistics.valid() > 0) {
      training.merge(band, statistics, Statistics::plus);
    }
  }
}
