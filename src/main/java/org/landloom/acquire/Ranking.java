package org.landloom.acquire;

import java.time.Duration;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.acquire.hub.Hub;
import org.landloom.acquire.hub.HubException;
import org.landloom.acquire.hub.Mirror;
import org.landloom.acquire.hub.Reply;
import org.landloom.acquire.inventory.ListedProduct;
import org.landloom.acquire.inventory.Offer;
import org.landloom.acquire.inventory.ProductFilter;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Settings;
import org.landloom.storage.Json;
import org.landloom.storage.Storage;

/**
 * The stored scores of mirrors. Each measure counts as a share of the best mirror's: download speed
 * with weight 1.5, products of the test tiles and all products with 1 each, and response time with
 * 0.5.
 *
 * @param mirrors the best first
 */
public record Ranking(List<Entry> mirrors) {
  private static final Duration SAMPLE_TIME = Duration.ofSeconds(5);
  private static final long SAMPLE_BYTES = 50_000_000;

  /**
   * One mirror's measures. One that could not be taken is 0.
   *
   * @param problem why not
   */
  public record Entry(
      String name,
      double score,
      long bytesPerSecond,
      long testProducts,
      long allProducts,
      double responseSeconds,
      @Nullable String problem) {}

  /** Reads the file that the settings name; without one, no mirror is ranked. */
  public static Ranking read(Settings settings, Storage storage) {
    Path file = file(settings, storage);
    if (storage.status(file).isEmpty()) {
      return new Ranking(List.of());
    }
    Ranking read = Json.parse(Storage.display(file), storage.readText(file), Ranking.class);
    if (read.mirrors == null) {
      throw new BadInputException(
          Storage.display(file)
              + " is not a ranking of mirrors. Set hubs.ranking to another file.");
    }
    return read;
  }

  /** Returns where the ranking is kept. */
  public static Path file(Settings settings, Storage storage) {
    return storage.path(settings.text("hubs.ranking", "--ranking"));
  }

  /** Returns a mirror's entry, if it was ranked. */
  public Optional<Entry> of(String mirror) {
    return mirrors.stream().filter(entry -> mirror.equals(entry.name())).findFirst();
  }

  /** Puts the best first. Mirrors that were not ranked follow, in their own order. */
  public List<Mirror> sort(List<Mirror> unsorted) {
    return unsorted.stream()
        .sorted(Comparator.comparing(mirror -> -of(mirror.name()).map(Entry::score).orElse(0.0)))
        .toList();
  }

  /** Measures one hub after another, so that they do not share the line. Other entries stay. */
  public Ranking measure(List<Hub> hubs, ProductFilter test, Journal journal) {
    Map<String, Entry> entries = new TreeMap<>();
    mirrors.forEach(entry -> entries.put(entry.name(), entry));
    for (Hub hub : hubs) {
      journal.note("measuring " + hub.mirror().name());
      entries.put(hub.mirror().name(), measure(hub, test));
    }
    return scored(List.copyOf(entries.values()));
  }

  private static Entry measure(Hub hub, ProductFilter test) {
    List<ListedProduct> found = List.of();
    long total = 0;
    double response = 0;
    try {
      found = Search.matching(hub, test);
      total = hub.total(test).orElse(0);
      // The same small question to every hub, now that the connection is up.
      LocalDate day = LocalDate.of(2020, 1, 1);
      long start = System.nanoTime();
      hub.search(
          new ProductFilter(new TreeSet<>(List.of("33UUU")), null, day, day, 100, test.level()));
      response = (System.nanoTime() - start) / 1e9;
      return new Entry(
          hub.mirror().name(), 0, speed(hub, found), found.size(), total, response, null);
    } catch (HubException e) {
      return new Entry(hub.mirror().name(), 0, 0, found.size(), total, response, e.getMessage());
    }
  }

  private static long speed(Hub hub, List<ListedProduct> found) {
    Offer offer =
        found.stream()
            .sorted(Comparator.comparing(ListedProduct::name).reversed())
            .flatMap(entry -> entry.offers().stream())
            .limit(10)
            .map(hub::refresh)
            .filter(fresh -> fresh.online() && !fresh.parts().isEmpty())
            .findFirst()
            .orElseThrow(
                () ->
                    new HubException(
                        HubException.Kind.REFUSED, "it has no product online for the test tiles"));
    // Of a product in bands, the second is the first at 10 m.
    try (Reply reply =
        hub.open(offer, offer.parts().get(Math.min(1, offer.parts().size() - 1)), 0)) {
      long start = System.nanoTime();
      long bytes = 0;
      byte[] buffer = new byte[1 << 16];
      for (int count = 0;
          count >= 0 && bytes < SAMPLE_BYTES && System.nanoTime() - start < SAMPLE_TIME.toNanos();
          count = reply.read(buffer)) {
        bytes += count;
      }
      return Math.round(bytes * 1e9 / (System.nanoTime() - start));
    }
  }

  static Ranking scored(List<Entry> measured) {
    ToDoubleBiFunction<Entry, ToDoubleFunction<Entry>> share =
        (entry, measure) -> {
          double best = measured.stream().mapToDouble(measure).max().orElseThrow();
          return best == 0 ? 0 : measure.applyAsDouble(entry) / best;
        };
    return new Ranking(
        measured.stream()
            .map(
                entry ->
                    new Entry(
                        entry.name,
                        1.5 * share.applyAsDouble(entry, Entry::bytesPerSecond)
                            + share.applyAsDouble(entry, Entry::testProducts)
                            + share.applyAsDouble(entry, Entry::allProducts)
                            + 0.5
                                * share.applyAsDouble(
                                    entry,
                                    own -> own.responseSeconds == 0 ? 0 : 1 / own.responseSeconds),
                        entry.bytesPerSecond,
                        entry.testProducts,
                        entry.allProducts,
                        entry.responseSeconds,
                        entry.problem))
            .sorted(Comparator.comparing(Entry::score).reversed())
            .toList());
  }
}
