package org.landloom.cli.dataset;

import org.apache.spark.sql.SparkSession;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.ExitCode;
import org.landloom.cli.command.Invocation;
import org.landloom.cli.command.Summary;
import org.landloom.dataset.archive.Archive;
import org.landloom.dataset.archive.ArchiveCheck;
import org.landloom.dataset.archive.Manifest;
import org.landloom.run.Journal;
import org.landloom.run.LandloomException;
import org.landloom.run.Text;
import org.landloom.storage.Storage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "verify",
    description =
        "Check every file of an archive against the checksums and counts of its manifest.",
    footer = "%nExample:%n  landloom verify archive")
public final class VerifyCommand extends BaseCommand {
  @Parameters(paramLabel = "ARCHIVE", description = "The archive.")
  String path = "";

  @Override
  protected int run(Invocation invocation) {
    SparkSession spark = invocation.spark();
    Journal journal = invocation.journal();
    Archive archive = invocation.archive(path);
    ArchiveCheck check =
        journal.stage("check files", () -> ArchiveCheck.of(spark, archive, journal));
    Manifest manifest = archive.manifest();
    invocation.summarise(
        new Summary()
            .count("Products", manifest.done().size())
            .count("Patches", manifest.patches())
            .count("Files", manifest.files().size())
            .countIfAny("Files of an unfinished run", check.unlisted())
            .count("Problems", check.problems().size()));
    if (check.problems().isEmpty()) {
      return ExitCode.DONE;
    }
    check
        .problems()
        .forEach(
            problem -> invocation.console().err().println(Text.printable("damaged: " + problem)));
    throw new LandloomException(
        Storage.display(archive.root())
            + " is damaged. Restore these files from a copy, or run patches again with"
            + " --overwrite.");
  }
}
