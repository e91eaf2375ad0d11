package org.landloom.cli;

import org.jspecify.annotations.Nullable;
import org.landloom.cli.acquire.FilterFlags;
import org.landloom.cli.acquire.MirrorFlag;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.Invocation;
import org.landloom.cli.dataset.LabelFlags;
import org.landloom.cli.dataset.ScreeningFlags;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "run",
    description =
        "Search, select, get, correct, cut, export and report, as one config file says. Run again,"
            + " it does only what is left.",
    footer = "%nExample:%n  landloom run --config examples/berlin.conf")
final class RunCommand extends BaseCommand {
  @Mixin @Nullable FilterFlags filter;
  @Mixin @Nullable MirrorFlag mirrors;
  @Mixin @Nullable LabelFlags labels;
  @Mixin @Nullable ScreeningFlags screening;

  @Option(
      names = "--max-patch-cloud",
      descriptionKey = "patches.max-cloud",
      paramLabel = "PERCENT",
      order = 21,
      description = "Drop patches with more cloud. --max-cloud is for whole products.")
  @Nullable String maxPatchCloud;

  @Option(
      names = "--format",
      descriptionKey = "export.format",
      paramLabel = "FORMAT",
      order = 79,
      description = "Also export the archive, in this format.")
  @Nullable String format;

  @Option(
      names = "--out",
      descriptionKey = "run.out",
      paramLabel = "DIR",
      order = 80,
      description = "The folder for every result that has no place of its own in the config.")
  @Nullable String out;

  @Override
  protected int run(Invocation invocation) {
    return new Chain(invocation).run();
  }
}
