package org.landloom.acquire;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Collectors;
import org.landloom.acquire.hub.Hub;
import org.landloom.acquire.inventory.ListedProduct;
import org.landloom.acquire.inventory.ProductFilter;
import org.landloom.acquire.inventory.ProductList;
import org.landloom.run.BadInputException;
import org.landloom.run.Failure;
import org.landloom.run.LandloomException;

/**
 * The merged answers of all mirrors to one filter.
 *
 * @param counts the matching products of each mirror that answered in full
 * @param failures those that did not, by the mirror's name
 */
public record Search(
    List<ListedProduct> products, SortedMap<String, Integer> counts, List<Failure> failures) {

  /** Asks all hubs at the same time. Throws if none answers. */
  public static Search run(List<Hub> hubs, ProductFilter filter) {
    if (filter.tiles().isEmpty() && filter.area() == null) {
      throw new BadInputException("Say where to search, with --tiles, --area or --point.");
    } else if ("DOS1".equals(filter.level())) {
      throw new BadInputException(
          "No hub has DOS1 products. Search with --level L1C, and run landloom correct.");
    }
    List<CompletableFuture<List<ListedProduct>>> answers =
        hubs.stream()
            .map(
                hub ->
                    CompletableFuture.supplyAsync(
                        () -> matching(hub, filter),
                        work -> new Thread(work, "landloom-search").start()))
            .toList();
    List<ListedProduct> all = new ArrayList<>();
    SortedMap<String, Integer> counts = new TreeMap<>();
    List<Failure> failures = new ArrayList<>();
    for (int i = 0; i < hubs.size(); i++) {
      String name = hubs.get(i).mirror().name();
      try {
        List<ListedProduct> found = answers.get(i).join();
        counts.put(name, found.size());
        all.addAll(found);
      } catch (CompletionException e) {
        failures.add(Failure.of(name, e));
      }
    }
    if (counts.isEmpty()) {
      throw new LandloomException(
          failures.stream()
              .map(failure -> failure.product() + ": " + failure.cause())
              .collect(
                  Collectors.joining(
                      "\n",
                      "No mirror answered. Check the network, or choose another with --mirror.\n",
                      "")));
    }
    return new Search(ProductList.merged(all.stream()), counts, failures);
  }

  /** Hubs are asked for simpler shapes and wider times than the filter's. */
  static List<ListedProduct> matching(Hub hub, ProductFilter filter) {
    return ProductList.merged(
        hub.search(filter).stream().filter(found -> filter.matches(found.product())));
  }
}
