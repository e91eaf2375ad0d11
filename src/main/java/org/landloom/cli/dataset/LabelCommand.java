package org.landloom.cli.dataset;

import java.util.ArrayList;
import java.util.List;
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
    description = "Label footprints with the classes and area shares of the polygons under them.",
    footer =
        "%nExample:%n  landloom label --footprints plots.csv --corine clc.gpkg --out labels.jsonl")
public final class LabelCommand extends BaseCommand {
  @Option(
      names = "--footprints",
      descriptionKey = "footprints.path",
      paramLabel = "FILE",
      order = 1,
      description = "A CSV with id,epsg,ulx,uly,lrx,lry, or any polygon file.")
  @Nullable String footprints;

  @Mixin @Nullable LabelFlags labels;

  @Option(
      names = "--polygons",
      descriptionKey = "polygons.path",
      paramLabel = "FILE",
      order = 20,
      description = "Any other polygons with classes.")
  @Nullable String polygons;

  @Option(
      names = "--polygons-field",
      descriptionKey = "polygons.field",
      paramLabel = "NAME",
      order = 21,
      description = "Their class field.")
  @Nullable String field;

  @Option(
      names = "--legend",
      descriptionKey = "labels.legend",
      paramLabel = "LEGEND",
      order = 19,
      description = "A built-in legend, such as worldcover, whose names become their labels.")
  List<String> legends = new ArrayList<>();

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
    invocation.summarise(
        new Summary()
            .count("Footprints", result.footprints())
            .count("  labelled", result.labelled())
            .count("  not covered", result.footprints() - result.labelled()));
    return ExitCode.DONE;
  }
}
