package org.landloom.dataset.patch;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.LongAccumulator;
import org.landloom.dataset.archive.ArchiveSchema;
import org.landloom.dataset.archive.ArchiveWriter;
import org.landloom.dataset.archive.DropReason;
import org.landloom.dataset.archive.InputEdition;
import org.landloom.dataset.archive.Manifest;
import org.landloom.dataset.archive.Patch;
import org.landloom.dataset.archive.Product;
import org.landloom.dataset.archive.StoredFile;
import org.landloom.format.table.ParquetInput;
import org.landloom.grid.Crs;
import org.landloom.label.geometry.Cover;
import org.landloom.label.join.Block;
import org.landloom.label.join.BlockJoin;
import org.landloom.label.join.ReferencePieces;
import org.landloom.label.join.Site;
import org.landloom.label.legend.LabelLayer;
import org.landloom.label.reference.Reference;
import org.landloom.label.reference.StoredReference;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.LiveCount;
import org.landloom.run.TaskResults;
import org.landloom.run.Text;
import org.landloom.scene.Band;
import org.landloom.scene.ProductName;
import org.landloom.scene.Scene;
import org.landloom.scene.SecondResampling;
import org.landloom.scene.input.ScaleCheck;
import org.landloom.scene.sensor.BandNames;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.Storage;

/**
 * Cuts products into labelled patches and adds them to an archive.
 *
 * <p>Scenes are taken in batches whose polygons fit the broadcast budget. Each block of a batch is
 * one task, and a scene is committed as soon as its last block is back. A product with bad files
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
  private final IdentityHashMap<Scene, PatchGrid> grids = new IdentityHashMap<>();
  private Map<String, InputEdition> editions = Map.of();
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
        journal.stage("open labels", () -> settings.references(storage, journal));
    List<LabelLayer> layers = Reference.layers(references);
    Manifest wanted =
        Manifest.empty(
            settings.recipe(), references.stream().map(StoredReference::edition).toList(), layers);
    // Two layers' columns may collide.
    ArchiveSchema.of(wanted, List.of()).patches();
    Manifest before = ArchiveWriter.base(place, wanted);
    SceneSelection selection =
        journal.stage(
            "read metadata", () -> SceneSelection.of(context, storage, settings, before, journal));
    editions = selection.editions();
    List<Scene> scenes = selection.candidates().stream().flatMap(List::stream).toList();
    List<Site> sites = scenes.stream().map(this::site).toList();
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
      try (ArchiveWriter archive = new ArchiveWriter(place, wanted, layers, journal)) {
        if (!archive.manifest().done().equals(before.done())) {
          throw new BadInputException(
              "Another run has just changed "
                  + Storage.display(place.path())
                  + ". Run this command again.");
        }
        selection.failures().forEach(failure -> fail(archive, failure, List.of()));
        BlockTask.Shared shared =
            new BlockTask.Shared(
                storage, place.path(), schema(before, scenes), settings.recipe(), layers, Map.of());
        journal.stage("cut patches", () -> cutInRounds(selection, pieces, shared, archive));
        archive.finish();
        long archived = archive.manifest().patches();
        if (archived == 0 && Product.dropped(products).containsKey(DropReason.UNLABELLED)) {
          journal.warn(
              "no patch was kept; check that the label layers have classes under the scenes");
        }
        return new PatchResult(
            List.copyOf(products), selection.inputs() - products.size(), archived, time);
      }
    }
  }

  private Site site(Scene scene) {
    Crs crs = grid(scene).crs();
    return new Site(crs, scene.frame().boundsIn(crs));
  }

  /**
   * All files that a run writes have the same columns, since other programs read them by a glob.
   */
  private ArchiveSchema schema(Manifest before, List<Scene> scenes) {
    ArchiveSchema schema = ArchiveSchema.of(before, scenes);
    List<String> added =
        ListUtils.subtract(schema.bands(), ArchiveSchema.of(before, List.of()).bands());
    if (!before.done().isEmpty() && !added.isEmpty()) {
      journal.warn(
          "the archive's earlier files lack the columns %s. landloom reads them as null; other programs need to join the files' columns by name"
              .formatted(String.join(", ", added)));
    }
    return schema;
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
        if (!reference.layer().equals(LabelLayer.NUTS) && before.done().isEmpty()) {
          throw new BadInputException(problem);
        }
        journal.warn(problem);
      }
    }
  }

  /**
   * Products with the same patch ids take turns, each at the places that are left. Returns the
   * rounds.
   */
  private int cutInRounds(
      SceneSelection selection,
      ReferencePieces pieces,
      BlockTask.Shared shared,
      ArchiveWriter archive) {
    for (int round = 0; ; round++) {
      if (selection.isOver(round)) {
        return round;
      }
      List<Scene> scenes = selection.round(round, archive.manifest());
      Map<String, List<Product>> done =
          archive.manifest().done().stream()
              .collect(
                  Collectors.groupingBy(product -> ProductName.patchPrefix(product.productId())));
      Map<String, Set<PatchGrid.Place>> taken = new HashMap<>();
      for (Scene scene : scenes) {
        Optional.ofNullable(done.get(ProductName.patchPrefix(scene.id())))
            .ifPresent(others -> taken.put(scene.id(), places(shared.archive(), others)));
      }
      if (!scenes.isEmpty()) {
        cutAll(scenes, pieces, shared.without(taken), archive);
      }
    }
  }

  private Set<PatchGrid.Place> places(Path archive, List<Product> done) {
    Set<PatchGrid.Place> places = new HashSet<>();
    done.stream()
        .flatMap(product -> product.patchTable().stream())
        .forEach(
            table ->
                ParquetInput.forEach(
                    storage,
                    new Path(archive, table),
                    List.of("x", "y"),
                    row ->
                        places.add(
                            new PatchGrid.Place(row.getInteger("x", 0), row.getInteger("y", 0)))));
    return places;
  }

  private void cutAll(
      List<Scene> scenes, ReferencePieces pieces, BlockTask.Shared shared, ArchiveWriter archive) {
    long total = scenes.stream().mapToLong(scene -> grid(scene).places()).sum();
    journal.note(
        "cutting " + Text.count(total, "patch") + " from " + Text.count(scenes.size(), "product"));
    long budget = settings.labels().broadcastBudget();
    try (LiveCount count = new LiveCount(spark, journal.progress(total, "patches"))) {
      LongAccumulator counter = count.counter();
      for (List<Scene> batch : pieces.batches(scenes, this::site, budget, MAX_SCENES_PER_BATCH)) {
        cutBatch(
            batch,
            pieces,
            budget,
            (block, cover) -> new BlockTask(shared, block, cover, () -> counter.add(1)).run(),
            archive);
      }
    }
  }

  private void cutBatch(
      List<Scene> batch,
      ReferencePieces pieces,
      long budget,
      Function2<PlaceBlock, Cover, List<BlockResult>> cut,
      ArchiveWriter archive) {
    List<PlaceBlock> blocks = new ArrayList<>();
    for (Scene scene : batch) {
      blocks.addAll(PlaceBlock.strips(grid(scene), scene));
    }
    Map<String, Long> due =
        blocks.stream()
            .flatMap(block -> block.scenes().stream())
            .collect(Collectors.groupingBy(Scene::id, Collectors.counting()));
    Map<String, SortedMap<Integer, BlockResult>> arrived = new HashMap<>();
    // Millions of fields under one scene are taken a strip at a time.
    boolean fits = pieces.bytesUnder(batch.stream().map(this::site).toList()) <= budget;
    for (List<PlaceBlock> some : ListUtils.partition(blocks, fits ? blocks.size() : 1)) {
      TaskResults.each(
          BlockJoin.map(
              spark,
              context.parallelize(
                  some.stream().map(block -> new Block<>(block.site(), block)).toList(),
                  some.size()),
              pieces,
              fits ? batch.stream().map(this::site).toList() : List.of(some.get(0).site()),
              cut),
          Iterator::next,
          (number, results) -> {
            for (int i = 0; i < results.size(); i++) {
              Scene scene = some.get(number).scenes().get(i);
              SortedMap<Integer, BlockResult> own =
                  arrived.computeIfAbsent(scene.id(), id -> new TreeMap<>());
              own.put(some.get(number).window().row(), results.get(i));
              if (own.size() == requireNonNull(due.get(scene.id()))) {
                commit(archive, scene, own.values());
                arrived.remove(scene.id());
              }
            }
          });
    }
  }

  private PatchGrid grid(Scene scene) {
    return grids.computeIfAbsent(scene, unused -> GridChoice.of(scene, settings.recipe()));
  }

  private void commit(ArchiveWriter archive, Scene scene, Collection<BlockResult> blocks) {
    blocks.forEach(block -> time.add(block.time()));
    List<StoredFile> files = blocks.stream().flatMap(block -> block.files().stream()).toList();
    Optional<String> error =
        blocks.stream().flatMap(block -> Stream.ofNullable(block.error())).findFirst();
    if (error.isPresent()) {
      fail(archive, Product.failed(scene.id(), scene.location(), scene, error.get()), files);
      return;
    }
    SortedMap<DropReason, Long> dropped = new TreeMap<>();
    blocks.forEach(
        block ->
            block.dropped().forEach((reason, count) -> dropped.merge(reason, count, Long::sum)));
    List<Patch> patches = blocks.stream().flatMap(block -> block.patches().stream()).toList();
    String prefix = ProductName.patchPrefix(scene.id());
    if (patches.isEmpty()
        && archive.manifest().done().stream()
            .anyMatch(done -> ProductName.patchPrefix(done.productId()).equals(prefix))) {
      return;
    }
    products.add(
        archive.add(
            scene, editions.get(scene.location()), grid(scene).crs(), patches, dropped, files));
    checkValues(scene, patches);
    journal.note(scene.id() + ": kept " + Text.count(patches.size(), "patch"));
  }

  private void checkValues(Scene scene, List<Patch> patches) {
    Band band = scene.bands().get(0);
    double resolution = settings.recipe().placementOrOwn().resolution();
    double finest =
        resolution > 0
            ? resolution
            : scene.bands().stream().mapToDouble(Band::metres).min().orElseThrow();
    boolean warped = !grid(scene).crs().equals(scene.frame().crs());
    if (warped) {
      journal.note(
          "%s was brought from %s to %s"
              .formatted(scene.id(), scene.frame().crs(), grid(scene).crs()));
    }
    SecondResampling.note(storage, band, grid(scene).pixels(finest)).ifPresent(journal::note);
    double stored =
        warped ? scene.frame().pixelOnGround().height() : scene.frame().grid().cellWidth();
    if (stored >= 2 * finest) {
      journal.warn(
          "%s has pixels of %s m, which were repeated to fill those of %s m"
              .formatted(scene.id(), Text.fixed(stored, 0), Text.fixed(finest, 0)));
    }
    if (band.type().isSpectral()) {
      double brightest =
          patches.stream()
              .mapToDouble(patch -> requireNonNull(patch.statistics().get(band.name())).max())
              .max()
              .orElse(0);
      double darkest =
          patches.stream()
              .flatMap(patch -> patch.statistics().entrySet().stream())
              .filter(own -> BandNames.isSpectral(own.getKey()) && own.getValue().valid() > 0)
              .mapToDouble(own -> own.getValue().min())
              .min()
              .orElse(Double.NaN);
      ScaleCheck.ofRange(scene, band, brightest)
          .or(() -> ScaleCheck.ofOffset(scene, band, settings.override(), darkest))
          .ifPresent(journal::warn);
    }
  }

  private void fail(ArchiveWriter archive, Product failure, List<StoredFile> files) {
    archive.fail(failure, files);
    products.add(failure);
    journal.warn(failure.productId() + " failed; the cause follows at the end");
  }
}
