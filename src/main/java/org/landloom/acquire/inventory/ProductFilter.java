package org.landloom.acquire.inventory;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.landloom.run.Settings;
import org.landloom.scene.ProductSummary;
import org.landloom.storage.Storage;

/**
 * Which products are wanted. A product must meet every condition that is set; one that lacks the
 * fact in question does not meet it.
 *
 * @param tiles empty for all
 * @param area in WGS 84
 * @param to the last day, included
 */
public record ProductFilter(
    SortedSet<String> tiles,
    @Nullable SearchArea area,
    @Nullable LocalDate from,
    @Nullable LocalDate to,
    double maxCloud,
    @Nullable String level) {

  /** Lets every product pass. */
  public static final ProductFilter ALL =
      new ProductFilter(Collections.emptySortedSet(), null, null, null, 100, null);

  /** Reads and checks the settings, and the files that they name. */
  public static ProductFilter from(Settings settings, Storage storage) {
    ProductFilter plain = withoutFiles(settings);
    return new ProductFilter(
        TileIds.from(settings, storage),
        SearchArea.from(settings, storage).orElse(null),
        plain.from,
        plain.to,
        plain.maxCloud,
        plain.level);
  }

  /** Reads and checks the dates, the cloud limit and the level. */
  public static ProductFilter withoutFiles(Settings settings) {
    LocalDate from = settings.optionalDate("products.from");
    LocalDate to = settings.optionalDate("products.to");
    if (from != null && to != null && to.isBefore(from)) {
      throw settings.wrong("products.to", "on or after " + from);
    }
    String level = settings.choice("products.level", List.of("any", "l1c", "l2a", "dos1"));
    return new ProductFilter(
        ALL.tiles,
        null,
        from,
        to,
        settings.number("products.max-cloud", 0, 100),
        level.equals("any") ? null : level.toUpperCase(Locale.ROOT));
  }

  /** Returns the first moment wanted. */
  public Instant start() {
    return from == null ? Instant.EPOCH : from.atStartOfDay().toInstant(ZoneOffset.UTC);
  }

  /** Returns the first moment after those wanted. */
  public Instant end() {
    return (to == null ? LocalDate.of(2200, 1, 1) : to.plusDays(1))
        .atStartOfDay()
        .toInstant(ZoneOffset.UTC);
  }

  /** Returns this for other tiles. */
  public ProductFilter withTiles(Collection<String> others) {
    return new ProductFilter(new TreeSet<>(others), area, from, to, maxCloud, level);
  }

  /** Tells whether a product is wanted. */
  public boolean matches(ProductSummary product) {
    Instant time = product.sensingTime();
    Double cloud = product.cloudCover();
    return (tiles.isEmpty() || tiles.contains(Objects.toString(product.tile(), "")))
        && (level == null || level.equals(product.level()))
        && (maxCloud == 100 || (cloud != null && cloud <= maxCloud))
        && ((from == null && to == null)
            || (time != null && !time.isBefore(start()) && time.isBefore(end())))
        && (area == null || product.outline().filter(area::touches).isPresent());
  }
}
