package org.landloom.cli.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.landloom.analysis.phenology.fit.Parameter;
import org.landloom.analysis.phenology.fit.Season;
import org.landloom.analysis.phenology.summary.PlotJob;
import org.landloom.analysis.phenology.summary.PlotSettings;
import org.landloom.analysis.phenology.summary.Score;
import org.landloom.analysis.phenology.summary.SummaryJob;
import org.landloom.analysis.phenology.summary.SummarySettings;
import org.landloom.analysis.phenology.summary.ValidationJob;
import org.landloom.analysis.phenology.summary.ValidationSettings;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.ExitCode;
import org.landloom.cli.command.Invocation;
import org.landloom.cli.command.OverwriteFlag;
import org.landloom.cli.command.Summary;
import org.landloom.run.BadInputException;
import org.landloom.run.TextTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands below {@code phenology}. */
final class AnalysisCommands {
  private AnalysisCommands() {}

  /** The flags of all that read finished runs. */
  static final class RunFlags {
    @Option(
        names = "--season",
        descriptionKey = "analysis.season",
        paramLabel = "N",
        order = 20,
        description = "Which of a year's seasons; by default the first.")
    @Nullable String season;

    @Option(
        names = "--out",
        descriptionKey = "analysis.out",
        paramLabel = "DIR",
        order = 80,
        description = "The folder to write.")
    @Nullable String out;

    @Mixin @Nullable OverwriteFlag overwrite;
  }

  /** What {@code summarize} and {@code compare} share. */
  abstract static class OverTheYears extends BaseCommand {
    @Option(
        names = "--parameters",
        descriptionKey = "analysis.parameters",
        paramLabel = "NAME,...",
        order = 1,
        description = "By default start,end,length,peak,amplitude.")
    @Nullable String parameters;

    @Mixin @Nullable ZoneFlags zones;
    @Mixin @Nullable RunFlags flags;

    static int summarise(Invocation invocation, List<String> runs) {
      SummaryJob.Result result =
          SummaryJob.run(
              invocation::spark,
              invocation.storage(),
              runs,
              SummarySettings.from(invocation.settings()),
              invocation.journal());
      Summary summary =
          new Summary()
              .count("Years", result.years())
              .count("Pixels with a season", result.pixels());
      result
          .means()
          .forEach(
              mean ->
                  summary.text(
                      (runs.size() == 1 ? "Mean " : "Mean difference in ")
                          + mean.parameter().label(),
                      mean.parameter().format(mean.value(), 0)));
      invocation.summarise(summary);
      return ExitCode.DONE;
    }
  }

  @Command(
      name = "summarize",
      description = "Map each pixel's mean, standard deviation and trend over the years.",
      footer = "%nExample:%n  landloom phenology summarize seasons --zones nuts.gpkg --out summary")
  static final class Summarize extends OverTheYears {
    @Parameters(paramLabel = "RUN", description = "The folder that phenology wrote.")
    String run = "";

    @Override
    protected int run(Invocation invocation) {
      return summarise(invocation, List.of(run));
    }
  }

  @Command(
      name = "compare",
      description =
          "Map each pixel's mean difference between two runs: the second minus the first.",
      footer = "%nExample:%n  landloom phenology compare seasons-ndvi seasons-evi --out difference")
  static final class Compare extends OverTheYears {
    @Parameters(paramLabel = "RUN", arity = "2", description = "Two folders that phenology wrote.")
    List<String> runs = new ArrayList<>();

    @Override
    protected int run(Invocation invocation) {
      if (runs.size() != 2) {
        throw new BadInputException("compare takes two runs, not " + runs.size() + ".");
      }
      return summarise(invocation, runs);
    }
  }

  @Command(
      name = "validate",
      description = "Compare runs with observations on the ground.",
      footer =
          "%nExample:%n  landloom phenology validate seasons --observations npn.csv --phenophases"
              + " Leaves --out check")
  static final class Validate extends BaseCommand {
    @Parameters(paramLabel = "RUN", arity = "1..*", description = "Folders that phenology wrote.")
    List<String> runs = new ArrayList<>();

    @Option(
        names = "--observations",
        descriptionKey = "analysis.observations",
        arity = "1..*",
        paramLabel = "CSV",
        order = 1,
        description = "USA-NPN exports, or tables with longitude,latitude,year,day.")
    List<String> observations = new ArrayList<>();

    @Option(
        names = "--species",
        descriptionKey = "analysis.species",
        paramLabel = "NAME,...",
        order = 2,
        description = "Common or scientific names, or ids; by default all.")
    @Nullable String species;

    @Option(
        names = "--phenophases",
        descriptionKey = "analysis.phenophases",
        paramLabel = "NAME,...",
        order = 3,
        description = "Descriptions or ids; by default all.")
    @Nullable String phenophases;

    @Option(
        names = "--parameter",
        descriptionKey = "analysis.parameters",
        paramLabel = "start|mid|end",
        order = 4,
        description = "What the observations stand for; by default the start.")
    @Nullable String parameter;

    @Option(
        names = "--first-day",
        descriptionKey = "analysis.first-day",
        paramLabel = "DAY",
        order = 5,
        description = "Leave out observations before this day of the year.")
    @Nullable String firstDay;

    @Option(
        names = "--last-day",
        descriptionKey = "analysis.last-day",
        paramLabel = "DAY",
        order = 6,
        description = "And after this one; by default 270.")
    @Nullable String lastDay;

    @Mixin @Nullable RunFlags flags;

    @Override
    protected int run(Invocation invocation) {
      TextTable table = TextTable.headed(Score.COLUMNS);
      ValidationJob.run(
              invocation::spark,
              invocation.storage(),
              runs,
              ValidationSettings.from(invocation.settings()),
              invocation.journal())
          .forEach(score -> table.row(score.cells()));
      invocation.console().out().print(table);
      return ExitCode.DONE;
    }
  }

  @Command(
      name = "plot",
      description = "Draw one place's samples, the three fitted curves and their seasons.",
      footer = "%nExample:%n  landloom phenology plot --input ndvi/ --at 13.4,52.5 --out place.png")
  static final class Plot extends BaseCommand {
    @Mixin @Nullable SceneFlags scenes;

    @Option(
        names = "--at",
        descriptionKey = "plot.at",
        paramLabel = "LON,LAT",
        order = 2,
        description = "The place, in rasters.")
    @Nullable String at;

    @Option(
        names = "--series",
        descriptionKey = "plot.series",
        paramLabel = "NAME",
        order = 2,
        description = "The series, in a file with several.")
    @Nullable String series;

    @Mixin @Nullable FitFlags fit;

    @Option(
        names = "--out",
        descriptionKey = "plot.out",
        paramLabel = "FILE.png",
        order = 80,
        description = "The picture to write.")
    @Nullable String out;

    @Mixin @Nullable OverwriteFlag overwrite;

    @Override
    protected int run(Invocation invocation) {
      TextTable table =
          TextTable.headed(List.of("method", "year", "start", "end", "peak", "rmse", "reason"));
      for (PlotJob.Found found :
          PlotJob.run(
              invocation::spark,
              invocation.storage(),
              PlotSettings.from(invocation.settings()),
              invocation.journal())) {
        for (Season season : found.seasons()) {
          Function<Parameter, String> cell =
              parameter -> parameter.format(season.get(parameter), 0);
          table.row(
              found.method().label(),
              Integer.toString(season.year()),
              cell.apply(Parameter.START),
              cell.apply(Parameter.END),
              cell.apply(Parameter.PEAK),
              cell.apply(Parameter.RMSE),
              season.isFound() ? "" : season.reason().label());
        }
      }
      invocation.console().out().print(table);
      return ExitCode.DONE;
    }
  }
}
