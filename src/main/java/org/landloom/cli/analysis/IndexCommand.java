package org.landloom.cli.analysis;

import org.jspecify.annotations.Nullable;
import org.landloom.analysis.index.IndexJob;
import org.landloom.analysis.index.IndexSettings;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.ExitCode;
import org.landloom.cli.command.Invocation;
import org.landloom.cli.command.OverwriteFlag;
import org.landloom.cli.command.Summary;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "index",
    description = "Write NDVI, EVI or NDWI for each date, from scenes of any sensor.",
    footer = "%nExample:%n  landloom index --input landsat/ --index ndvi --out ndvi")
public final class IndexCommand extends BaseCommand {
  @Mixin @Nullable SceneFlags scenes;

  @Option(
      names = "--index",
      descriptionKey = "index.name",
      paramLabel = "ndvi|evi|ndwi",
      order = 2,
      description = "By default ndvi.")
  @Nullable String index;

  @Option(
      names = "--out",
      descriptionKey = "index.out",
      paramLabel = "DIR",
      order = 80,
      description = "The folder to write.")
  @Nullable String out;

  @Mixin @Nullable OverwriteFlag overwrite;

  @Override
  protected int run(Invocation invocation) {
    IndexJob.Result result =
        IndexJob.run(
            invocation::spark,
            invocation.storage(),
            IndexSettings.from(invocation.settings()),
            invocation.journal());
    invocation.summarise(
        new Summary()
            .count("Scenes", result.scenes())
            .count("Files", result.files())
            .count("Pixels with a value", result.valid())
            .count("Pixels missing or masked", result.masked()));
    return ExitCode.DONE;
  }
}
