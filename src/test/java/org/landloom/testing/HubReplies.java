package org.landloom.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;
import org.landloom.storage.Json;
import org.wololo.jts2geojson.GeoJSONWriter;

/** A {@link FakeHub}'s JSON, in the shapes of the real replies. Only OData's start time filters. */
record HubReplies(FakeHub hub, Server.Call call) {
  private static final int LAST_SKIP = 10_000;
  private static final int STAC_PAGE = 2;

  ObjectNode search(String protocol) {
    return protocol.equals("odata") ? odata() : protocol.equals("dhus") ? dhus() : stac();
  }

  private String parameter(String name, String otherwise) {
    Matcher value = Pattern.compile(Pattern.quote(name) + "([^&\\s]+)").matcher(call.target());
    return value.find() ? value.group(1) : otherwise;
  }

  private static JsonNode footprint() {
    return Texts.json(new GeoJSONWriter().write(Fixtures.wkt(HubProduct.FOOTPRINT)).toString());
  }

  ObjectNode entry(HubProduct product, String protocol) {
    ObjectNode entry =
        Json.MAPPER
            .createObjectNode()
            .put("Id", product.id())
            .put("Name", product.name() + ".SAFE")
            .put("Online", !hub.offline.contains(product.name()))
            .put("ContentLength", hub.checksums ? product.zip().length : 0);
    ArrayNode sums = entry.putArray("Checksum");
    if (hub.checksums && protocol.equals("dhus")) {
      entry
          .putObject("Checksum")
          .put("Algorithm", "SHA3-256")
          .put("Value", DigestUtils.sha3_256Hex(product.zip()).toUpperCase(Locale.ROOT));
    } else if (hub.checksums) {
      sums.addObject().put("Algorithm", "BLAKE3").put("Value", "0".repeat(64));
      sums.addObject().put("Algorithm", "MD5").put("Value", DigestUtils.md5Hex(product.zip()));
    }
    return entry;
  }

  private ObjectNode odata() {
    String start = parameter("ContentDate/Start ge ", "1970").replaceAll("[-:]|\\..*", "");
    List<HubProduct> matches =
        hub.products.stream()
            .filter(own -> own.name().substring(11).compareTo(start) >= 0)
            .sorted(Comparator.comparing(own -> own.name().substring(11)))
            .toList();
    int skip = Integer.parseInt(parameter("$skip=", "0"));
    int top = Integer.parseInt(parameter("$top=", "20"));
    ObjectNode page = Json.MAPPER.createObjectNode().put("@odata.count", matches.size());
    ArrayNode items = page.putArray("value");
    JsonNode footprint = footprint();
    matches.stream()
        .skip(skip)
        .limit(top)
        .forEach(
            product -> {
              ObjectNode item = entry(product, "odata").set("GeoFootprint", footprint);
              item.putObject("ContentDate").put("Start", product.time().toString());
              item.putArray("Attributes")
                  .addObject()
                  .put("Name", "cloudCover")
                  .put("Value", product.cloud());
              item.putArray("Assets")
                  .addObject()
                  .put("Type", "QUICKLOOK")
                  .put("DownloadLink", hub.server().url() + "/look");
              items.add(item);
            });
    if (skip + top < matches.size() && skip + top <= LAST_SKIP) {
      page.put(
          "@odata.nextLink",
          hub.server().url()
              + call.target().replaceAll("&\\$skip=\\d+", "").replace(" ", "%20")
              + "&$skip="
              + (skip + top));
    }
    return page;
  }

  private ObjectNode dhus() {
    ObjectNode answer = Json.MAPPER.createObjectNode();
    ObjectNode feed =
        answer
            .putObject("feed")
            .put("opensearch:totalResults", Integer.toString(hub.products.size()));
    ArrayNode entries = Json.MAPPER.createArrayNode();
    hub.products.stream()
        .skip(Long.parseLong(parameter("start=", "0")))
        .limit(Long.parseLong(parameter("rows=", "10")))
        .forEach(
            product -> {
              ObjectNode entry =
                  entries.addObject().put("title", product.name()).put("id", product.id());
              entry
                  .putObject("date")
                  .put("name", "beginposition")
                  .put("content", product.time().toString());
              entry
                  .putObject("double")
                  .put("name", "cloudcoverpercentage")
                  .put("content", Double.toString(product.cloud()));
              entry
                  .putArray("str")
                  .addObject()
                  .put("name", "footprint")
                  .put("content", HubProduct.FOOTPRINT);
            });
    if (!entries.isEmpty()) {
      feed.set("entry", entries.size() == 1 ? entries.get(0) : entries);
    }
    return answer;
  }

  private ObjectNode stac() {
    ObjectNode body = (ObjectNode) Texts.json(call.body());
    int skip = body.path("next").asInt();
    ObjectNode page = Json.MAPPER.createObjectNode().put("numberMatched", hub.products.size());
    ArrayNode items = page.putArray("features");
    hub.products.stream()
        .skip(skip)
        .limit(STAC_PAGE)
        .forEach(
            product -> {
              ObjectNode item =
                  items.addObject().put("id", product.id()).set("geometry", footprint());
              ObjectNode properties =
                  item.putObject("properties")
                      .put("s2:product_uri", product.name() + ".SAFE")
                      .put("eo:cloud_cover", product.cloud());
              if (!hub.offsetFlag.isEmpty()) {
                properties.put(
                    "earthsearch:boa_offset_applied", Boolean.parseBoolean(hub.offsetFlag));
              }
              ObjectNode assets = item.putObject("assets");
              for (String key : product.files().keySet()) {
                ObjectNode asset =
                    assets
                        .putObject(key)
                        .put("href", hub.server().url() + "/" + product.id() + "/" + key + ".tif");
                if (!hub.offsetFlag.isEmpty()) {
                  asset
                      .putArray("raster:bands")
                      .addObject()
                      .put("scale", 0.0001)
                      .put("offset", -0.1);
                }
              }
            });
    page.putArray("links")
        .addObject()
        .put("rel", "next")
        .put("method", "POST")
        .put("href", hub.server().url() + "/search")
        .set("body", body.put("next", skip + STAC_PAGE));
    return page;
  }
}
