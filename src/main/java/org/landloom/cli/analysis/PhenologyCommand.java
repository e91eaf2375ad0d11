package org.landloom.cli.analysis;

import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.analysis.phenology.Census;
import org.landloom.analysis.phenology.RunSettings;
import org.landloom.analysis.phenology.fit.Reason;
import org.landloom.analysis.phenology.image.ImageJob;
import org.landloom.analysis.phenology.series.SeriesFiles;
import org.landloom.analysis.phenology.series.SeriesJob;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.ExitCode;
import org.landloom.cli.command.Invocation;
import org.landloom.cli.command.OverwriteFlag;
import org.landloom.cli.command.Summary;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "phenology",
    description = "Find the growing seasons in images or in series, by TIMESAT's methods.",
    synopsisSubcommandLabel = "[COMMAND]",
    footer =
        "%nExamples:%n  landloom phenology --input ndvi/ --method dl --out seasons%n  landloom"
            + " phenology --input sites.csv --scale 0.0001 --seasons auto --out seasons",
    subcommands = {
      AnalysisCommands.Summarize.class,
      AnalysisCommands.Compare.class,
      AnalysisCommands.Validate.class,
      AnalysisCommands.Plot.class
    })
public final class PhenologyCommand extends BaseCommand {
  @Mixin @Nullable SceneFlags scenes;

  @Option(
      names = "--method",
      descriptionKey = "phenology.method",
      paramLabel = "sg|ag|dl|none",
      order = 2,
      description =
          "Savitzky-Golay (the default), asymmetric Gaussian, double logistic, or no fit.")
  @Nullable String method;

  @Mixin @Nullable FitFlags fit;

  @Option(
      names = "--tpa",
      descriptionKey = "phenology.tpa",
      order = 79,
      description = "For series: write TIMESAT's .tpa file too.")
  boolean tpa;

  @Option(
      names = "--out",
      descriptionKey = "phenology.out",
      paramLabel = "DIR",
      order = 80,
      description = "The folder to write.")
  @Nullable String out;

  @Mixin @Nullable OverwriteFlag overwrite;

  @Override
  protected int run(Invocation invocation) {
    RunSettings settings = RunSettings.from(invocation.settings());
    List<Path> series = SeriesFiles.among(invocation.storage(), settings);
    Summary summary = new Summary();
    Census census;
    if (series.isEmpty()) {
      ImageJob.Result result =
          ImageJob.run(invocation::spark, invocation.storage(), settings, invocation.journal());
      summary
          .count("Dates", result.dates())
          .count("Tiles", result.tiles())
          .countIfAny("  from an earlier run", result.earlierTiles())
          .count("Rasters", result.rasters());
      census = result.census();
    } else {
      SeriesJob.Result result =
          SeriesJob.run(
              invocation::spark, invocation.storage(), series, settings, invocation.journal());
      summary.count("Series", result.series());
      census = result.census();
    }
    List<Reason> failures =
        Stream.of(Reason.values()).filter(reason -> reason != Reason.OK).toList();
    summary
        .count("Seasons", census.of(Reason.OK))
        .countIfAny("Years without one", failures.stream().mapToLong(census::of).sum());
    failures.forEach(reason -> summary.countIfAny("  " + reason.label(), census.of(reason)));
    if (census.of(Reason.OK) == 0) {
      invocation
          .journal()
          .warn("no season was found; docs/phenology.md explains the reasons below");
    }
    invocation.summarise(summary);
    return ExitCode.DONE;
  }
}
