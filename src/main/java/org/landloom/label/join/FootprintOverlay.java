package org.landloom.label.join;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.apache.commons.collections4.iterators.PeekingIterator;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.landloom.label.geometry.Coverage;
import org.landloom.label.geometry.Footprint;
import org.landloom.label.geometry.Region;
import org.landloom.label.reference.Reference;
import org.landloom.run.Iterators;
import org.landloom.run.Journal;
import org.landloom.run.KeyPartitioner;
import org.landloom.run.Parcel;
import org.landloom.run.Progress;
import org.landloom.run.TaskResults;
import scala.Tuple2;

/**
 * Measures any number of footprints against reference layers, and returns a result for each, in the
 * partition and the order that the footprints came in.
 *
 * <p>The footprints are computed once. If the pieces under them fit the broadcast budget, nothing
 * is shuffled. Otherwise they are labelled in batches, and one shuffle restores their order.
 */
public record FootprintOverlay(
    SparkSession spark, List<? extends Reference> references, long budget, Journal journal) {

  /** Makes a result from an item and the coverage of its footprint by each layer. */
  public interface Labelling<T, R> extends Serializable {
    /** Returns the result, which must be serializable. */
    R apply(T item, List<Coverage> coverages);
  }

  /** Labels footprints, each paired with a serializable item. Reads the polygons at once. */
  public <T, R> JavaRDD<R> label(
      JavaRDD<Tuple2<Footprint, T>> footprints, Labelling<T, R> labelling) {
    JavaRDD<Block<FootprintGroup<T>>> blocks =
        footprints
            .mapPartitionsWithIndex(FootprintOverlay::blocks, false)
            .persist(StorageLevel.DISK_ONLY());
    Map<Region, Site> sites = journal.stage("read footprints", () -> survey(blocks));
    int layers = references.size();
    // The pieces stay cached for as long as the result may be computed again.
    ReferencePieces pieces =
        journal.stage(
            "prepare polygons",
            () -> new ReferencePieces(spark, references, List.copyOf(sites.values()), journal));
    for (int layer = 0; layer < layers; layer++) {
      if (!sites.isEmpty() && !pieces.touches(layer)) {
        journal.warn(
            references.get(layer).shown() + " touches no footprint. Check its CRS and its extent.");
      }
    }
    List<List<Region>> batches =
        pieces.batches(
            List.copyOf(sites.keySet()),
            key -> requireNonNull(sites.get(key)),
            budget,
            Integer.MAX_VALUE);
    Function<List<Region>, JavaRDD<FootprintGroup.Results<R>>> join =
        batch -> {
          Set<Region> keys = Set.copyOf(batch);
          return BlockJoin.map(
              spark,
              blocks.filter(block -> keys.contains(key(block.site()))),
              pieces,
              batch.stream().map(sites::get).toList(),
              (group, cover) -> group.label(cover, layers, labelling));
        };
    JavaRDD<FootprintGroup.Results<R>> results =
        batches.size() <= 1
            ? journal.stage("join", () -> join.apply(List.copyOf(sites.keySet())))
            : journal.stage(
                "label " + batches.size() + " batches",
                () -> inTurn(batches, join, blocks.getNumPartitions()));
    return results.mapPartitions(FootprintOverlay::inOrder);
  }

  private static Region key(Site site) {
    return Region.at(site.crs(), site.bounds());
  }

  private static <T> Iterator<Block<FootprintGroup<T>>> blocks(
      int partition, Iterator<Tuple2<Footprint, T>> rows) {
    AtomicLong run = new AtomicLong((long) partition << 32);
    return Iterators.concatenated(
        rows::hasNext,
        () -> {
          List<Tuple2<Footprint, T>> taken = new ArrayList<>();
          while (rows.hasNext() && taken.size() < FootprintGroup.RUN_ROWS) {
            taken.add(rows.next());
          }
          return FootprintGroup.blocks(run.getAndIncrement(), taken);
        });
  }

  /** Returns, for each region, the extent of the blocks whose centres lie in it. */
  private static <T> Map<Region, Site> survey(JavaRDD<Block<T>> blocks) {
    Map<Region, Site> sites = new HashMap<>();
    TaskResults.each(
        blocks,
        part -> {
          Map<Region, Site> own = new HashMap<>();
          part.forEachRemaining(block -> own.merge(key(block.site()), block.site(), Site::plus));
          return own;
        },
        (partition, own) -> own.forEach((key, site) -> sites.merge(key, site, Site::plus)));
    return sites;
  }

  /** Finishes each batch before the next is broadcast, then brings each run's results together. */
  private <R> JavaRDD<FootprintGroup.Results<R>> inTurn(
      List<List<Region>> batches,
      Function<List<Region>, JavaRDD<FootprintGroup.Results<R>>> join,
      int partitions) {
    Progress progress = journal.progress(batches.size(), "batches");
    List<JavaPairRDD<Long, Parcel<FootprintGroup.Results<R>>>> done = new ArrayList<>();
    for (List<Region> batch : batches) {
      JavaPairRDD<Long, Parcel<FootprintGroup.Results<R>>> results =
          join.apply(batch)
              .mapToPair(result -> new Tuple2<>(result.run(), new Parcel<>(result)))
              .persist(StorageLevel.DISK_ONLY());
      results.count();
      done.add(results);
      progress.advance(1);
    }
    return done.stream()
        .reduce(JavaPairRDD::union)
        .orElseThrow()
        .repartitionAndSortWithinPartitions(new KeyPartitioner(partitions, 32))
        .map(entry -> entry._2().open());
  }

  private static <R> Iterator<R> inOrder(Iterator<FootprintGroup.Results<R>> all) {
    PeekingIterator<FootprintGroup.Results<R>> groups = PeekingIterator.peekingIterator(all);
    return Iterators.concatenated(
        groups::hasNext,
        () -> {
          long run = groups.peek().run();
          List<R> ordered = new ArrayList<>();
          while (groups.hasNext() && groups.peek().run() == run) {
            FootprintGroup.Results<R> group = groups.next();
            for (int i = 0; i < group.places().size(); i++) {
              int place = group.places().get(i);
              while (ordered.size() <= place) {
                ordered.add(null);
              }
              ordered.set(place, group.values().get(i));
            }
          }
          return ordered;
        });
  }
}
