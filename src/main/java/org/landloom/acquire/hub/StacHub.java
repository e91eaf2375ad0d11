package org.landloom.acquire.hub;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.landloom.acquire.inventory.ListedProduct;
import org.landloom.acquire.inventory.Offer;
import org.landloom.acquire.inventory.ProductFilter;
import org.landloom.storage.Json;
import org.wololo.jts2geojson.GeoJSONWriter;

/** A STAC API with a GeoTIFF for each band: Earth Search, or Planetary Computer. */
record StacHub(Mirror mirror, Http http) implements Hub {
  private static final int PAGE = 100;

  /** An item's time is that of its tile, some minutes after the time in the product's name. */
  private static final Duration LAG = Duration.ofHours(1);

  @Override
  public List<ListedProduct> search(ProductFilter filter) {
    List<ListedProduct> found = new ArrayList<>();
    for (Queries.Place place : Queries.places(filter, 1)) {
      ObjectNode body =
          collections(filter)
              .put("limit", PAGE)
              .put(
                  "datetime",
                  Queries.time(filter.start()) + "/" + Queries.time(filter.end().plus(LAG)));
      ObjectNode query = Json.MAPPER.createObjectNode();
      place.tiles().forEach(tile -> addTile(query, tile));
      if (place.shape() != null) {
        body.set(
            "intersects",
            Json.parse(
                "shape", new GeoJSONWriter().write(place.shape()).toString(), JsonNode.class));
      }
      if (filter.maxCloud() < 100) {
        query.putObject("eo:cloud_cover").put("lte", filter.maxCloud());
      }
      if (!query.isEmpty()) {
        body.set("query", query);
      }
      if (hasLevel(filter)) {
        readPages(body, found);
      }
    }
    return found;
  }

  @Override
  public boolean hasLevel(ProductFilter filter) {
    return !collections(filter).get("collections").isEmpty();
  }

  private ObjectNode collections(ProductFilter filter) {
    ObjectNode body = Json.MAPPER.createObjectNode();
    ArrayNode names = body.putArray("collections");
    Queries.levels(filter).stream()
        .flatMap(
            level ->
                Stream.ofNullable(
                    level.equals("L1C")
                        ? mirror.stac().l1cCollection()
                        : mirror.stac().l2aCollection()))
        .forEach(names::add);
    return body;
  }

  private void addTile(ObjectNode query, String tile) {
    if (mirror.stac().tileProperty() != null) {
      query.putObject(mirror.stac().tileProperty()).put("eq", tile);
    } else {
      query.putObject("mgrs:utm_zone").put("eq", Integer.parseInt(tile.substring(0, 2)));
      query.putObject("mgrs:latitude_band").put("eq", tile.substring(2, 3));
      query.putObject("mgrs:grid_square").put("eq", tile.substring(3));
    }
  }

  private void readPages(ObjectNode first, List<ListedProduct> found) {
    URI uri = URI.create(mirror.url() + "/search");
    ObjectNode body = first;
    Set<String> asked = new HashSet<>();
    while (asked.add(uri + " " + body)) {
      JsonNode page = http.json(uri, body, true);
      if (!page.path("features").isArray()) {
        throw Queries.notAResult(mirror, page);
      }
      page.get("features").forEach(item -> found.add(StacItem.read(mirror.name(), item)));
      JsonNode next =
          Queries.items(page.path("links")).stream()
              .filter(link -> link.path("rel").asText().equals("next"))
              .findFirst()
              .orElse(null);
      if (next == null || page.get("features").isEmpty()) {
        return;
      }
      uri = Http.resolve(uri, next.path("href").asText());
      if (!next.path("method").asText().equalsIgnoreCase("POST")) {
        body = null;
      } else if (next.path("body") instanceof ObjectNode given) {
        body = next.path("merge").asBoolean() ? first.deepCopy().setAll(given) : given;
      }
    }
    throw new HubException(
        HubException.Kind.BROKEN, mirror.url() + " gives the same page again and again");
  }

  @Override
  public OptionalLong total(ProductFilter filter) {
    ObjectNode body = collections(filter).put("limit", 1);
    if (body.get("collections").isEmpty()) {
      return OptionalLong.of(0);
    }
    JsonNode page = http.json(URI.create(mirror.url() + "/search"), body, true);
    JsonNode count =
        page.has("numberMatched") ? page.get("numberMatched") : page.at("/context/matched");
    return count.isNumber() ? OptionalLong.of(count.asLong()) : OptionalLong.empty();
  }

  @Override
  public Offer refresh(Offer offer) {
    return offer;
  }

  @Override
  public Reply open(Offer offer, Offer.Part part, long from) {
    return http.file(signed(Objects.toString(part.url(), "")), from);
  }

  @Override
  public Reply quicklook(String url) {
    return http.picture(signed(url));
  }

  /** Signed just before use, since signatures expire. */
  private URI signed(String url) {
    return Http.address(
        mirror.signUrl() == null
            ? url
            : http.jsonOnce(URI.create(mirror.signUrl() + "?href=" + Http.encode(url)), null, true)
                .path("href")
                .asText());
  }
}
