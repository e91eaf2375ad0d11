package org.landloom.acquire.hub;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.landloom.acquire.inventory.ListedProduct;
import org.landloom.acquire.inventory.Offer;
import org.landloom.acquire.inventory.ProductFilter;
import org.landloom.run.Text;
import org.landloom.scene.ProductName;
import org.landloom.scene.ProductSummary;

/** The OpenSearch and OData interfaces of DHuS, the software of national mirrors. */
record DhusHub(Mirror mirror, Http http) implements Hub {
  private static final int PAGE = 100;
  private static final int TILES_PER_QUERY = 20;
  private static final Pattern SIZE = Pattern.compile("(\\d+(?:\\.\\d+)?) ?([KMG])B");

  @Override
  public List<ListedProduct> search(ProductFilter filter) {
    List<ListedProduct> found = new ArrayList<>();
    for (Queries.Place place : Queries.places(filter, TILES_PER_QUERY)) {
      long total = 1;
      for (int start = 0; start < total; ) {
        JsonNode feed = feed(terms(filter, place), start, PAGE);
        total = feed.get("opensearch:totalResults").asLong();
        List<JsonNode> entries = Queries.items(feed.path("entry"));
        if (entries.isEmpty() && start < total) {
          throw new HubException(
              HubException.Kind.BROKEN,
              mirror.url() + " stopped after " + start + " of its " + total + " results");
        }
        entries.forEach(entry -> found.add(product(entry)));
        start += entries.size();
      }
    }
    return found;
  }

  private JsonNode feed(String terms, int start, int rows) {
    JsonNode answer =
        http.json(
            URI.create(
                "%s/search?format=json&rows=%s&start=%s&orderby=%s&q=%s"
                    .formatted(
                        mirror.url(),
                        rows,
                        start,
                        Http.encode("ingestiondate asc"),
                        Http.encode(terms))),
            null,
            true);
    // A bad query comes back as HTTP 200 too.
    if (answer.path("feed").has("error")
        || !answer.path("feed").hasNonNull("opensearch:totalResults")) {
      throw Queries.notAResult(mirror, answer);
    }
    return answer.get("feed");
  }

  private static String terms(ProductFilter filter, Queries.Place place) {
    List<String> terms =
        new ArrayList<>(
            List.of(
                kind(filter),
                "beginPosition:[\"%s\" TO \"%s\"]"
                    .formatted(Queries.time(filter.start()), Queries.time(filter.end()))));
    if (!place.tiles().isEmpty()) {
      // L2A entries are not known to have a tileid.
      terms.add(anyOf(place.tiles().stream().map(tile -> "filename:*_T" + tile + "_*")));
    } else if (place.shape() != null) {
      terms.add("footprint:\"Intersects(" + Queries.wkt(place.shape()) + ")\"");
    }
    if (filter.maxCloud() < 100) {
      terms.add("cloudcoverpercentage:[\"0\" TO \"" + Text.number(filter.maxCloud()) + "\"]");
    }
    return String.join(" ", terms);
  }

  private static String kind(ProductFilter filter) {
    return "platformname:\"Sentinel-2\" "
        + anyOf(
            Queries.levels(filter).stream()
                .map(level -> "producttype:" + Queries.productType(level)));
  }

  private static String anyOf(Stream<String> terms) {
    return terms.collect(Collectors.joining(" OR ", "(", ")"));
  }

  private ListedProduct product(JsonNode entry) {
    String quicklook =
        Queries.items(entry.path("link")).stream()
            .filter(link -> link.path("rel").asText().equals("icon"))
            .findFirst()
            .map(link -> link.path("href").asText())
            .orElse(null);
    Matcher size = SIZE.matcher(field(entry, "size").asText());
    double bytes =
        size.matches()
            ? Double.parseDouble(size.group(1)) * Math.pow(1024, 1 + "KMG".indexOf(size.group(2)))
            : 0;
    return ListedProduct.found(
        ProductSummary.of(
            ProductName.of(entry.path("title").asText()),
            Queries.time(field(entry, "beginposition")),
            Queries.number(field(entry, "cloudcoverpercentage")),
            Queries.footprint(field(entry, "footprint"))),
        Math.round(bytes),
        new Offer(
            mirror.name(),
            entry.path("id").asText(),
            true,
            quicklook,
            List.of(Offer.Part.zip(0, null)),
            null));
  }

  private static JsonNode field(JsonNode entry, String name) {
    return Stream.of("str", "date", "double")
        .flatMap(group -> Queries.items(entry.path(group)).stream())
        .filter(field -> field.path("name").asText().equals(name))
        .findFirst()
        .orElse(MissingNode.getInstance())
        .path("content");
  }

  @Override
  public OptionalLong total(ProductFilter filter) {
    return OptionalLong.of(feed(kind(filter), 0, 0).get("opensearch:totalResults").asLong());
  }

  private URI entry(Offer offer, String ending) {
    return URI.create(
        mirror.downloadUrl() + "/odata/v1/Products('" + Queries.id(offer) + "')" + ending);
  }

  @Override
  public Offer refresh(Offer offer) {
    JsonNode answer = http.jsonOnce(entry(offer, "?$format=json"), null, true);
    JsonNode product = answer.path("d");
    if (!product.isObject()) {
      throw Queries.notAResult(mirror, answer);
    }
    return new Offer(
        mirror.name(),
        offer.id(),
        product.path("Online").asBoolean(true),
        offer.quicklook(),
        List.of(Offer.Part.zip(product.path("ContentLength").asLong(), Queries.checksum(product))),
        null);
  }

  @Override
  public Reply open(Offer offer, Offer.Part part, long from) {
    return http.file(entry(offer, "/$value"), from);
  }

  @Override
  public Reply quicklook(String url) {
    return http.picture(Http.address(url));
  }

  /** Asking for the file is what starts the restore. */
  @Override
  public boolean order(Offer offer) {
    http.file(entry(offer, "/$value"), 0).close();
    return true;
  }
}
