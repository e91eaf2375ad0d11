package org.landloom.dataset.export;

import java.util.List;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.LongAccumulator;
import org.landloom.dataset.archive.Archive;
import org.landloom.dataset.archive.Recipe;
import org.landloom.dataset.archive.SplitRule;
import org.landloom.label.legend.LabelLayer;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.LiveCount;
import org.landloom.run.Settings;
import org.landloom.run.TaskResults;
import org.landloom.run.Text;
import org.landloom.scene.sensor.BandNames;
import org.landloom.scene.sensor.Sensor;
import org.landloom.storage.Checksum;
import org.landloom.storage.Json;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.Storage;
import org.landloom.storage.result.Plan;
import org.landloom.storage.result.ResultFolder;

/** Exports the selected patches of an archive, a shard to a task. */
public final class ExportJob {
  private static final int BIGEARTHNET_BANDS = 12;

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
      ExportFormat format = ExportSettings.from(settings).format();
      Target target =
          new Target(
              settings.text("export.out", "--out"),
              settings.flag("overwrite"),
              renew,
              settings.flag("export.extract"));
      if (target.extract && !format.hasZips()) {
        throw settings.wrong("export.extract", "false for a format without zip shards");
      }
      return target;
    }
  }

  /**
   * What was exported.
   *
   * @param patches by split
   * @param leftOut the selected patches that the format's own rules left out
   * @param resumed the shards that an earlier run had finished
   */
  public record Result(SortedMap<String, Long> patches, long leftOut, int shards, int resumed) {}

  private final SparkSession spark;
  private final Archive archive;
  private final ExportContext context;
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
    this.context = ExportContext.of(archive, settings);
    this.target = target;
    this.journal = journal;
  }

  /** Runs the job. */
  public Result run() {
    return switch (context.settings().format()) {
      case BIGEARTHNET_V1 -> toFolder((out, work) -> new BigEarthNetV1(context, out));
      case BIGEARTHNET_V2 -> toFolder((out, work) -> new BigEarthNetV2(context, out));
      case LMDB -> toFolder((out, work) -> new Lmdb(context, out, work));
      case WEBDATASET -> toFolder((out, work) -> new WebDataset(context, out));
      case POSTGIS -> toDatabase();
    };
  }

  private Result toDatabase() {
    PostGis layout = new PostGis(context, new Database(target.out()));
    Shards shards = select();
    layout.prepare(archive.manifest(), archive.schema());
    journal.stage("load", () -> write(layout, shards, (shard, receipt) -> {}));
    checkContent();
    layout.finish(DataCard.of(archive, context.settings(), tally()));
    return result();
  }

  /**
   * Exports in a layout, which is made from the folders for its files and for its unfinished work.
   */
  private Result toFolder(BiFunction<Path, Path, FolderLayout> layouts) {
    checkArchive();
    Storage storage = archive.storage();
    OutputPlace asked = new OutputPlace(storage, storage.path(target.out()), target.overwrite());
    String id =
        Checksum.ofText(
            Json.line(List.of(context.settings(), archive.split(), archive.manifest().files())));
    Plan plan =
        new Plan(new TreeMap<>(Recipe.flatten("export", context.settings())), id.substring(0, 16));
    OutputPlace place =
        asked.permitting(
            ExportFolder.repeatsFirstRelease(asked, id)
                || (target.renew() && ResultFolder.holdsAnother(asked, ExportFolder.KIND, plan)));
    Shards shards = select();
    Result result =
        ResultFolder.run(
            place,
            ExportFolder.KIND,
            plan,
            journal,
            folder -> {
              ExportFolder own = ExportFolder.of(folder, place.path());
              return fill(own, layouts.apply(own.target(), folder.work().path()), shards);
            });
    if (target.extract() && context.settings().format() == ExportFormat.BIGEARTHNET_V2) {
      // It is never ours to remove, since users put their own radar there.
      Path radar = new Path(place.path(), BigEarthNetV2.RADAR);
      storage.attempt("write", radar, system -> system.mkdirs(radar));
    }
    return result;
  }

  private Result fill(ExportFolder folder, FolderLayout layout, Shards shards) {
    Storage storage = archive.storage();
    for (int i = 0; i < shards.list().size(); i++) {
      int position = i;
      String name = shards.list().get(i).name();
      folder
          .receipt(name)
          .filter(
              receipt ->
                  receipt.listings().isEmpty() || layout.holds(storage, name, receipt.bytes()))
          .ifPresent(receipt -> keep(position, receipt));
    }
    resumed = filled();
    journal.stage(
        "write shards",
        () ->
            write(
                layout,
                shards,
                (shard, receipt) ->
                    folder.record(
                        shard,
                        new Receipt(
                            receipt.listings(),
                            receipt.leftOut(),
                            receipt.tally(),
                            storage
                                .status(layout.file(shard))
                                .map(FileStatus::getLen)
                                .orElse(0L)))));
    checkContent();
    if (target.extract()) {
      journal.stage("extract", () -> Extraction.run(spark, storage, folder.target(), journal));
    }
    journal.step(
        "write metadata",
        () -> {
          layout.finish(folder.listings(shards.list()));
          folder.finish(DataCard.of(archive, context.settings(), tally()));
        });
    return result();
  }

  private void checkArchive() {
    ExportFormat format = context.settings().format();
    if (format == ExportFormat.BIGEARTHNET_V2 && !archive.manifest().has(LabelLayer.CORINE)) {
      throw new BadInputException(
          Storage.display(archive.root())
              + " has no reference maps, which bigearthnet-v2 needs. Make it with --corine.");
    }
    long bands =
        archive.manifest().sources().stream()
            .mapToLong(
                source ->
                    source.bands().keySet().stream()
                        .flatMap(band -> BandNames.column(band).stream())
                        .filter(
                            band ->
                                band.sensor().equals(Sensor.SENTINEL_2)
                                    && band.isSpectral()
                                    && format.needs(band))
                        .count())
            .min()
            .orElse(BIGEARTHNET_BANDS);
    if (format.hasFixedBands() && bands < BIGEARTHNET_BANDS) {
      journal.warn(
          "a product has only " + bands + " of the 12 bands that loaders of BigEarthNet expect");
    }
  }

  private void checkContent() {
    SortedMap<String, Long> patches = tally().patches();
    if (patches.isEmpty()) {
      throw new BadInputException(
          "The rules of %s leave out every selected patch. Select others, or choose another --format."
              .formatted(context.settings().format()));
    }
    SplitRule rule = archive.split();
    if ((rule.validation() > 0 && !patches.containsKey("validation"))
        || (rule.test() > 0 && !patches.containsKey("test"))) {
      journal.warn(
          "the validation or the test split is empty; a small area needs a smaller"
              + " split.block-size");
    }
  }

  private Shards select() {
    if (context.settings().perClass() > 0 && !archive.manifest().has(LabelLayer.CORINE)) {
      throw new BadInputException(
          Storage.display(archive.root())
              + " has no labels, which --per-class needs. Make it with --corine.");
    }
    Shards shards = journal.stage("select patches", () -> new Shards(spark, archive, context));
    if (shards.patches() == 0) {
      throw new BadInputException(
          "No patch of %s is selected, of %s. Try the condition with landloom sql."
              .formatted(
                  Storage.display(archive.root()), Text.count(archive.manifest().patches())));
    }
    return shards;
  }

  /** Writes the shards that have no receipt yet, and returns their number. */
  private int write(ExportLayout layout, Shards shards, BiConsumer<String, Receipt> onWritten) {
    List<String> names = shards.list().stream().map(Shards.Shard::name).toList();
    SortedSet<Integer> needed =
        IntStream.range(0, names.size())
            .boxed()
            .filter(i -> !receipts.containsKey(i))
            .collect(Collectors.toCollection(TreeSet::new));
    Result before = result();
    long left =
        shards.patches()
            - before.leftOut()
            - before.patches().values().stream().mapToLong(Long::longValue).sum();
    try (LiveCount count = new LiveCount(spark, journal.progress(left, "patches"))) {
      LongAccumulator counter = count.counter();
      TaskResults.each(
          shards.samples(needed),
          needed.stream().mapToInt(Integer::intValue),
          samples ->
              Receipt.ofWriting(
                  layout, names.get(TaskContext.getPartitionId()), samples, () -> counter.add(1)),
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
        receipts.values().stream().filter(receipt -> !receipt.tally().patches().isEmpty()).count();
  }

  private Tally tally() {
    Tally tally = Tally.empty();
    receipts.values().forEach(receipt -> tally.add(receipt.tally()));
    return tally;
  }

  private Result result() {
    return new Result(
        tally().patches(),
        receipts.values().stream().mapToLong(Receipt::leftOut).sum(),
        filled(),
        resumed);
  }
}
