package org.landloom.cli.acquire;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.landloom.acquire.download.DownloadJob;
import org.landloom.acquire.download.DownloadSettings;
import org.landloom.acquire.hub.Hub;
import org.landloom.acquire.inventory.ListedProduct;
import org.landloom.acquire.inventory.ProductFilter;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.Invocation;
import org.landloom.cli.command.Summary;
import org.landloom.run.Failure;
import org.landloom.run.Text;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "get",
    description = "Download the selected products of the list, from all mirrors at once.",
    footer = "%nExample:%n  landloom get --out downloads")
public final class GetCommand extends BaseCommand {
  @Mixin @Nullable DownloadFlags flags;

  @Override
  protected int run(Invocation invocation) {
    return get(invocation, MirrorFlag.sources(invocation), FilterFlags.filter(invocation));
  }

  /** Fetches the wanted products, and returns the exit code. */
  public static int get(Invocation invocation, List<Hub> hubs, ProductFilter filter) {
    DownloadJob job =
        new DownloadJob(
            invocation.list(),
            hubs,
            DownloadSettings.from(invocation.settings()),
            invocation.journal());
    DownloadJob.Result result = invocation.journal().stage("download", () -> job.run(filter));
    List<ListedProduct> missing =
        result.products().stream()
            .filter(entry -> entry.state() != ListedProduct.State.DONE)
            .toList();
    int fetched = result.fetched().values().stream().mapToInt(Integer::intValue).sum();
    Summary summary = new Summary().count("Products fetched", fetched);
    result.fetched().forEach((mirror, count) -> summary.count("  from " + mirror, count));
    summary.countIfAny(
        "Products there already", result.products().size() - missing.size() - fetched);
    for (ListedProduct.State state : ListedProduct.State.values()) {
      summary.countIfAny(
          "Products " + state.label(),
          missing.stream().filter(entry -> entry.state() == state).count());
    }
    return invocation.finish(
        summary.text("Received", Text.bytes(result.bytes())),
        missing.stream()
            .map(entry -> new Failure(entry.name(), Objects.toString(entry.error())))
            .toList());
  }
}
