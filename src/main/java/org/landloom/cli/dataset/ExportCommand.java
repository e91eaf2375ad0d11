package org.landloom.cli.dataset;

import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.ExitCode;
import org.landloom.cli.command.Invocation;
import org.landloom.cli.command.OverwriteFlag;
import org.landloom.cli.command.Summary;
import org.landloom.dataset.archive.Archive;
import org.landloom.dataset.archive.SplitRule;
import org.landloom.dataset.export.ExportJob;
import org.landloom.dataset.export.ExportSettings;
import org.landloom.run.Text;
import org.landloom.sql.LandloomExtensions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "export",
    description = "Write an archive in a form that training code or a database opens.",
    footer =
        "%nExample:%n  landloom export archive --format geotiff --bands B04,B03,B02,B08 --renumber"
            + " --out chips")
public final class ExportCommand extends BaseCommand {
  @Parameters(paramLabel = "ARCHIVE", description = "The archive.")
  String path = "";

  @Option(
      names = "--format",
      descriptionKey = "export.format",
      paramLabel = "FORMAT",
      order = 1,
      description =
          "geotiff, parquet, webdataset, lmdb, bigearthnet-v1, bigearthnet-v2 or postgis.")
  @Nullable String format;

  @Option(
      names = "--where",
      descriptionKey = "export.where",
      paramLabel = "SQL",
      order = 2,
      description = "Take only patches that meet this condition on the view patches.")
  @Nullable String where;

  @Option(
      names = "--one-per-place",
      descriptionKey = "export.one-per-place",
      order = 3,
      description = "Where tiles of one pass overlap, take only one tile's patches.")
  boolean onePerPlace;

  @Option(
      names = "--per-class",
      descriptionKey = "export.per-class",
      paramLabel = "N",
      order = 4,
      description = "Take at most this many patches of each main class in each split.")
  @Nullable String perClass;

  @Option(
      names = "--raw",
      descriptionKey = "export.raw",
      order = 5,
      description = "Keep the stored values, with their offset.")
  boolean raw;

  @Option(
      names = "--extract",
      descriptionKey = "export.extract",
      order = 6,
      description = "Unpack the zip shards into the layout that torchgeo opens.")
  boolean extract;

  @Option(
      names = "--bands",
      descriptionKey = "export.bands",
      paramLabel = "B04,B03,...",
      order = 7,
      description = "The bands to take, in this order; for geotiff, parquet and webdataset.")
  @Nullable String bands;

  @Option(
      names = "--layer",
      descriptionKey = "export.layer",
      paramLabel = "NAME",
      order = 8,
      description = "The label layer for the masks and for --per-class; else the first.")
  @Nullable String layer;

  @Option(
      names = "--renumber",
      descriptionKey = "export.renumber",
      order = 9,
      description = "Number the classes of the masks from 0.")
  boolean renumber;

  @Option(
      names = "--ignore-index",
      descriptionKey = "export.ignore-index",
      paramLabel = "N",
      order = 10,
      description =
          "The value of unlabelled pixels in masks; else 255, or 65535 if a class has 255 or more.")
  @Nullable String ignoreIndex;

  @Option(
      names = "--out",
      descriptionKey = "export.out",
      paramLabel = "DIR|URL",
      order = 80,
      description = "A new folder, an export to resume, or postgresql://user@host/database.")
  @Nullable String out;

  @Mixin @Nullable OverwriteFlag overwrite;

  @Override
  protected int run(Invocation invocation) {
    return export(invocation, path, false);
  }

  /** Exports an archive; with {@code renew}, in place of an export of other patches. */
  public static int export(Invocation invocation, String path, boolean renew) {
    ExportSettings settings = ExportSettings.from(invocation.settings());
    ExportJob.Target target = ExportJob.Target.from(invocation.settings(), renew);
    Archive archive = invocation.archive(path);
    SparkSession spark = invocation.spark();
    if (settings.where() != null) {
      // The condition may use all that a query can.
      spark = LandloomExtensions.register(spark.newSession());
      archive.register(spark);
    }
    ExportJob.Result result =
        new ExportJob(spark, archive, settings, target, invocation.journal()).run();
    long patches = result.patches().values().stream().mapToLong(Long::longValue).sum();
    long hidden = settings.format().hidesFlagged() ? result.flagged() : 0;
    Summary summary = new Summary().count("Patches", patches + hidden);
    long assigned = 0;
    for (String split : SplitRule.NAMES) {
      summary.count("  " + split, result.patches().getOrDefault(split, 0L));
      assigned += result.patches().getOrDefault(split, 0L);
    }
    invocation.summarise(
        summary
            .count("  on a border between splits", patches - assigned)
            .countIfAny("  flagged, in the second table", hidden)
            .countIfAny("Flagged, in the second table", result.flagged() - hidden)
            .countIfAny("Left out by reBEN's rules", result.leftOut())
            .count("Shards", result.shards())
            .countIfAny("  from an earlier run", result.resumed()));
    result.notes().forEach(invocation.console().out()::println);
    if (patches > assigned) {
      invocation
          .console()
          .out()
          .println(
              "Patches without a split, which no loader of a split sees: %s. Leave them out with --where \"split IS NOT NULL\"."
                  .formatted(Text.count(patches - assigned)));
    }
    return ExitCode.DONE;
  }
}
