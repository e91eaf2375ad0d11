package org.landloom.cli.dataset;

import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.ExitCode;
import org.landloom.cli.command.Invocation;
import org.landloom.cli.command.OverwriteFlag;
import org.landloom.cli.command.Summary;
import org.landloom.label.reference.PreparationSettings;
import org.landloom.label.reference.ReferencePreparation;
import org.landloom.run.Journal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "reference",
    description = "Work on reference layers.",
    footer = "%nExample:%n  landloom reference prepare --corine clc2018.zip --out clc2018",
    subcommands = ReferenceCommand.Prepare.class)
public final class ReferenceCommand {
  private ReferenceCommand() {}

  @Command(
      name = "prepare",
      description = "Repair and sort CORINE once, so that runs read only what lies under them.",
      footer =
          "%nExample:%n  landloom reference prepare --corine U2018_CLC2018_V2020_20u1.gpkg --out"
              + " clc2018")
  static final class Prepare extends BaseCommand {
    @Mixin @Nullable CorineFlags corine;

    @Option(
        names = "--out",
        descriptionKey = "reference.out",
        paramLabel = "DIR",
        order = 80,
        description = "A new folder, which --corine then accepts.")
    @Nullable String out;

    @Mixin @Nullable OverwriteFlag overwrite;

    @Override
    protected int run(Invocation invocation) {
      PreparationSettings request = PreparationSettings.from(invocation.settings());
      SparkSession spark = invocation.spark();
      Journal journal = invocation.journal();
      ReferencePreparation.Result result =
          journal.stage("sort and write", () -> ReferencePreparation.run(spark, request, journal));
      invocation.summarise(
          new Summary()
              .count("Polygons", result.polygons())
              .count("  repaired", result.repaired())
              .count("Files", result.files()));
      return ExitCode.DONE;
    }
  }
}
