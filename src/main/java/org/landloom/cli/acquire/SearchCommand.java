package org.landloom.cli.acquire;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.landloom.acquire.Search;
import org.landloom.acquire.hub.Hub;
import org.landloom.acquire.inventory.ProductFilter;
import org.landloom.acquire.inventory.ProductList;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.Invocation;
import org.landloom.cli.command.OverwriteFlag;
import org.landloom.cli.command.Summary;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "search",
    description = "Ask the hubs for Sentinel-2 products, and add them to the product list.",
    footer =
        "%nExample:%n  landloom search --area berlin.geojson --from 2024-03-01 --to 2024-08-31"
            + " --max-cloud 20")
public final class SearchCommand extends BaseCommand {
  @Mixin @Nullable FilterFlags filter;
  @Mixin @Nullable MirrorFlag mirrors;

  @Option(
      names = {"--out", "--list"},
      descriptionKey = "products.list",
      paramLabel = "FILE",
      order = 80,
      description = "The product list to make or extend; by default products.json.")
  @Nullable String list;

  @Mixin @Nullable OverwriteFlag overwrite;

  @Override
  protected int run(Invocation invocation) {
    return search(
        invocation,
        MirrorFlag.hubs(invocation),
        FilterFlags.query(invocation),
        invocation.settings().flag("overwrite"));
  }

  /** Updates the list from the hubs, and returns the exit code. */
  public static int search(
      Invocation invocation, List<Hub> hubs, ProductFilter filter, boolean afresh) {
    ProductList list = invocation.list();
    if (list.exists() && !afresh) {
      list.read();
    }
    hubs.stream()
        .filter(hub -> !hub.hasLevel(filter))
        .forEach(
            hub ->
                invocation
                    .journal()
                    .warn(
                        hub.mirror().name()
                            + " offers no "
                            + filter.level()
                            + " products. Choose another with --mirror."));
    Search search = invocation.journal().stage("search", () -> Search.run(hubs, filter));
    if (afresh) {
      list.write(List.of());
    }
    Summary summary = new Summary().count("Products found", search.products().size());
    search.counts().forEach((mirror, count) -> summary.count("  on " + mirror, count));
    return invocation.finish(
        summary
            .count("New in the list", list.add(search.products()))
            .countIfAny("Mirrors that failed", search.failures().size()),
        search.failures());
  }
}
