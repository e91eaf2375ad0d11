package org.landloom.cli.acquire;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.landloom.acquire.Description;
import org.landloom.acquire.inventory.ListedProduct;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.ExitCode;
import org.landloom.cli.command.Invocation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "describe",
    description = "Count the selected products of the list by state, tile and season.",
    footer = "%nExample:%n  landloom describe --list products.json")
public final class DescribeCommand extends BaseCommand {
  @Option(names = "--each", order = 1, description = "Show a line for each product instead.")
  boolean each;

  @Mixin @Nullable FilterFlags filter;
  @Mixin @Nullable ListFlag list;

  @Override
  protected int run(Invocation invocation) {
    List<ListedProduct> products = FilterFlags.wanted(invocation);
    invocation
        .console()
        .out()
        .print(each ? Description.rows(products) : Description.overview(products));
    return ExitCode.DONE;
  }
}
