package org.landloom.dataset.patch;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.LongAccumulator;
import org.landloom.dataset.archive.ArchiveWriter;
import org.landloom.dataset.archive.DropReason;
import org.landloom.dataset.archive.Manifest;
import org.landloom.dataset.archive.Patch;
import org.landloom.dataset.archive.Product;
import org.landloom.dataset.archive.StoredFile;
import org.landloom.label.geometry.Cover;
import org.landloom.label.join.Block;
import org.landloom.label.join.BlockJoin;
import org.landloom.label.join.ReferencePieces;
import org.landloom.label.join.Site;
import org.landloom.label.reference.LayerKind;
import org.landloom.label.reference.Reference;
import org.landloom.label.reference.StoredReference;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.LiveCount;
import org.landloom.run.TaskResults;
import org.landloom.run.Text;
import org.landloom.scene.ProductName;
import org.landloom.scene.Scene;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.Storage;

/**
 * Cuts products into labelled patches and adds them to an archive.
 *
 * <p>Scenes are taken in batches whose polygons fit the broadcast budget. Each strip of a batch is
 * one task, and a scene is committed as soon as its last strip is back. A product with bad files
 * fails on its own; products that are in the archive already are not done again.
 */
public final class PatchJob {
  private static final int MAX_SCENES_PER_BATCH = 256;

  private final SparkSession spark;
  private final JavaSparkContext context;
  private final Storage storage;
  private final PatchSettings settings;
  private final Journal journal;
  private final List<Product> products = new ArrayList<>();
  private final WorkTime time = new WorkTime();

  /** Prepares to run once. */
  public PatchJob(SparkSession spark, PatchSettings settings, Journal journal) {
    this.spark = spark;
    this.context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    this.storage = Storage.of(spark);
    this.settings = settings;
    this.journal = journal;
  }

  /** Runs the job. A {@link BadInputException} means that nothing was written. */
  public PatchResult run() {
    OutputPlace place =
        new OutputPlace(storage, storage.path(settings.out()), settings.overwrite());
    List<StoredReference> references =
        journal.stage("open polygons", () -> settings.references(storage));
    Manifest wanted =
        Manifest.empty(
            settings.recipe(), references.stream().map(StoredReference::edition).toList());
    Manifest before = ArchiveWriter.base(place, wanted);
    SceneSelection selection =
        journal.stage(
            "read metadata", () -> SceneSelection.of(context, storage, settings, before, journal));
    List<Site> sites =
        selection.candidates().stream().flatMap(List::stream).map(PatchJob::site).toList();
    if (sites.isEmpty() && settings.overwrite()) {
      journal.warn("no product could be read, so nothing was overwritten");
      return new PatchResult(selection.failures(), 0, 0, time);
    }
    try (ReferencePieces pieces =
        journal.stage(
            "prepare polygons", () -> new ReferencePieces(spark, references, sites, journal))) {
      if (!sites.isEmpty()) {
        checkOverlap(references, pieces, before);
      }
      try (ArchiveWriter archive = new ArchiveWriter(place, wanted, journal)) {
        if (!archive.manifest().done().equals(before.done())) {
          throw new BadInputException(
              "Another run has just changed "
                  + Storage.display(place.path())
                  + ". Run this command again.");
        }
        selection.failures().forEach(failure -> fail(archive, failure, List.of()));
        StripCutter.Shared shared =
            new StripCutter.Shared(
                storage,
                place.path(),
                settings.recipe(),
                references.stream().map(Reference::kind).toList());
        journal.stage("cut patches", () -> cutInRounds(selection, pieces, shared, archive));
        archive.finish();
        long archived = archive.manifest().patches();
        return new PatchResult(
            List.copyOf(products), selection.inputs() - products.size(), archived, time);
      }
    }
  }

  private static Site site(Scene scene) {
    return new Site(scene.crs(), scene.bounds());
  }

  /**
   * A layer that would drop every patch of a new archive is a mistake; otherwise it may be meant.
   */
  private void checkOverlap(
      List<StoredReference> references, ReferencePieces pieces, Manifest before) {
    for (int layer = 0; layer < references.size(); layer++) {
      StoredReference reference = references.get(layer);
      if (!pieces.touches(layer)) {
        String problem =
            "%s touches no input. Check that it covers the products, and that its CRS is %s."
                .formatted(reference.shown(), reference.crs());
        if (reference.kind() != LayerKind.NUTS && before.done().isEmpty()) {
          throw new BadInputException(problem);
        }
        journal.warn(problem);
      }
    }
  }

  /** Where a product fails, another copy or processing of it gets its turn. Returns the rounds. */
  private int cutInRounds(
      SceneSelection selection,
      ReferencePieces pieces,
      StripCutter.Shared shared,
      ArchiveWriter archive) {
    for (int round = 0; ; round++) {
      List<Scene> scenes =
          selection.round(
              round,
              archive.manifest().done().stream()
                  .map(done -> ProductName.patchPrefix(done.productId()))
                  .collect(Collectors.toSet()));
      if (scenes.isEmpty()) {
        return round;
      }
      cutAll(scenes, pieces, shared, archive);
    }
  }

  private void cutAll(
      List<Scene> scenes,
      ReferencePieces pieces,
      StripCutter.Shared shared,
      ArchiveWriter archive) {
    long total = scenes.stream().mapToLong(scene -> grid(scene).patches()).sum();
    journal.note(
        "cutting " + Text.count(total, "patch") + " from " + Text.count(scenes.size(), "product"));
    long budget = settings.labels().broadcastBudget();
    try (LiveCount count = new LiveCount(spark, journal.progress(total, "patches"))) {
      LongAccumulator counter = count.counter();
      for (List<Scene> batch :
          pieces.batches(scenes, PatchJob::site, budget, MAX_SCENES_PER_BATCH)) {
        cutBatch(
            batch,
            pieces,
            (strip, cover) -> new StripCutter(shared, strip, cover, () -> counter.add(1)).run(),
            archive);
      }
    }
  }

  private void cutBatch(
      List<Scene> batch,
      ReferencePieces pieces,
      Function2<Strip, Cover, StripResult> cut,
      ArchiveWriter archive) {
    List<Strip> strips =
        batch.stream().flatMap(scene -> Strip.of(scene, grid(scene)).stream()).toList();
    List<Block<Strip>> blocks =
        strips.stream().map(strip -> new Block<>(strip.site(), strip)).toList();
    List<Site> sites = batch.stream().map(PatchJob::site).toList();
    Map<String, SortedMap<Integer, StripResult>> arrived = new HashMap<>();
    TaskResults.each(
        BlockJoin.map(spark, context.parallelize(blocks, blocks.size()), pieces, sites, cut),
        Iterator::next,
        (partition, result) -> {
          Scene scene = strips.get(partition).scene();
          SortedMap<Integer, StripResult> results =
              arrived.computeIfAbsent(scene.id(), id -> new TreeMap<>());
          results.put(partition, result);
          if (results.size() == Strip.of(scene, grid(scene)).size()) {
            commit(archive, scene, results.values());
            arrived.remove(scene.id());
          }
        });
  }

  private PatchGrid grid(Scene scene) {
    return PatchGrid.over(scene.bounds(), settings.recipe().size(), settings.recipe().stride());
  }

  private void commit(ArchiveWriter archive, Scene scene, Collection<StripResult> strips) {
    strips.forEach(strip -> time.add(strip.time()));
    List<StoredFile> files = strips.stream().flatMap(strip -> strip.files().stream()).toList();
    Optional<String> error =
        strips.stream().flatMap(strip -> Stream.ofNullable(strip.error())).findFirst();
    if (error.isPresent()) {
      fail(archive, Product.failed(scene.id(), scene.path(), scene, error.get()), files);
      return;
    }
    SortedMap<DropReason, Long> dropped = new TreeMap<>();
    strips.forEach(
        strip ->
            strip.dropped().forEach((reason, count) -> dropped.merge(reason, count, Long::sum)));
    List<Patch> patches = strips.stream().flatMap(strip -> strip.patches().stream()).toList();
    products.add(archive.add(scene, patches, dropped, files));
    ScalingDoubt.of(scene, patches).ifPresent(journal::warn);
    journal.note(scene.id() + ": kept " + Text.count(patches.size(), "patch"));
  }

  private void fail(ArchiveWriter archive, Product failure, List<StoredFile> files) {
    archive.fail(failure, files);
    products.add(failure);
    journal.warn(failure.productId() + " failed; the cause follows at the end");
  }
}
