package org.landloom.acquire.inventory;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.run.BadInputException;
import org.landloom.run.Settings;
import org.landloom.storage.Json;
import org.landloom.storage.Storage;

/** The JSON file that says which products were found, which are wanted, and where each is now. */
public record ProductList(Storage storage, Path path) {
  private static final int FORMAT_VERSION = 1;

  record Content(int formatVersion, List<ListedProduct> products) {}

  /** Returns the list that the settings name. */
  public static ProductList from(Settings settings, Storage storage) {
    return new ProductList(storage, storage.path(settings.text("products.list", "--list")));
  }

  /** Tells whether the file is there. */
  public boolean exists() {
    return storage.fileOrSpare(path).isPresent();
  }

  /** Returns the products in the order of their sensing. */
  public List<ListedProduct> read() {
    String shown = Storage.display(path);
    if (!exists()) {
      throw new BadInputException(
          shown + " does not exist. Make it with landloom search, or name another with --list.");
    }
    String text = storage.readText(storage.fileOrSpare(path).orElse(path));
    JsonNode tree = Json.parse(shown, text, JsonNode.class);
    int version = tree.path("format_version").asInt();
    if (version > FORMAT_VERSION) {
      throw new BadInputException(
          shown + " is a product list of a newer format. Upgrade landloom.");
    }
    List<ListedProduct> products =
        version < 1 ? null : Json.parse(shown, text, Content.class).products();
    if (products == null || !products.stream().allMatch(ProductList::isComplete)) {
      throw new BadInputException(
          shown + " is damaged, or not a product list. Name another with --list.");
    }
    return products;
  }

  /** Returns where the corrected products are; none if the file is not there. */
  public List<String> correctedPaths() {
    return exists()
        ? read().stream().flatMap(entry -> Stream.ofNullable(entry.correctedPath())).toList()
        : List.of();
  }

  private static boolean isComplete(@Nullable ListedProduct entry) {
    return entry != null
        && entry.product() != null
        && entry.name() != null
        && entry.state() != null
        && entry.offers() != null
        && entry.offers().stream()
            .allMatch(
                offer -> offer.mirror() != null && offer.id() != null && offer.parts() != null);
  }

  /** Adds products, merging by name, and returns how many are new. Creates the file if need be. */
  public int add(Collection<ListedProduct> found) {
    List<ListedProduct> before = exists() ? read() : List.of();
    List<ListedProduct> after = merged(Stream.concat(before.stream(), found.stream()));
    write(after);
    return after.size() - before.size();
  }

  /** Returns each name once, with the offers of all its entries, in the order of sensing. */
  public static List<ListedProduct> merged(Stream<ListedProduct> products) {
    return products
        .collect(Collectors.toMap(ListedProduct::name, product -> product, ListedProduct::merge))
        .values()
        .stream()
        .sorted(
            Comparator.comparing(
                    (ListedProduct entry) ->
                        Objects.requireNonNullElse(entry.product().sensingTime(), Instant.EPOCH))
                .thenComparing(ListedProduct::name))
        .toList();
  }

  /** Changes the entries as they are in the file now, which another command may have changed. */
  public void update(UnaryOperator<ListedProduct> change) {
    write(read().stream().map(change).toList());
  }

  /** Replaces the file. */
  public void write(List<ListedProduct> products) {
    storage.writeText(path, Json.document(new Content(FORMAT_VERSION, products)));
  }
}
