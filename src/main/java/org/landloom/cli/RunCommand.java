package org.landloom.cli;

import org.jspecify.annotations.Nullable;
import org.landloom.cli.acquire.FilterFlags;
import org.landloom.cli.acquire.MirrorFlag;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.Invocation;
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
