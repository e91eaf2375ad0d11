package org.landloom.acquire.hub;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;
import org.landloom.acquire.inventory.ListedProduct;
import org.landloom.acquire.inventory.Offer;
import org.landloom.scene.Band;
import org.landloom.scene.ProductName;
import org.landloom.scene.ProductSummary;
import org.landloom.scene.Scaling;

/** Reads a STAC item as a product, and decides whether its pixels still hold the offset. */
final class StacItem {
  private static final String APPLIED = "earthsearch:boa_offset_applied";

  /** Earth Search's keys. Planetary Computer's are the bands' own names. */
  private static final Map<String, Band> KEYS =
      Map.ofEntries(
          Map.entry("coastal", Band.B01),
          Map.entry("blue", Band.B02),
          Map.entry("green", Band.B03),
          Map.entry("red", Band.B04),
          Map.entry("rededge1", Band.B05),
          Map.entry("rededge2", Band.B06),
          Map.entry("rededge3", Band.B07),
          Map.entry("nir", Band.B08),
          Map.entry("nir08", Band.B8A),
          Map.entry("nir09", Band.B09),
          Map.entry("cirrus", Band.B10),
          Map.entry("swir16", Band.B11),
          Map.entry("swir22", Band.B12));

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

    SortedMap<Band, Offer.Part> parts = new TreeMap<>();
    item.path("assets")
        .fields()
        .forEachRemaining(
            asset -> {
              Band band = Band.named(asset.getKey()).orElse(KEYS.get(asset.getKey()));
              String href = asset.getValue().path("href").asText();
              if (band != null
                  && (band.isSpectral() || band == Band.SCL)
                  && href.matches("(?i)https?://[^?]*\\.tiff?(\\?.*)?")) {
                JsonNode size = asset.getValue().path("file:size");
                parts.put(
                    band,
                    new Offer.Part(
                        band,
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
