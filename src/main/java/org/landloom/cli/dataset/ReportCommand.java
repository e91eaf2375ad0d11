package org.landloom.cli.dataset;

import org.jspecify.annotations.Nullable;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.ExitCode;
import org.landloom.cli.command.Invocation;
import org.landloom.cli.command.OverwriteFlag;
import org.landloom.cli.command.Summary;
import org.landloom.dataset.archive.Archive;
import org.landloom.dataset.report.ReportJob;
import org.landloom.storage.OutputPlace;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "report",
    description = "Write one HTML page with an archive's maps, counts and example patches.",
    footer = "%nExample:%n  landloom report archive --out report.html")
public final class ReportCommand extends BaseCommand {
  @Parameters(paramLabel = "ARCHIVE", description = "The archive.")
  String path = "";

  @Option(
      names = "--out",
      descriptionKey = "report.out",
      paramLabel = "FILE.html",
      order = 80,
      description = "The page to write.")
  @Nullable String out;

  @Mixin @Nullable OverwriteFlag overwrite;

  @Override
  protected int run(Invocation invocation) {
    return report(invocation, path, false);
  }

  /** Writes an archive's report; with {@code renew}, in place of an earlier one. */
  public static int report(Invocation invocation, String path, boolean renew) {
    String page = invocation.settings().text("report.out", "--out");
    Archive archive = invocation.archive(path);
    OutputPlace place =
        new OutputPlace(
            archive.storage(),
            archive.storage().path(page),
            renew || invocation.settings().flag("overwrite"));
    long bytes = ReportJob.run(invocation.spark(), archive, place, invocation.journal());
    invocation.summarise(
        new Summary()
            .count("Patches", archive.manifest().patches())
            .count("Page, in kB", bytes / 1000));
    return ExitCode.DONE;
  }
}
