package org.landloom.cli.acquire;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.collections4.ListUtils;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.landloom.acquire.catalog.Catalog;
import org.landloom.acquire.catalog.RgbJob;
import org.landloom.acquire.catalog.RgbSettings;
import org.landloom.acquire.inventory.ProductFilter;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.Invocation;
import org.landloom.cli.command.OverwriteFlag;
import org.landloom.cli.command.Summary;
import org.landloom.run.Failure;
import org.landloom.run.Journal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "rgb",
    description = "Draw a true- or false-colour picture of each product.",
    footer =
        "%nExample:%n  landloom rgb --input downloads --max-cloud 10 --size 1000 --out pictures")
public final class RgbCommand extends BaseCommand {
  @Option(
      names = "--input",
      descriptionKey = "rgb.input",
      arity = "1..*",
      paramLabel = "PATH",
      order = 1,
      description =
          "Products; folders, globs or lists of them; or catalogues. By default the product list.")
  List<String> inputs = new ArrayList<>();

  @Option(
      names = "--colours",
      descriptionKey = "rgb.colours",
      paramLabel = "true|false",
      order = 2,
      description = "False colour shows near infrared as red.")
  @Nullable String colours;

  @Option(
      names = "--bands",
      descriptionKey = "rgb.bands",
      paramLabel = "R,G,B",
      order = 3,
      description = "Any three bands instead, such as B11,B08,B04.")
  @Nullable String bands;

  @Option(
      names = "--format",
      descriptionKey = "rgb.format",
      paramLabel = "FORMAT",
      order = 4,
      description = "jpeg (the default), png or cog.")
  @Nullable String format;

  @Option(
      names = "--size",
      descriptionKey = "rgb.size",
      paramLabel = "PIXELS",
      order = 5,
      description = "The longer side; by default 1830, and 10980 for all detail.")
  @Nullable String size;

  @Mixin @Nullable FilterFlags filter;
  @Mixin @Nullable ListFlag list;

  @Option(
      names = "--out",
      descriptionKey = "rgb.out",
      paramLabel = "DIR",
      order = 80,
      description = "Where to put them; by default pictures.")
  @Nullable String out;

  @Mixin @Nullable OverwriteFlag overwrite;

  @Override
  protected int run(Invocation invocation) {
    RgbSettings settings = RgbSettings.from(invocation.settings());
    ProductFilter wanted = FilterFlags.filter(invocation);
    Journal journal = invocation.journal();
    Catalog catalog =
        Catalog.of(
                ListFlag.inputs(invocation, "rgb.input"),
                invocation.storage(),
                invocation::spark,
                journal)
            .filter(wanted);
    SparkSession spark = invocation.spark();
    RgbJob.Result result =
        journal.stage("draw", () -> RgbJob.run(spark, catalog.entries(), settings, journal));
    List<Failure> failures = ListUtils.union(catalog.failures(), result.failures());
    return invocation.finish(
        new Summary()
            .count("Pictures", result.drawn())
            .countIfAny("Pictures there already", result.present())
            .countIfAny("Products failed", failures.size()),
        failures);
  }
}
