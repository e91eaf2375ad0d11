package org.landloom.format.polygons;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.landloom.storage.Json;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.impl.PackedCoordinateSequenceFactory;

/** Reads a GeoJSON geometry. Rings that are open are closed, and those without area are dropped. */
public final class GeoJsonGeometry {
  private GeoJsonGeometry() {}

  /** Returns the geometry, which is empty for anything that is not one. */
  public static Geometry read(JsonNode node) throws IOException {
    List<Geometry> parts = new ArrayList<>();
    String type = node.path("type").asText();
    JsonNode coordinates = node.path("coordinates");
    for (JsonNode part : type.startsWith("Multi") ? coordinates : List.of(coordinates)) {
      if (type.endsWith("Polygon")) {
        parts.add(polygon(part));
      } else if (type.endsWith("Point") && !part.isEmpty()) {
        parts.add(Wkb.GEOMETRY.createPoint(sequence(Json.MAPPER.createArrayNode().add(part))));
      } else if (type.endsWith("LineString") && part.size() > 1) {
        parts.add(Wkb.GEOMETRY.createLineString(sequence(part)));
      }
    }
    for (JsonNode member : node.path("geometries")) {
      parts.add(read(member));
    }
    return Wkb.GEOMETRY.buildGeometry(parts);
  }

  private static CoordinateSequence sequence(JsonNode positions) throws IOException {
    return PackedCoordinateSequenceFactory.DOUBLE_FACTORY.create(points(positions), 2);
  }

  private static double[] points(JsonNode positions) throws IOException {
    double[] points = new double[2 * positions.size()];
    for (int i = 0; i < points.length; i++) {
      JsonNode value = positions.path(i / 2).path(i % 2);
      if (!value.isNumber()) {
        throw new IOException("it has a coordinate that is not a number");
      }
      points[i] = value.doubleValue();
    }
    return points;
  }

  private static Polygon polygon(JsonNode node) throws IOException {
    List<double[]> rings = new ArrayList<>();
    for (JsonNode ring : node) {
      rings.add(points(ring));
    }
    return GeometryType.polygon(rings);
  }
}
