package org.landloom.cli.dataset;

import org.jspecify.annotations.Nullable;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.ExitCode;
import org.landloom.cli.command.Invocation;
import org.landloom.cli.command.OverwriteFlag;
import org.landloom.cli.command.Summary;
import org.landloom.label.files.LabelFileSettings;
import org.landloom.label.files.LabelJob;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "label",
    description = "Label footprints with the classes and area shares under them.",
    footer =
        "%nExample:%n  landloom label --footprints plots.csv --corine clc.gpkg --out labels.jsonl")
public final class LabelCommand extends BaseCommand {
  @Option(
      names = "--footprints",
      descriptionKey = "footprints.path",
      paramLabel = "FILE",
      order = 1,
      description = "A CSV with id,epsg,ulx,uly,lrx,lry, or any file of polygons, lines or points.")
  @Nullable String footprints;

  @Mixin @Nullable LabelFlags labels;

  @Option(
      names = "--out",
      descriptionKey = "labels.out",
      paramLabel = "PATH",
      order = 80,
      description = "A .jsonl or .csv file, or else a folder of Parquet files.")
  @Nullable String out;

  @Mixin @Nullable OverwriteFlag overwrite;

  @Override
  protected int run(Invocation invocation) {
    LabelFileSettings request = LabelFileSettings.from(invocation.settings());
    LabelJob.Result result = LabelJob.run(invocation.spark(), request, invocation.journal());
    long footprints = result.counts().footprints();
    Summary summary = new Summary().count("Footprints", footprints);
    for (int layer = 0; layer < result.layers().size(); layer++) {
      long covered = result.counts().covered().get(layer);
      String by = result.layers().size() == 1 ? "" : " by " + result.layers().get(layer);
      summary.count("  labelled" + by, covered).count("  not covered" + by, footprints - covered);
    }
    invocation.summarise(summary);
    return ExitCode.DONE;
  }
}
