package org.landloom.acquire.hub;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;
import org.landloom.acquire.inventory.ListedProduct;
import org.landloom.acquire.inventory.Offer;
import org.landloom.scene.ProductName;
import org.landloom.scene.ProductSummary;
import org.landloom.scene.sensor.BandNames;
import org.landloom.scene.sensor.Scaling;
import org.landloom.scene.sensor.Sensor;
import org.landloom.scene.sensor.SensorBand;

/** Reads a STAC item as a product, and decides whether its pixels still hold the offset. */
final class StacItem {
  private static final String APPLIED = "earthsearch:boa_offset_applied";

  private StacItem() {}

  static ListedProduct read(String mirror, JsonNode item) {
    JsonNode properties = item.path("properties");
    String name =
        ProductName.of(properties.path("s2:product_uri").asText(item.path("id").asText()));
    ProductSummary product =
        ProductSummary.of(
            name,
            ProductName.isStandard(name) ? null : Queries.time(properties.path("datetime")),
            Queries.number(properties.path("eo:cloud_cover")),
            Queries.footprint(item.path("geometry")));
    String baseline =
        properties.path("s2:processing_baseline").asText(Objects.toString(product.baseline(), "0"));
    boolean shifted = NumberUtils.toDouble(baseline) >= 4;
    boolean applied = properties.path(APPLIED).asBoolean(false);

    SortedMap<String, Offer.Part> parts = new TreeMap<>(BandNames.ORDER);
    item.path("assets")
        .fields()
        .forEachRemaining(
            asset -> {
              // Earth Search's keys are common names, and Planetary Computer's the bands' own.
              SensorBand band = BandNames.of(Sensor.SENTINEL_2, asset.getKey()).orElse(null);
              String href = asset.getValue().path("href").asText();
              if (band != null
                  && (band.isSpectral() || band.flags() != null)
                  && href.matches("(?i)https?://[^?]*\\.tiff?(\\?.*)?")) {
                JsonNode size = asset.getValue().path("file:size");
                parts.put(
                    band.name(),
                    new Offer.Part(
                        band.name(),
                        href,
                        size.isNumber() ? size.asLong() : null,
                        checksum(asset.getValue()),
                        band.isSpectral()
                            ? scaling(asset.getValue(), shifted, applied)
                            : Scaling.NONE));
              }
            });
    String quicklook =
        Stream.of("thumbnail", "rendered_preview")
            .map(key -> item.path("assets").path(key).path("href").asText())
            .filter(href -> href.startsWith("http"))
            .findFirst()
            .orElse(null);
    long bytes =
        parts.values().stream()
            .mapToLong(part -> Objects.requireNonNullElse(part.bytes(), 0L))
            .sum();
    return ListedProduct.found(
        product,
        bytes,
        new Offer(
            mirror,
            item.path("id").asText(),
            true,
            quicklook,
            List.copyOf(parts.values()),
            note(shifted, applied, properties.has(APPLIED))));
  }

  /** Earth Search states the offset even where it has taken it off the pixels. */
  private static Scaling scaling(JsonNode asset, boolean shifted, boolean applied) {
    JsonNode stated = asset.at("/raster:bands/0");
    return new Scaling(
        stated.path("scale").asDouble(0.0001),
        applied ? 0 : stated.path("offset").asDouble(shifted ? -0.1 : 0));
  }

  private static String note(boolean shifted, boolean applied, boolean flagged) {
    if (applied) {
      return "The hub has taken the offset off the pixels, so it is not applied again.";
    } else if (shifted && flagged) {
      return Offer.DOUBT
          + "the hub says that the pixels still hold the offset, which has been wrong for some"
          + " items. Check that water is not far below 0.";
    }
    return shifted
        ? "The pixels still hold the offset of baseline 04.00 and later."
        : "This baseline has no offset.";
  }

  /** Reads a multihash. */
  private static @Nullable String checksum(JsonNode asset) {
    String hash = asset.path("file:checksum").asText().toLowerCase(Locale.ROOT);
    if (hash.matches("1220\\p{XDigit}{64}")) {
      return "SHA-256:" + hash.substring(4);
    }
    return hash.matches("d50110\\p{XDigit}{32}") ? "MD5:" + hash.substring(6) : null;
  }
}
