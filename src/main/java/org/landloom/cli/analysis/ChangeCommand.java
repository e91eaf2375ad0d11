package org.landloom.cli.analysis;

import org.jspecify.annotations.Nullable;
import org.landloom.analysis.change.ChangeJob;
import org.landloom.analysis.change.ChangeSettings;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.ExitCode;
import org.landloom.cli.command.Invocation;
import org.landloom.cli.command.OverwriteFlag;
import org.landloom.cli.command.Summary;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "change",
    description = "Classify land cover on each date, and map and count what changed.",
    footer = "%nExample:%n  landloom change --input landsat/ --zones nuts.gpkg --out change")
public final class ChangeCommand extends BaseCommand {
  @Mixin @Nullable SceneFlags scenes;

  @Option(
      names = "--compare",
      descriptionKey = "change.compare",
      paramLabel = "consecutive|first-last",
      order = 2,
      description = "Which dates to compare; by default consecutive ones.")
  @Nullable String compare;

  @Mixin @Nullable ZoneFlags zones;

  @Option(
      names = "--ppm",
      descriptionKey = "change.ppm",
      order = 79,
      description = "Write the maps as PPM too.")
  boolean ppm;

  @Option(
      names = "--out",
      descriptionKey = "change.out",
      paramLabel = "DIR",
      order = 80,
      description = "The folder to write.")
  @Nullable String out;

  @Mixin @Nullable OverwriteFlag overwrite;

  @Override
  protected int run(Invocation invocation) {
    ChangeJob.Result result =
        ChangeJob.run(
            invocation::spark,
            invocation.storage(),
            ChangeSettings.from(invocation.settings()),
            invocation.journal());
    invocation.summarise(
        new Summary()
            .count("Scenes", result.scenes())
            .count("Dates", result.dates())
            .count("Comparisons", result.pairs())
            .count("Hectares compared", Math.round(result.comparedHectares()))
            .count("Hectares changed", Math.round(result.changedHectares())));
    return ExitCode.DONE;
  }
}
