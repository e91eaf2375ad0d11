package org.landloom.dataset.export;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.Crs;
import org.landloom.grid.Outline;
import org.landloom.label.legend.LabelColumn;
import org.landloom.label.legend.LabelLayer;
import org.landloom.scene.ProductName;
import org.landloom.storage.FileNames;
import org.landloom.storage.Json;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** A row of the view {@code patches}, with the columns of {@link ArchiveSchema#exported}. */
record SelectedPatch(ObjectNode row) implements Serializable {
  static SelectedPatch parse(String json) {
    return new SelectedPatch(Json.parse("a row of patches", json, ObjectNode.class));
  }

  String patchId() {
    return row.path("patch_id").asText();
  }

  String productId() {
    return row.path("product_id").asText();
  }

  @Nullable String sensingTime() {
    return row.path("sensing_time").textValue();
  }

  @Nullable String split() {
    return row.path("split").textValue();
  }

  int x() {
    return row.path("x").asInt();
  }

  int y() {
    return row.path("y").asInt();
  }

  int epsg() {
    return row.path("epsg").asInt();
  }

  Envelope bounds() {
    return new Envelope(
        row.path("ulx").asDouble(),
        row.path("lrx").asDouble(),
        row.path("lry").asDouble(),
        row.path("uly").asDouble());
  }

  /** Returns the names in a layer's column with some content. */
  List<String> names(LabelLayer layer, LabelColumn.Content content) {
    List<String> names = new ArrayList<>();
    row.path(layer.column(content)).forEach(name -> names.add(name.asText()));
    return names;
  }

  /** Returns some of its columns. */
  ObjectNode only(StructType columns) {
    ObjectNode part = Json.MAPPER.createObjectNode();
    Stream.of(columns.fieldNames()).forEach(name -> part.set(name, row.get(name)));
    return part;
  }

  /** Returns the labels that formats list a patch under: BigEarthNet's 19 classes. */
  List<String> labels() {
    return names(LabelLayer.CORINE, LabelColumn.Content.GROUPS);
  }

  /**
   * Returns what the ids of its product's patches start with, in a form that is safe as a file
   * name.
   */
  String prefix() {
    return prefixOf(productId());
  }

  static String prefixOf(String productId) {
    return FileNames.safe(ProductName.patchPrefix(productId));
  }

  /** Returns its id, in a form that is safe as a file name. */
  String name() {
    return prefix() + patchId().substring(ProductName.patchPrefix(productId()).length());
  }

  Geometry outline() {
    return Outline.inWgs84(Crs.epsg(epsg()), bounds(), 1);
  }
}
