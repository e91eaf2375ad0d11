package org.landloom.cli.acquire;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.landloom.acquire.Selection;
import org.landloom.acquire.inventory.ListedProduct;
import org.landloom.acquire.inventory.ProductFilter;
import org.landloom.acquire.inventory.ProductList;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.Invocation;
import org.landloom.cli.command.Summary;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "select",
    description =
        "Keep the least cloudy product of each tile and season. The others stay in the list, passed"
            + " over.",
    footer = "%nExample:%n  landloom select --list products.json")
public final class SelectCommand extends BaseCommand {
  @Option(names = "--all", order = 1, description = "Keep every product that passes the filter.")
  boolean all;

  @Mixin @Nullable FilterFlags filter;
  @Mixin @Nullable ListFlag list;

  @Override
  protected int run(Invocation invocation) {
    return select(invocation, FilterFlags.filter(invocation), all);
  }

  /** Marks the best products of the list, or all, and returns the exit code. */
  public static int select(Invocation invocation, ProductFilter filter, boolean all) {
    ProductList list = invocation.list();
    List<ListedProduct> products = list.read();
    List<ListedProduct> passing =
        products.stream().filter(entry -> filter.matches(entry.product())).toList();
    Set<String> chosen =
        all
            ? passing.stream().map(ListedProduct::name).collect(Collectors.toSet())
            : Selection.of(passing);
    list.update(entry -> entry.withSelected(chosen.contains(entry.name())));
    return invocation.finish(
        new Summary()
            .count("Products selected", chosen.size())
            .count("Products passed over", products.size() - chosen.size()),
        List.of());
  }
}
