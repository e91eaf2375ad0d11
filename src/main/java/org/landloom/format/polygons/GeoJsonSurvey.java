package org.landloom.format.polygons;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.Set;
import org.landloom.run.Limits;
import org.locationtech.jts.geom.Envelope;

/**
 * A first pass over GeoJSON, which finds its fields, CRS and bounds without holding any geometry.
 */
final class GeoJsonSurvey {
  final Set<String> fields = new LinkedHashSet<>();
  final Envelope bounds = new Envelope();
  JsonNode crs = MissingNode.getInstance();
  boolean collection;

  private final JsonParser parser;
  private final String name;
  private boolean hasGeometry;
  private long vertices;

  GeoJsonSurvey(JsonParser parser, String name) {
    this.parser = parser;
    this.name = name;
  }

  GeoJsonSurvey run() throws IOException {
    if (parser.nextToken() != JsonToken.START_OBJECT) {
      throw new IOException("it is not one JSON object");
    }
    object(0);
    if (parser.nextToken() != null) {
      throw new IOException("it is not one JSON object");
    } else if (!collection && !hasGeometry) {
      throw new IOException("it has no features");
    }
    return this;
  }

  /** Takes a collection, a feature or a geometry. */
  private void object(int depth) throws IOException {
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      JsonToken value = parser.nextToken();
      hasGeometry |= key.equals("geometry") || key.equals("coordinates");
      if (value == JsonToken.START_ARRAY
          && ((key.equals("features") && depth == 0) || key.equals("geometries"))) {
        members(key.equals("features"), depth);
      } else if (value == JsonToken.START_ARRAY && key.equals("coordinates")) {
        coordinates();
      } else if (value == JsonToken.START_OBJECT && key.equals("geometry")) {
        object(depth + 1);
      } else if (value == JsonToken.START_OBJECT && key.equals("properties")) {
        for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
          fields.add(field);
          parser.nextToken();
          parser.skipChildren();
        }
      } else if (key.equals("crs") && depth == 0) {
        crs = parser.readValueAsTree();
      } else if (key.equals("id") && value.isScalarValue()) {
        fields.add(key);
      } else {
        parser.skipChildren();
      }
    }
  }

  private void members(boolean features, int depth) throws IOException {
    collection |= features;
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      if (parser.currentToken() != JsonToken.START_OBJECT) {
        throw new IOException("it has a feature that is not an object");
      }
      vertices = features ? 0 : vertices;
      object(depth + 1);
    }
  }

  private void coordinates() throws IOException {
    double x = 0;
    for (int open = 1, place = 0; open > 0; ) {
      JsonToken token = parser.nextToken();
      if (token == JsonToken.START_ARRAY || token == JsonToken.END_ARRAY) {
        open += token == JsonToken.START_ARRAY ? 1 : -1;
        place = 0;
      } else if (!token.isNumeric() || ++place > 4) {
        throw new IOException("it has a position that is not two to four numbers");
      } else if (place == 1) {
        x = parser.getDoubleValue();
        Limits.check(name, ++vertices, Limits.VERTICES, "vertices in one geometry");
      } else if (place == 2) {
        bounds.expandToInclude(x, parser.getDoubleValue());
      }
    }
  }
}
