package org.landloom.cli.demo;

import java.io.PrintStream;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.Invocation;
import org.landloom.cli.command.OverwriteFlag;
import org.landloom.cli.dataset.PatchesCommand;
import org.landloom.dataset.archive.Archive;
import org.landloom.dataset.patch.PatchSettings;
import org.landloom.dataset.report.ReportJob;
import org.landloom.run.Advice;
import org.landloom.run.Settings;
import org.landloom.sql.Queries;
import org.landloom.sql.ResultFormat;
import org.landloom.storage.Storage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description =
        "Run the main job on a small synthetic product, show a query, and write a report.",
    footer = "%nExample:%n  landloom demo --out try-it")
public final class DemoCommand extends BaseCommand {
  @Option(
      names = "--out",
      descriptionKey = "demo.out",
      paramLabel = "DIR",
      order = 80,
      description = "Where to work; by default landloom-demo.")
  @Nullable String out;

  @Mixin @Nullable OverwriteFlag overwrite;

  @Override
  protected int run(Invocation invocation) {
    PrintStream results = invocation.console().out();
    Storage storage = invocation.storage();
    Demo demo = new Demo(storage, storage.path(invocation.settings().text("demo.out", "--out")));
    results.println(
        "The product and the polygons of this demo are synthetic: they show no real place.");
    results.println("They are written to " + Storage.display(demo.inputs()) + "\n");
    results.flush();
    Settings settings =
        invocation.journal().stage("make the inputs", () -> demo.prepare(invocation.settings()));
    int code = PatchesCommand.cut(invocation, PatchSettings.from(settings));
    results.println("\n" + Demo.QUERY + ";\n");
    SparkSession spark = invocation.spark();
    Archive archive = Archive.open(storage, demo.archive().toString());
    archive.storedPatches(spark).createOrReplaceTempView("patches");
    new Queries(spark, null, ResultFormat.TABLE, results).run(Demo.QUERY);
    ReportJob.run(spark, archive, demo.report(invocation.settings()), invocation.journal());
    results.println("\nLook at the report: " + Storage.display(demo.report(settings).path()));
    results.println(
        "Ask your own questions: "
            + Advice.command(
                System.getProperty("landloom.launcher", "landloom"),
                "shell",
                "--archive",
                Storage.display(demo.archive())));
    return code;
  }
}
