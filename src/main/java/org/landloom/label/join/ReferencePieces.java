package org.landloom.label.join;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.PartitionPruningRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.landloom.format.polygons.BoxFilter;
import org.landloom.label.geometry.PieceCutter;
import org.landloom.label.geometry.Region;
import org.landloom.label.legend.LabelLayer;
import org.landloom.label.reference.PolygonValidator;
import org.landloom.label.reference.Reference;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Progress;
import org.landloom.run.TaskResults;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Envelope;

/**
 * The pieces of some reference layers under some sites, cut once and kept on the executors' disks.
 * From them, each batch of sites broadcasts only what lies under it.
 */
public final class ReferencePieces implements AutoCloseable {
  private interface PartitionFilter extends scala.Function1<Object, Object>, Serializable {}

  private final JavaRDD<Cuttings> cuttings;
  private final BroadcastLimit limit;
  private final RasterLayers rasters;
  private final List<Site> sites;
  private final Map<Region, Long> bytes = new HashMap<>();
  private final Map<Region, Long> serializedBytes = new HashMap<>();
  private final Map<Integer, Cuttings.Summary> summaries = new TreeMap<>();

  /** Reads, repairs, projects and cuts what the sites need, and reports the counts. */
  public ReferencePieces(
      SparkSession spark, List<? extends Reference> references, List<Site> sites, Journal journal) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    this.limit = BroadcastLimit.of(spark);
    this.rasters = RasterLayers.of(Storage.of(spark), references);
    this.sites = sites;
    Map<Region, Envelope> wanted = new HashMap<>();
    for (Site site : sites) {
      for (Region region : site.regions()) {
        wanted
            .computeIfAbsent(region, unused -> new Envelope())
            .expandToInclude(site.bounds().intersection(region.bounds()));
      }
    }
    JavaRDD<Cuttings> all = context.emptyRDD();
    for (int layer = 0; layer < references.size(); layer++) {
      if (!rasters.has(layer)) {
        all = all.union(cut(context, references.get(layer), layer, wanted));
      }
    }
    this.cuttings = all.persist(StorageLevel.DISK_ONLY());
    Progress progress = journal.progress(cuttings.getNumPartitions(), "parts of the polygons");
    TaskResults.each(
        cuttings,
        part -> part.next().summary(),
        (partition, summary) -> {
          summaries.put(partition, summary);
          summary.bytes().forEach((region, size) -> bytes.merge(region, size, Long::sum));
          summary
              .serializedBytes()
              .forEach((region, size) -> serializedBytes.merge(region, size, Long::sum));
          progress.advance(1);
        });
    for (int layer = 0; layer < references.size(); layer++) {
      Reference reference = references.get(layer);
      of(layer)
          .map(Cuttings.Summary::validator)
          .reduce(PolygonValidator::add)
          .ifPresent(validator -> validator.report(reference, journal));
    }
  }

  private static JavaRDD<Cuttings> cut(
      JavaSparkContext context, Reference reference, int layer, Map<Region, Envelope> wanted) {
    PieceCutter cutter = new PieceCutter(reference.crs(), wanted);
    LabelLayer kind = reference.layer();
    boolean trusted = reference.isRepaired();
    JavaRDD<Reference.Entry> entries = reference.entries(context, cutter.filter());
    // An empty DataFrame has no partition, and every layer needs a summary.
    return (entries.getNumPartitions() == 0
            ? context.<Reference.Entry>parallelize(List.of(), 1)
            : entries)
        .mapPartitions(
            part ->
                List.of(
                        new Cuttings(
                            layer,
                            new PolygonValidator(kind, trusted),
                            cutter,
                            kind.hasInstances(),
                            part))
                    .iterator());
  }

  private Stream<Cuttings.Summary> of(int layer) {
    return summaries.values().stream().filter(summary -> summary.layer() == layer);
  }

  /** Tells whether any polygon or tile of a layer lies at any of the sites. */
  public boolean touches(int layer) {
    return rasters.has(layer)
        ? sites.stream().anyMatch(site -> rasters.touches(layer, site))
        : of(layer).anyMatch(summary -> !summary.bytes().isEmpty());
  }

  RasterLayers rasters() {
    return rasters;
  }

  /**
   * Divides items into batches of neighbours whose pieces stay within a budget, and within the
   * {@link BroadcastLimit}. An item that is over the budget on its own gets a batch of its own.
   *
   * @throws BadInputException if an item on its own is more than can be broadcast
   */
  public <T> List<List<T>> batches(
      List<T> items, Function<T, Site> site, long budget, int maxItems) {
    Comparator<Region> nearby =
        Comparator.<Region, String>comparing(region -> region.crs().definition())
            // Bands eight regions high, each taken from west to east.
            .thenComparing(region -> Math.floorDiv(region.row(), 8))
            .thenComparing(Region::column);
    List<T> sorted = new ArrayList<>(items);
    sorted.sort(Comparator.comparing(site.andThen(at -> Region.at(at.crs(), at.bounds())), nearby));
    List<List<T>> batches = new ArrayList<>();
    Set<Region> regions = new HashSet<>();
    for (T item : sorted) {
      List<Region> needed = site.apply(item).regions();
      limit.check(site.apply(item), sum(serializedBytes, needed));
      long before = sum(bytes, regions);
      regions.addAll(needed);
      long after = sum(bytes, regions);
      boolean full = after > budget || sum(serializedBytes, regions) > limit.batchBytes();
      if (batches.isEmpty()
          || (full && after > before)
          || batches.get(batches.size() - 1).size() == maxItems) {
        batches.add(new ArrayList<>());
        regions = new HashSet<>(needed);
      }
      batches.get(batches.size() - 1).add(item);
    }
    return batches;
  }

  /** Returns how many bytes a batch of sites broadcasts. */
  public long bytesUnder(List<Site> sites) {
    return sum(bytes, regionsOf(sites));
  }

  private static long sum(Map<Region, Long> sizes, Collection<Region> regions) {
    return regions.stream().mapToLong(region -> sizes.getOrDefault(region, 0L)).sum();
  }

  private static Set<Region> regionsOf(List<Site> sites) {
    return sites.stream().flatMap(site -> site.regions().stream()).collect(Collectors.toSet());
  }

  /** Returns the bundles under some sites, reading only the partitions that hold any. */
  JavaRDD<Bundle> under(List<Site> sites) {
    Set<Region> regions = regionsOf(sites);
    Set<Integer> partitions =
        summaries.entrySet().stream()
            .filter(entry -> !Collections.disjoint(regions, entry.getValue().bytes().keySet()))
            .map(Map.Entry::getKey)
            .collect(Collectors.toSet());
    BoxFilter near = BoxFilter.of(sites.stream().map(Site::bounds).toList());
    return PartitionPruningRDD.create(cuttings.rdd(), (PartitionFilter) partitions::contains)
        .toJavaRDD()
        .flatMap(
            part ->
                part.bundles().stream()
                    .filter(b -> regions.contains(b.region()) && near.wants(b.bounds()))
                    .iterator());
  }

  @Override
  public void close() {
    cuttings.unpersist(false);
  }
}
