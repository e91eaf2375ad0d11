package org.landloom.acquire.hub;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.net.URI;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.landloom.acquire.inventory.ListedProduct;
import org.landloom.acquire.inventory.Offer;
import org.landloom.acquire.inventory.ProductFilter;
import org.landloom.scene.ProductName;
import org.landloom.scene.ProductSummary;

/** The OData catalogue of the Copernicus Data Space Ecosystem, and of CREODIAS. */
record ODataHub(Mirror mirror, Http http) implements Hub {
  private static final int PAGE = 1000;
  private static final int TILES_PER_QUERY = 10;

  @Override
  public List<ListedProduct> search(ProductFilter filter) {
    Map<String, ListedProduct> found = new LinkedHashMap<>();
    for (Queries.Place place : Queries.places(filter, TILES_PER_QUERY)) {
      // The chain of pages ends in silence at 10,000, so a long one is taken up at its last time.
      for (Instant start = filter.start(); start != null; ) {
        start = readChain(condition(filter, place, start), start, found);
      }
    }
    return List.copyOf(found.values());
  }

  /** Returns the time to go on from, or null if nothing can be left. */
  private @Nullable Instant readChain(
      String condition, Instant start, Map<String, ListedProduct> found) {
    Set<URI> pages = new HashSet<>();
    Instant last = start;
    URI next =
        products(
            condition,
            "&$orderby=ContentDate/Start%20asc&$top="
                + PAGE
                + "&$expand=Attributes&$expand=Assets");
    while (next != null && pages.add(next)) {
      JsonNode page = http.json(next, null, false);
      if (!page.path("value").isArray()) {
        throw Queries.notAResult(mirror, page);
      }
      for (JsonNode item : page.get("value")) {
        ListedProduct product = product(item);
        found.put(product.name(), product);
        last = Objects.requireNonNullElse(product.product().sensingTime(), last);
      }
      String link = page.path("@odata.nextLink").asText("");
      next = link.isEmpty() || page.get("value").isEmpty() ? null : Http.resolve(next, link);
    }
    Instant resume = last.truncatedTo(ChronoUnit.MILLIS);
    return pages.size() > 1 && resume.isAfter(start) ? resume : null;
  }

  private URI products(String condition, String options) {
    return URI.create(mirror.url() + "/Products?$filter=" + Http.encode(condition) + options);
  }

  private static String condition(ProductFilter filter, Queries.Place place, Instant start) {
    List<String> clauses =
        new ArrayList<>(
            List.of(
                kind(filter),
                "ContentDate/Start ge " + Queries.time(start),
                "ContentDate/Start lt " + Queries.time(filter.end())));
    if (!place.tiles().isEmpty()) {
      clauses.add(anyOf("tileId", place.tiles()));
    } else if (place.shape() != null) {
      clauses.add(
          "OData.CSC.Intersects(area=geography'SRID=4326;" + Queries.wkt(place.shape()) + "')");
    }
    if (filter.maxCloud() < 100) {
      clauses.add(
          attribute(
              "Double",
              "cloudCover",
              "le " + BigDecimal.valueOf(filter.maxCloud()).toPlainString()));
    }
    return String.join(" and ", clauses);
  }

  private static String kind(ProductFilter filter) {
    return "Collection/Name eq 'SENTINEL-2' and "
        + anyOf("productType", Queries.levels(filter).stream().map(Queries::productType).toList());
  }

  private static String anyOf(String name, List<String> values) {
    String any =
        values.stream()
            .map(value -> attribute("String", name, "eq '" + value + "'"))
            .collect(Collectors.joining(" or "));
    return values.size() == 1 ? any : "(" + any + ")";
  }

  private static String attribute(String type, String name, String test) {
    return "Attributes/OData.CSC.%1$sAttribute/any(att:att/Name eq '%2$s' and att/OData.CSC.%1$sAttribute/Value %3$s)"
        .formatted(type, name, test);
  }

  private ListedProduct product(JsonNode item) {
    Double cloud =
        Queries.items(item.path("Attributes")).stream()
            .filter(attribute -> attribute.path("Name").asText().equals("cloudCover"))
            .findFirst()
            .map(attribute -> Queries.number(attribute.path("Value")))
            .orElse(null);
    String quicklook =
        Queries.items(item.path("Assets")).stream()
            .filter(asset -> asset.path("Type").asText().equals("QUICKLOOK"))
            .findFirst()
            .map(asset -> asset.path("DownloadLink").asText())
            .orElse(null);
    return ListedProduct.found(
        ProductSummary.of(
            ProductName.of(item.path("Name").asText()),
            Queries.time(item.at("/ContentDate/Start")),
            cloud,
            Queries.footprint(
                item.path(item.hasNonNull("GeoFootprint") ? "GeoFootprint" : "Footprint"))),
        item.path("ContentLength").asLong(),
        offer(item, quicklook));
  }

  private Offer offer(JsonNode item, @Nullable String quicklook) {
    return new Offer(
        mirror.name(),
        item.path("Id").asText(),
        item.path("Online").asBoolean(true),
        quicklook,
        List.of(Offer.Part.zip(item.path("ContentLength").asLong(), Queries.checksum(item))),
        null);
  }

  @Override
  public OptionalLong total(ProductFilter filter) {
    JsonNode count =
        http.json(products(kind(filter), "&$count=True&$top=0"), null, false).path("@odata.count");
    return count.isNumber() ? OptionalLong.of(count.asLong()) : OptionalLong.empty();
  }

  @Override
  public Offer refresh(Offer offer) {
    URI entry = URI.create(mirror.url() + "/Products(" + Queries.id(offer) + ")");
    try {
      JsonNode item = http.jsonOnce(entry, null, false);
      return item.has("Id") ? offer(item, offer.quicklook()) : offer;
    } catch (HubException e) {
      // The catalogue is another server than that of the downloads, which may well work.
      return offer;
    }
  }

  @Override
  public Reply open(Offer offer, Offer.Part part, long from) {
    return http.file(
        URI.create(mirror.downloadUrl() + "/Products(" + Queries.id(offer) + ")/$value"), from);
  }

  @Override
  public Reply quicklook(String url) {
    return http.picture(Http.address(url));
  }
}
