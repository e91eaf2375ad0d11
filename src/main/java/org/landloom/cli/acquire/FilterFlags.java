package org.landloom.cli.acquire;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.landloom.acquire.inventory.ListedProduct;
import org.landloom.acquire.inventory.ProductFilter;
import org.landloom.cli.command.Invocation;
import picocli.CommandLine.Option;

/** The flags that say which products are wanted. */
public final class FilterFlags {
  @Option(
      names = "--tiles",
      descriptionKey = "products.tiles",
      paramLabel = "33UUU,...|FILE",
      order = 30,
      description = "MGRS tiles, or a CSV file of them.")
  @Nullable String tiles;

  @Option(
      names = "--area",
      descriptionKey = "area.path",
      paramLabel = "FILE",
      order = 31,
      description = "Polygons or points to touch, as GeoJSON or any polygon file.")
  @Nullable String area;

  @Option(
      names = "--point",
      descriptionKey = "products.point",
      paramLabel = "LON,LAT",
      order = 32,
      description = "A place to cover.")
  @Nullable String point;

  @Option(
      names = "--from",
      descriptionKey = "products.from",
      paramLabel = "DATE",
      order = 33,
      description = "The first day, in UTC.")
  @Nullable String from;

  @Option(
      names = "--to",
      descriptionKey = "products.to",
      paramLabel = "DATE",
      order = 34,
      description = "The last day, included.")
  @Nullable String to;

  @Option(
      names = "--max-cloud",
      descriptionKey = "products.max-cloud",
      paramLabel = "PERCENT",
      order = 35,
      description = "The most cloud in a product.")
  @Nullable String maxCloud;

  @Option(
      names = "--level",
      descriptionKey = "products.level",
      paramLabel = "LEVEL",
      order = 36,
      description = "L1C, L2A or any. Hubs are asked for L2A by default.")
  @Nullable String level;

  /** Returns the filter that the settings describe. */
  public static ProductFilter filter(Invocation invocation) {
    return ProductFilter.from(invocation.settings(), invocation.storage());
  }

  /** Returns the filter to ask hubs with. */
  static ProductFilter query(Invocation invocation) {
    return ProductFilter.from(
        invocation.settings().withDefault("products.level", "L2A"), invocation.storage());
  }

  /** Returns the selected products of the list that pass the filter. */
  public static List<ListedProduct> wanted(Invocation invocation) {
    ProductFilter filter = filter(invocation);
    return invocation.list().read().stream()
        .filter(entry -> entry.selected() && filter.matches(entry.product()))
        .toList();
  }
}
