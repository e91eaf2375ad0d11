package org.landloom.dataset.export;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.LongAccumulator;
import org.landloom.dataset.archive.Archive;
import org.landloom.dataset.archive.Recipe;
import org.landloom.label.legend.LabelLayer;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.LiveCount;
import org.landloom.run.Settings;
import org.landloom.run.TaskResults;
import org.landloom.run.Text;
import org.landloom.storage.Checksum;
import org.landloom.storage.Json;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.Storage;
import org.landloom.storage.result.Plan;
import org.landloom.storage.result.ResultFolder;

/** Exports the selected patches of an archive, a shard to a task. */
public final class ExportJob {

  /**
   * Where to export to.
   *
   * @param out a folder, or for PostGIS a URL
   * @param renew whether to replace an export of other patches, while one of the same is taken up
   * @param extract whether to unpack zip shards
   */
  public record Target(String out, boolean overwrite, boolean renew, boolean extract) {
    /** Reads and checks the settings. */
    public static Target from(Settings settings, boolean renew) {
      ExportSettings export = ExportSettings.from(settings);
      ExportFormat format = export.format();
      Target target =
          new Target(
              settings.text("export.out", "--out"),
              settings.flag("overwrite"),
              renew,
              settings.flag("export.extract"));
      if (target.extract && !format.hasZips()) {
        throw settings.wrong("export.extract", "false for a format without zip shards");
      } else if (export.bands() != null && (format.hasFixedBands() || !format.hasPixels())) {
        throw new BadInputException(
            "%s has no choice of bands. Leave out --bands, or use --format geotiff, parquet or webdataset."
                .formatted(format));
      } else if ((export.renumber() != null || export.ignoreIndex() != null)
          && format != ExportFormat.GEOTIFF) {
        throw new BadInputException(
            "%s has no masks. Leave out --renumber and --ignore-index, or use --format geotiff."
                .formatted(format));
      }
      return target;
    }
  }

  /**
   * What was exported.
   *
   * @param patches by split, as the format's loaders see them
   * @param flagged the patches in reBEN's second table
   * @param leftOut the selected patches that the format's own rules left out
   * @param resumed the shards that an earlier run had finished
   * @param notes what a loader must know, a sentence or two each
   */
  public record Result(
      SortedMap<String, Long> patches,
      long flagged,
      long leftOut,
      int shards,
      int resumed,
      List<String> notes) {}

  /** The selected patches, and what follows from them. */
  private record Work(ExportContext context, Census census, Shards shards) {}

  private final SparkSession spark;
  private final Archive archive;
  private final ExportSettings settings;
  private final Target target;
  private final Journal journal;

  /** By the shard's position, without their listings. */
  private final SortedMap<Integer, Receipt> receipts = new TreeMap<>();

  private int resumed;

  /** Prepares to run once. */
  public ExportJob(
      SparkSession spark,
      Archive archive,
      ExportSettings settings,
      Target target,
      Journal journal) {
    this.spark = spark;
    this.archive = archive;
    this.settings = settings;
    this.target = target;
    this.journal = journal;
  }

  /** Runs the job. */
  public Result run() {
    if (settings.format() == ExportFormat.BIGEARTHNET_V2
        && !archive.manifest().has(LabelLayer.CORINE)) {
      throw new BadInputException(
          Storage.display(archive.root())
              + " has no reference maps, which bigearthnet-v2 needs. Make it with --corine, or use"
              + " --format geotiff.");
    }
    settings.layerOf(archive);
    Work work = journal.stage("select patches", this::select);
    ExportContext context = work.context;
    new LoaderWarnings(archive, context, journal).ofArchive();
    return switch (settings.format()) {
      case BIGEARTHNET_V1 -> toFolder(work, (out, parts) -> new BigEarthNetV1(context, out));
      case BIGEARTHNET_V2 -> toFolder(work, (out, parts) -> new BigEarthNetV2(context, out));
      case LMDB -> toFolder(work, (out, parts) -> new Lmdb(context, out, parts));
      case WEBDATASET ->
          toFolder(work, (out, parts) -> new WebDataset(context, out, work.census.codes()));
      case GEOTIFF ->
          toFolder(work, (out, parts) -> new GeoTiffPairs(context, out, work.census, forms(work)));
      case PARQUET -> toFolder(work, (out, parts) -> ParquetSplits.of(context, out, forms(work)));
      case POSTGIS -> toDatabase(work);
    };
  }

  private Map<String, ImageForm> forms(Work work) {
    return ImageForm.of(spark, archive, work.context, work.census);
  }

  private Result toDatabase(Work work) {
    PostGis layout = new PostGis(work.context, new Database(target.out()));
    layout.prepare(archive.manifest(), journal);
    journal.stage("load", () -> write(layout, work, (shard, receipt) -> {}));
    DataCard card = card(layout, work);
    layout.finish(card);
    return result(card);
  }

  /**
   * Exports in a layout, which is made from the folders for its files and for its unfinished work.
   */
  private Result toFolder(Work work, BiFunction<Path, Path, FolderLayout> layouts) {
    Storage storage = archive.storage();
    OutputPlace asked = new OutputPlace(storage, storage.path(target.out()), target.overwrite());
    List<Object> sources =
        new ArrayList<>(List.of(settings, archive.split(), archive.manifest().files()));
    Optional.ofNullable(archive.manifest().layers()).ifPresent(sources::add);
    String id = Checksum.ofText(Json.line(sources));
    Plan plan = new Plan(new TreeMap<>(Recipe.flatten("export", settings)), id.substring(0, 16));
    OutputPlace place =
        asked.permitting(
            ExportFolder.repeatsFirstRelease(asked, id)
                || (target.renew() && ResultFolder.holdsAnother(asked, ExportFolder.KIND, plan)));
    Result result =
        ResultFolder.run(
            place,
            ExportFolder.KIND,
            plan,
            journal,
            folder -> {
              ExportFolder own = ExportFolder.of(folder, place.path(), work.context);
              return fill(own, layouts.apply(own.target(), folder.work().path()), work);
            });
    if (target.extract() && settings.format() == ExportFormat.BIGEARTHNET_V2) {
      // It is never ours to remove, since users put their own radar there.
      Path radar = new Path(place.path(), BigEarthNetV2.RADAR);
      storage.attempt("write", radar, system -> system.mkdirs(radar));
    }
    return result;
  }

  private Result fill(ExportFolder folder, FolderLayout layout, Work work) {
    Shards shards = work.shards;
    Storage storage = archive.storage();
    for (int i = 0; i < shards.list().size(); i++) {
      int position = i;
      String name = shards.list().get(i).name();
      folder
          .receipt(name)
          .filter(receipt -> receipt.listings().isEmpty() || layout.holds(name, receipt))
          .ifPresent(receipt -> keep(position, receipt));
    }
    resumed = filled();
    journal.stage("write shards", () -> write(layout, work, folder::record));
    DataCard card = card(layout, work);
    if (target.extract()) {
      journal.stage("extract", () -> Extraction.run(spark, storage, folder.target(), journal));
    }
    journal.step(
        "write metadata",
        () -> {
          layout.finish(folder.listings(shards.list()), card);
          folder.finish(work.context, layout.header(card), card);
        });
    return result(card);
  }

  /** Checks what was written, and describes it. */
  private DataCard card(ExportLayout layout, Work work) {
    Tally tally = tally();
    if (tally.products().isEmpty()) {
      throw new BadInputException(
          "The rules of %s leave out every selected patch. Select others, or choose another --format."
              .formatted(settings.format()));
    }
    new LoaderWarnings(archive, work.context, journal).ofContent(tally);
    return DataCard.of(archive, work.context, tally, layout.notes());
  }

  private Work select() {
    JavaRDD<Row> selected = PatchSelection.of(spark, archive, settings).javaRDD();
    Census census = Census.of(selected);
    if (census.total() == 0) {
      throw new BadInputException(
          "No patch of %s is selected, of %s. Try the condition with landloom sql."
              .formatted(
                  Storage.display(archive.root()), Text.count(archive.manifest().patches())));
    }
    ExportContext context =
        ExportContext.of(
            archive,
            settings,
            BandChoice.of(archive, settings, census.examples().keySet(), journal));
    return new Work(context, census, new Shards(archive, context, selected, census));
  }

  /** Writes the shards that have no receipt yet, and returns their number. */
  private int write(ExportLayout layout, Work work, BiConsumer<String, Receipt> onWritten) {
    Shards shards = work.shards;
    ExportContext context = work.context;
    List<String> names = shards.list().stream().map(Shards.Shard::name).toList();
    SortedSet<Integer> needed =
        IntStream.range(0, names.size())
            .boxed()
            .filter(i -> !receipts.containsKey(i))
            .collect(Collectors.toCollection(TreeSet::new));
    Tally done = tally();
    long hidden = settings.format().hidesFlagged() ? Tally.sum(done.flagged()) : 0;
    long left = work.census.total() - leftOut() - Tally.sum(done.patches()) - hidden;
    try (LiveCount count = new LiveCount(spark, journal.progress(left, "patches"))) {
      LongAccumulator counter = count.counter();
      TaskResults.each(
          shards.samples(needed),
          needed.stream().mapToInt(Integer::intValue),
          samples ->
              Receipt.ofWriting(
                  context,
                  layout,
                  names.get(TaskContext.getPartitionId()),
                  samples,
                  () -> counter.add(1)),
          (position, receipt) -> {
            onWritten.accept(names.get(position), receipt);
            keep(position, receipt);
          });
    }
    return needed.size();
  }

  private void keep(int position, Receipt receipt) {
    receipts.put(position, new Receipt(List.of(), receipt.leftOut(), receipt.tally(), 0));
  }

  private int filled() {
    return (int)
        receipts.values().stream().filter(receipt -> !receipt.tally().products().isEmpty()).count();
  }

  private Tally tally() {
    Tally tally = Tally.empty();
    receipts.values().forEach(receipt -> tally.add(receipt.tally()));
    return tally;
  }

  private long leftOut() {
    return receipts.values().stream().mapToLong(Receipt::leftOut).sum();
  }

  private Result result(DataCard card) {
    List<String> notes =
        new ArrayList<>(settings.format().hasPixels() ? List.of(card.values()) : List.of());
    Optional.ofNullable(card.notes()).ifPresent(notes::addAll);
    return new Result(
        card.patches(), Tally.sum(tally().flagged()), leftOut(), filled(), resumed, notes);
  }
}
