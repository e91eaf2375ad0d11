package org.landloom.acquire;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.landloom.acquire.inventory.ListedProduct;
import org.landloom.acquire.inventory.Offer;
import org.landloom.run.Text;
import org.landloom.run.TextTable;

/** Tables that describe some products. */
public final class Description {
  private Description() {}

  /** Returns their count, size and cloud, and their numbers by state, tile and season. */
  public static String overview(List<ListedProduct> products) {
    LongSummaryStatistics sizes =
        products.stream()
            .flatMap(entry -> Stream.ofNullable(entry.bytes()))
            .mapToLong(Long::longValue)
            .summaryStatistics();
    SortedMap<String, List<ListedProduct>> tiles =
        group(products, entry -> Optional.ofNullable(entry.product().tile()));
    TextTable table = new TextTable().row("Products", Text.count(products.size()));
    group(products, entry -> Optional.of(entry.state()))
        .forEach((state, own) -> table.row("  " + state.label(), Text.count(own.size())));
    table.row("Tiles", Text.count(tiles.size()));
    if (sizes.getCount() > 0) {
      table
          .row("Total size", Text.bytes(sizes.getSum()))
          .row("Mean size", Text.bytes(Math.round(sizes.getAverage())));
    }
    if (sizes.getCount() < products.size()) {
      table.row("Products of unknown size", Text.count(products.size() - sizes.getCount()));
    }
    table.row("Mean cloud", cloud(products));
    return products.isEmpty()
        ? table.toString()
        : table
            + "\n"
            + counts("tile", tiles)
            + "\n"
            + counts("season", group(products, entry -> Season.of(entry.product())));
  }

  private static <K extends Comparable<K>> SortedMap<K, List<ListedProduct>> group(
      List<ListedProduct> products, Function<ListedProduct, Optional<K>> key) {
    SortedMap<K, List<ListedProduct>> groups = new TreeMap<>();
    products.forEach(
        entry ->
            key.apply(entry)
                .ifPresent(
                    own -> groups.computeIfAbsent(own, unused -> new ArrayList<>()).add(entry)));
    return groups;
  }

  private static TextTable counts(String heading, SortedMap<?, List<ListedProduct>> groups) {
    TextTable table = TextTable.headed(List.of(heading, "products", "mean cloud"));
    groups.forEach((key, own) -> table.row(key.toString(), Text.count(own.size()), cloud(own)));
    return table;
  }

  private static String cloud(List<ListedProduct> products) {
    OptionalDouble mean =
        products.stream()
            .flatMap(entry -> Stream.ofNullable(entry.product().cloudCover()))
            .mapToDouble(Double::doubleValue)
            .average();
    return mean.isEmpty() ? "" : String.format(Locale.ROOT, "%.1f %%", mean.getAsDouble());
  }

  /** Returns a line for each product. */
  public static String rows(List<ListedProduct> products) {
    TextTable table = TextTable.headed(List.of("product", "cloud", "size", "where"));
    for (ListedProduct entry : products) {
      table.row(
          entry.name(),
          cloud(List.of(entry)),
          entry.bytes() == null ? "" : Text.bytes(entry.bytes()),
          Objects.requireNonNullElseGet(
              entry.path(),
              () -> entry.offers().stream().map(Offer::mirror).collect(Collectors.joining(","))));
    }
    return table.toString();
  }
}
