package org.landloom.cli;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.landloom.acquire.Selection;
import org.landloom.inventory.ListedProduct;
import org.landloom.inventory.ProductFilter;
import org.landloom.inventory.ProductList;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "select",
    description =
        "Keep the least cloudy product of each tile and season. The others stay in the list, passed"
            + " over.",
    footer = "%nExample:%n  landloom select --list products.json")
final class SelectCommand extends BaseCommand {
  @Option(names = "--all", order = 1, description = "Keep every product that passes the filter.")
  boolean all;

  @Mixin @Nullable FilterFlags filter;
  @Mixin @Nullable ListFlag list;

  @Override
  int run(Invocation invocation) {
    return select(invocation, FilterFlags.filter(invocation), all);
  }

  static int select(Invocation invocation, ProductFilter filter, boolean all) {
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
