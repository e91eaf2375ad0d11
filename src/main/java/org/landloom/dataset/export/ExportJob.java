package org.landloom.dataset.export;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.LongAccumulator;
import org.landloom.dataset.archive.Archive;
import org.landloom.dataset.archive.SplitRule;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.LiveCount;
import org.landloom.run.Settings;
import org.landloom.run.TaskResults;
import org.landloom.run.Text;
import org.landloom.scene.Band;
import org.landloom.storage.Checksum;
import org.landloom.storage.Json;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.Storage;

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
      String format = settings.text("export.format", "--format");
      Target target =
          new Target(
              settings.text("export.out", "--out"),
              settings.flag("overwrite"),
              renew,
              settings.flag("export.extract"));
      if (target.extract && !format.toLowerCase(Locale.ROOT).startsWith("bigearthnet")) {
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
    if (context.settings().format().equals("postgis")) {
      PostGis layout = new PostGis(context, new Database(target.out()));
      Shards shards = select(layout);
      layout.prepare(archive.manifest());
      journal.stage("load", () -> write(layout, shards, (shard, receipt) -> {}));
      checkContent();
      layout.finish(DataCard.of(archive, context.settings(), tally()));
      return result(0);
    }
    Path out = archive.storage().path(target.out());
    FolderLayout layout = layout(out);
    Shards shards = select(layout);
    String plan =
        Checksum.ofText(
            Json.line(List.of(context.settings(), archive.split(), archive.manifest().files())));
    try (ExportFolder folder =
        new ExportFolder(
            new OutputPlace(
                archive.storage(),
                out,
                target.overwrite()
                    || (target.renew() && ExportFolder.holdsAnother(archive.storage(), out, plan))),
            plan,
            journal)) {
      for (int i = 0; i < shards.list().size(); i++) {
        int position = i;
        String name = shards.list().get(i).name();
        folder
            .receipt(name)
            .filter(
                receipt -> receipt.listings().isEmpty() || layout.holds(archive.storage(), name))
            .ifPresent(receipt -> keep(position, receipt));
      }
      int resumed = filled();
      journal.stage("write shards", () -> write(layout, shards, folder::record));
      checkContent();
      if (target.extract()) {
        journal.stage("extract", () -> Extraction.run(spark, archive.storage(), out, journal));
      }
      return journal.stage(
          "write metadata",
          () -> {
            layout.finish(folder.listings(shards.list()));
            folder.finish(DataCard.of(archive, context.settings(), tally()));
            return result(resumed);
          });
    }
  }

  private FolderLayout layout(Path out) {
    String format = context.settings().format();
    if (format.equals("bigearthnet-v2") && archive.manifest().reference("corine").isEmpty()) {
      throw new BadInputException(
          Storage.display(archive.root())
              + " has no reference maps, which bigearthnet-v2 needs. Make it with --corine.");
    }
    FolderLayout layout =
        switch (format) {
          case "bigearthnet-v1" -> new BigEarthNetV1(context, out);
          case "bigearthnet-v2" -> new BigEarthNetV2(context, out);
          case "lmdb" -> new Lmdb(context, out);
          default -> new WebDataset(context, out);
        };
    long bands =
        archive.manifest().done().stream()
            .mapToLong(
                product ->
                    requireNonNull(product.source()).bands().keySet().stream()
                        .filter(Band::isSpectral)
                        .filter(layout::needs)
                        .count())
            .min()
            .orElse(BIGEARTHNET_BANDS);
    if (!layout.shuffles() && bands < BIGEARTHNET_BANDS) {
      journal.warn(
          "a product has only " + bands + " of the 12 bands that loaders of BigEarthNet expect");
    }
    return layout;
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

  private Shards select(ExportLayout layout) {
    if (context.settings().perClass() > 0 && archive.manifest().reference("corine").isEmpty()) {
      throw new BadInputException(
          Storage.display(archive.root())
              + " has no labels, which --per-class needs. Make it with --corine.");
    }
    Shards shards =
        journal.stage("select patches", () -> new Shards(spark, archive, context, layout));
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
    Result before = result(0);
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
    receipts.put(position, new Receipt(List.of(), receipt.leftOut(), receipt.tally()));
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

  private Result result(int resumed) {
    return new Result(
        tally().patches(),
        receipts.values().stream().mapToLong(Receipt::leftOut).sum(),
        filled(),
        resumed);
  }
}
