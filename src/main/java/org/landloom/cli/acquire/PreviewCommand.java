package org.landloom.cli.acquire;

import java.util.List;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.acquire.Quicklooks;
import org.landloom.acquire.inventory.ListedProduct;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.Invocation;
import org.landloom.cli.command.Summary;
import org.landloom.run.Failure;
import org.landloom.storage.Storage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "preview",
    description = "Fetch the hubs' quicklooks of the selected products.",
    footer = "%nExample:%n  landloom preview --out quicklooks")
public final class PreviewCommand extends BaseCommand {
  @Mixin @Nullable FilterFlags filter;
  @Mixin @Nullable MirrorFlag mirrors;
  @Mixin @Nullable ListFlag list;

  @Option(
      names = "--out",
      descriptionKey = "preview.out",
      paramLabel = "DIR",
      order = 80,
      description = "Where to put them; by default quicklooks.")
  @Nullable String out;

  @Override
  protected int run(Invocation invocation) {
    List<ListedProduct> products = FilterFlags.wanted(invocation);
    Storage storage = invocation.storage();
    Path folder = storage.path(invocation.settings().text("preview.out", "--out"));
    List<Failure> failures =
        invocation
            .journal()
            .stage(
                "fetch",
                () ->
                    Quicklooks.fetch(
                        products,
                        MirrorFlag.sources(invocation),
                        storage,
                        folder,
                        invocation.journal()));
    return invocation.finish(
        new Summary()
            .count("Quicklooks", products.size() - failures.size())
            .countIfAny("Products without one", failures.size()),
        failures);
  }
}
