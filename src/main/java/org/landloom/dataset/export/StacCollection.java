package org.landloom.dataset.export;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import org.landloom.dataset.archive.Product;
import org.landloom.scene.sensor.Sensor;
import org.landloom.storage.Json;
import org.locationtech.jts.geom.Envelope;

/** Describes an exported archive as a collection of STAC 1.0. */
final class StacCollection {
  static final String FILE = "collection.json";

  private StacCollection() {}

  static ObjectNode of(DataCard card) {

    ObjectNode json =
        Json.MAPPER
            .createObjectNode()
            .put("type", "Collection")
            .put("stac_version", "1.0.0")
            .put("id", card.id())
            .put("title", card.title())
            .put("description", card.description())
            .put("license", "various");
    Envelope bounds = new Envelope();
    NavigableSet<Instant> times = new TreeSet<>();
    for (Product.Source source : card.products().values()) {
      bounds.expandToInclude(source.outline().getEnvelopeInternal());
      Optional.ofNullable(source.sensingTime()).map(Instant::parse).ifPresent(times::add);
    }
    ObjectNode extent = json.putObject("extent");
    extent
        .putObject("spatial")
        .putArray("bbox")
        .addArray()
        .add(bounds.getMinX())
        .add(bounds.getMinY())
        .add(bounds.getMaxX())
        .add(bounds.getMaxY());
    extent
        .putObject("temporal")
        .putArray("interval")
        .addArray()
        .add(times.isEmpty() ? null : times.first().toString())
        .add(times.isEmpty() ? null : times.last().toString());
    ObjectNode summaries = json.putObject("summaries");
    card.sensors().stream()
        .map(Sensor::constellation)
        .filter(name -> !name.isEmpty())
        .distinct()
        .forEach(name -> summaries.withArray("constellation").add(name));
    card.products().values().stream()
        .map(Product.Source::epsg)
        .distinct()
        .sorted()
        .forEach(summaries.putArray("proj:epsg")::add);
    if (card.layers() != null) {
      card.layers()
          .forEach(
              (layer, classes) ->
                  classes.stream()
                      .map(DataCard.ClassCount::name)
                      .distinct()
                      .forEach(
                          summaries
                                  .withArray("label:classes")
                                  .addObject()
                                  .put("name", layer + "_labels")
                                  .putArray("classes")
                              ::add));
    }
    json.putArray("links")
        .addObject()
        .put("rel", "describedby")
        .put("href", "./" + DataCard.MARKDOWN)
        .put("type", "text/markdown");
    return json;
  }
}
