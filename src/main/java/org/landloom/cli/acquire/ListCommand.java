package org.landloom.cli.acquire;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.landloom.acquire.Description;
import org.landloom.acquire.Store;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.Invocation;
import org.landloom.cli.command.Summary;
import org.landloom.run.Text;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "list",
    description = "Show the products that lie in a folder, on disk, HDFS or S3.",
    footer = "%nExample:%n  landloom list downloads --max-cloud 10")
public final class ListCommand extends BaseCommand {
  @Parameters(
      paramLabel = "DIR",
      arity = "0..1",
      description = "By default the folder of the downloads.")
  @Nullable String folder;

  @Mixin @Nullable FilterFlags filter;

  @Override
  protected int run(Invocation invocation) {
    return list(
        invocation, folder == null ? invocation.settings().text("download.out", "DIR") : folder);
  }

  static int list(Invocation invocation, String folder) {
    Store store =
        Store.read(
            invocation.storage(), folder, FilterFlags.filter(invocation), invocation.journal());
    invocation.console().out().println(Description.rows(store.products()));
    return invocation.finish(
        new Summary()
            .count("Products", store.products().size())
            .text(
                "Size",
                Text.bytes(
                    store.products().stream()
                        .mapToLong(entry -> requireNonNull(entry.bytes()))
                        .sum()))
            .countIfAny("Products that cannot be read", store.failures().size()),
        store.failures());
  }
}
