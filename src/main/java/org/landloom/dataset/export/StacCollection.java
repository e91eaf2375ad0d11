package org.landloom.dataset.export;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.landloom.dataset.archive.Product;
import org.landloom.scene.sensor.Sensor;
import org.landloom.storage.Checksum;
import org.landloom.storage.Json;
import org.locationtech.jts.geom.Envelope;

/** Describes an exported archive as a collection of STAC 1.0. */
final class StacCollection {
  static final String FILE = "collection.json";

  private StacCollection() {}

  static ObjectNode of(DataCard card) {
    List<Sensor> sensors =
        card.products().values().stream().map(Product.Source::sensorRow).distinct().toList();
    ObjectNode json =
        Json.MAPPER
            .createObjectNode()
            .put("type", "Collection")
            .put("stac_version", "1.0.0")
            .put("id", "landloom-" + Checksum.ofText(Json.line(card)).substring(0, 12))
            .put(
                "title",
                "Labelled "
                    + sensors.stream()
                        .filter(Sensor::isKnown)
                        .map(Sensor::name)
                        .collect(Collectors.joining(", ", "", " "))
                        .stripLeading()
                    + "patches")
            .put("description", card.values() + " " + String.join(" ", card.credit()))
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
    sensors.stream()
        .map(Sensor::constellation)
        .filter(name -> !name.isEmpty())
        .distinct()
        .forEach(name -> summaries.withArray("constellation").add(name));
    card.products().values().stream()
        .map(Product.Source::epsg)
        .distinct()
        .sorted()
        .forEach(summaries.putArray("proj:epsg")::add);
    json.putArray("links")
        .addObject()
        .put("rel", "describedby")
        .put("href", "./" + DataCard.MARKDOWN)
        .put("type", "text/markdown");
    return json;
  }
}
