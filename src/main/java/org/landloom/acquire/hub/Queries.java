package org.landloom.acquire.hub;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.landloom.acquire.inventory.Offer;
import org.landloom.acquire.inventory.ProductFilter;
import org.landloom.acquire.inventory.SearchArea;
import org.landloom.format.polygons.GeoJsonGeometry;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;

/** What the protocols share in asking for products and reading the answers. */
final class Queries {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  /** The place that one query asks for: some tiles, or else a shape, or else everywhere. */
  record Place(List<String> tiles, @Nullable Geometry shape) {}

  private Queries() {}

  /** Divides a filter into queries of a length that hubs take. */
  static List<Place> places(ProductFilter filter, int tilesPerQuery) {
    SearchArea area = filter.area();
    if (!filter.tiles().isEmpty()) {
      return ListUtils.partition(List.copyOf(filter.tiles()), tilesPerQuery).stream()
          .map(tiles -> new Place(tiles, null))
          .toList();
    }
    return area == null
        ? List.of(new Place(List.of(), null))
        : area.queryShapes().stream().map(shape -> new Place(List.of(), shape)).toList();
  }

  static List<String> levels(ProductFilter filter) {
    return filter.level() == null ? List.of("L1C", "L2A") : List.of(filter.level());
  }

  static String productType(String level) {
    return "S2MSI" + level.substring(1);
  }

  static String time(Instant time) {
    return TIME.format(time);
  }

  static @Nullable Instant time(JsonNode value) {
    try {
      return OffsetDateTime.parse(value.asText()).toInstant();
    } catch (DateTimeException e) {
      return null;
    }
  }

  static String wkt(Geometry shape) {
    return shape.toText().replaceFirst(" \\(", "(").replace(", ", ",");
  }

  static @Nullable Double number(JsonNode value) {
    double number = value.asDouble(Double.NaN);
    return Double.isFinite(number) ? number : null;
  }

  /** Reads a footprint in GeoJSON, or in WKT with anything around it. A broken one is unknown. */
  static @Nullable Geometry footprint(JsonNode value) {
    try {
      return value.isObject()
          ? GeoJsonGeometry.read(value)
          : new WKTReader().read(value.asText().replaceAll("^.*;|'$", ""));
    } catch (IOException | ParseException | IllegalArgumentException e) {
      return null;
    }
  }

  /** Returns the items of a list, where one item may stand for the list, and nothing for none. */
  static List<JsonNode> items(JsonNode value) {
    return value.isObject()
        ? List.of(value)
        : StreamSupport.stream(value.spliterator(), false).toList();
  }

  /** Returns the first checksum of an OData product that Java can compute. */
  static @Nullable String checksum(JsonNode product) {
    return items(product.path("Checksum")).stream()
        .map(
            sum ->
                sum.path("Algorithm").asText().toUpperCase(Locale.ROOT)
                    + ":"
                    + sum.path("Value").asText().toLowerCase(Locale.ROOT))
        .filter(sum -> sum.matches("(MD5|SHA3-256|SHA-256):\\p{XDigit}{32,}"))
        .findFirst()
        .orElse(null);
  }

  /** Returns an id that can stand in an address as it is. */
  static String id(Offer offer) {
    if (!offer.id().matches("[\\w-]+")) {
      throw new HubException(
          HubException.Kind.REFUSED, "its id '" + offer.id() + "' is not one that a hub gives");
    }
    return offer.id();
  }

  /** Returns the failure for an answer that is JSON, but not a result. */
  static HubException notAResult(Mirror mirror, JsonNode answer) {
    String words =
        Stream.of("message", "detail", "description")
            .map(key -> answer.findPath(key).asText())
            .filter(text -> !text.isEmpty())
            .findFirst()
            .orElse("it is not " + mirror.protocol() + "; check its url and protocol");
    return new HubException(
        HubException.Kind.REFUSED,
        mirror.url() + " gave no result: " + StringUtils.abbreviate(words, 200));
  }
}
