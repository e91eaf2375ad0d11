package org.landloom.acquire.download;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.hadoop.fs.Path;
import org.landloom.acquire.hub.Mirror;
import org.landloom.acquire.inventory.ListedProduct;
import org.landloom.acquire.inventory.Offer;
import org.landloom.run.BadInputException;

/**
 * What a run has to do for some products. Making it changes nothing.
 *
 * @param wishes the products to fetch, in the order to start them
 * @param stored the places of those that are there already, by name
 * @param refused why others cannot be fetched, by name
 */
record DownloadPlan(
    List<Wish> wishes, SortedMap<String, Path> stored, SortedMap<String, String> refused) {
  /** A product to fetch, and the mirrors in use that offer it. */
  record Wish(ListedProduct product, List<String> mirrors) {}

  /**
   * What failed in an earlier run goes last, so that it cannot hold up the rest again. What few
   * mirrors have goes first, so that the rest can keep all of them busy to the end.
   */
  private static final Comparator<Wish> ORDER =
      Comparator.comparing((Wish wish) -> wish.product().hasFailed())
          .thenComparing(wish -> wish.mirrors().size());

  /** Plans for products, given the names of the mirrors in use. */
  static DownloadPlan of(
      Collection<ListedProduct> products, Holdings holdings, Set<String> mirrors) {
    List<Wish> wishes = new ArrayList<>();
    SortedMap<String, Path> stored = new TreeMap<>();
    SortedMap<String, String> refused = new TreeMap<>();
    for (ListedProduct product : products) {
      try {
        if (!product.name().matches("[A-Za-z\\d][\\w-]{0,200}")) {
          throw new BadInputException("its name is not one that a file can safely have");
        }
        holdings
            .find(product)
            .ifPresentOrElse(
                path -> stored.put(product.name(), path),
                () -> wishes.add(new Wish(product, mirrorsFor(product, mirrors))));
      } catch (BadInputException e) {
        refused.put(product.name(), e.getMessage());
      }
    }
    wishes.sort(ORDER);
    return new DownloadPlan(wishes, stored, refused);
  }

  private static List<String> mirrorsFor(ListedProduct product, Set<String> inUse) {
    List<String> mirrors =
        product.offers().stream().map(Offer::mirror).filter(inUse::contains).toList();
    if (mirrors.isEmpty()) {
      throw new BadInputException(
          "no mirror in use offers it. Search again, or choose mirrors with --mirror.");
    }
    return mirrors;
  }

  /**
   * Throws if something is to be fetched, and every mirror that offers any of it lacks an account.
   */
  void checkAccounts(Function<String, Mirror> mirrors) {
    List<Mirror> needed =
        wishes.stream().flatMap(wish -> wish.mirrors().stream()).distinct().map(mirrors).toList();
    if (!needed.isEmpty() && needed.stream().allMatch(Mirror::lacksAccount)) {
      throw new BadInputException(
          needed.get(0).name()
              + " needs an account for downloads. "
              + needed.get(0).accountAdvice());
    }
  }

  /** Returns a folder other than {@code out} in which some of the products are stored. */
  Optional<Path> storedOutside(Path out) {
    return stored.values().stream()
        .map(Path::getParent)
        .filter(folder -> !out.equals(folder))
        .findFirst();
  }
}
