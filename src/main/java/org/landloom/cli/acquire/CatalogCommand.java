package org.landloom.cli.acquire;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.landloom.acquire.catalog.Catalog;
import org.landloom.acquire.inventory.ProductFilter;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.Invocation;
import org.landloom.cli.command.OverwriteFlag;
import org.landloom.cli.command.Summary;
import org.landloom.run.Settings;
import org.landloom.run.Text;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.Storage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "catalog",
    description =
        "Read stored products' metadata into a GeoParquet table, or filter such a table. patches"
            + " takes it as --input.",
    footer =
        "%nExample:%n  landloom catalog --input hdfs:///data/s2 --out all.parquet%n  landloom"
            + " catalog --input all.parquet --point 13.4,52.5 --max-cloud 10 --out berlin.parquet")
public final class CatalogCommand extends BaseCommand {
  @Option(
      names = "--input",
      descriptionKey = "catalog.input",
      arity = "1..*",
      paramLabel = "PATH",
      order = 1,
      description =
          "Products; folders, globs or lists of them; or catalogues. By default the product list.")
  List<String> inputs = new ArrayList<>();

  @Mixin @Nullable FilterFlags filter;
  @Mixin @Nullable ListFlag list;

  @Option(
      names = "--out",
      descriptionKey = "catalog.out",
      paramLabel = "FILE.parquet",
      order = 80,
      description = "The table to write. Without it, the products' paths are printed.")
  @Nullable String out;

  @Mixin @Nullable OverwriteFlag overwrite;

  @Override
  protected int run(Invocation invocation) {
    Settings settings = invocation.settings();
    Storage storage = invocation.storage();
    ProductFilter wanted = FilterFlags.filter(invocation);
    String file = settings.optionalText("catalog.out");
    if (file != null && !file.matches("(?i).*\\.parquet")) {
      throw settings.wrong("catalog.out", "a file name that ends in .parquet");
    } else if (file != null) {
      new OutputPlace(storage, storage.path(file), settings.flag("overwrite")).checkFile();
    }
    Catalog all =
        Catalog.of(
            ListFlag.inputs(invocation, "catalog.input"),
            storage,
            invocation::spark,
            invocation.journal());
    Catalog kept = all.filter(wanted);
    if (file == null) {
      kept.entries()
          .forEach(entry -> invocation.console().out().println(Text.printable(entry.path())));
      return invocation.report(all.failures());
    }
    invocation.journal().step("write", () -> kept.write(storage, storage.path(file)));
    return invocation.finish(
        new Summary()
            .count("Products", kept.entries().size())
            .countIfAny("Products filtered out", all.entries().size() - kept.entries().size())
            .countIfAny("Products failed", all.failures().size()),
        all.failures());
  }
}
