package org.landloom.acquire;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.landloom.acquire.inventory.ListedProduct;
import org.locationtech.jts.geom.Geometry;

/**
 * Chooses one product for each tile and season.
 *
 * <p>Each acquisition is first reduced to its best processing: L2A before L1C, then the newest
 * baseline. Of those, one that can be had beats one that is offline everywhere, one that fills
 * about as much of the tile as any beats a sliver, and then the least cloud wins.
 */
public final class Selection {
  /** The share of the fullest product's area from which another counts as full. */
  private static final double FULL = 0.9;

  private record Slot(String tile, Season season) {}

  private Selection() {}

  /** Returns the names of the chosen products. One without a tile or a time has no rival. */
  public static Set<String> of(List<ListedProduct> products) {
    Set<String> chosen = new HashSet<>();
    Map<Slot, List<ListedProduct>> slots = new HashMap<>();
    for (ListedProduct entry : products) {
      String tile = entry.product().tile();
      Optional<Season> season = Season.of(entry.product());
      if (tile == null || season.isEmpty()) {
        chosen.add(entry.name());
      } else {
        slots.computeIfAbsent(new Slot(tile, season.get()), slot -> new ArrayList<>()).add(entry);
      }
    }
    slots.values().forEach(rivals -> chosen.add(best(rivals).name()));
    return chosen;
  }

  private static ListedProduct best(List<ListedProduct> rivals) {
    List<ListedProduct> online = rivals.stream().filter(Selection::canBeHad).toList();
    Map<ListedProduct, Double> areas = new HashMap<>();
    (online.isEmpty() ? rivals : online)
        .forEach(
            entry ->
                areas.put(entry, entry.product().outline().map(Geometry::getArea).orElse(0.0)));
    double full = FULL * Collections.max(areas.values());
    Comparator<ListedProduct> fill =
        Comparator.comparing(entry -> Math.min(full, areas.getOrDefault(entry, 0.0)));
    // One pass can be cut into two products of one tile, so the fuller goes before the newer.
    Comparator<ListedProduct> processing =
        fill.thenComparing(entry -> Objects.toString(entry.product().level(), ""))
            .thenComparing(Selection::baseline)
            .thenComparing(ListedProduct::name);
    return areas.keySet().stream()
        .collect(
            Collectors.toMap(
                entry -> entry.name().replaceFirst("_MSIL..(_\\d{8}T\\d{6})_.*", "$1"),
                entry -> entry,
                BinaryOperator.maxBy(processing)))
        .values()
        .stream()
        .min(
            fill.reversed()
                .thenComparing(
                    entry ->
                        Objects.requireNonNullElse(entry.product().cloudCover(), Double.MAX_VALUE))
                .thenComparing(ListedProduct::name))
        .orElseThrow();
  }

  /** Baselines from 99 on mark trial and home-made products, not new ones. */
  private static String baseline(ListedProduct entry) {
    return Objects.toString(entry.product().baseline(), "").replaceFirst("^99.*", "");
  }

  private static boolean canBeHad(ListedProduct entry) {
    return entry.path() != null
        || entry.offers().stream().anyMatch(offer -> offer.online() && !offer.parts().isEmpty());
  }
}
