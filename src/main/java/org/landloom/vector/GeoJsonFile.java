package org.landloom.vector;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.raster.Crs;
import org.landloom.run.BadInputException;
import org.landloom.run.LandloomException;
import org.landloom.storage.ByteSource;
import org.landloom.storage.Json;
import org.landloom.storage.Storage;

/**
 * A GeoJSON feature collection, or a single feature or geometry, streamed one feature at a time.
 *
 * <p>Without a {@code crs} member it is in WGS 84, as the standard says, unless its coordinates
 * cannot be degrees; then it has no CRS.
 *
 * @param collection whether the file has a {@code features} array
 */
record GeoJsonFile(Path path, boolean collection, @Nullable Crs crs, List<String> fields)
    implements PolygonSource {

  static GeoJsonFile open(Storage storage, Path path) {
    ObjectNode root = Json.MAPPER.createObjectNode();
    Survey survey = new Survey();
    boolean collection = false;
    try (ByteSource source = storage.open(path);
        JsonParser parser = Json.MAPPER.createParser(source.stream())) {
      parser.nextToken();
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        if (parser.nextToken() == JsonToken.START_ARRAY && name.equals("features")) {
          collection = true;
          while (parser.nextToken() == JsonToken.START_OBJECT) {
            survey.add(parser.readValueAsTree());
          }
        } else {
          root.set(name, parser.readValueAsTree());
        }
      }
      if (parser.currentToken() != JsonToken.END_OBJECT || parser.nextToken() != null) {
        throw new IOException("it is not one JSON object");
      }
      if (!collection && !root.has("geometry") && !root.has("coordinates")) {
        throw new IOException("it has no features");
      }
    } catch (IOException e) {
      throw damaged(path, e);
    }
    if (!collection) {
      survey.add(root);
    }
    JsonNode name = root.at("/crs/properties/name");
    JsonNode declared = name.isMissingNode() ? root.at("/crs/properties/code") : name;
    Crs crs = declared.isValueNode() ? Crs.parse(declared.asText()) : Crs.WGS84;
    boolean possible = survey.degrees || !crs.equals(Crs.WGS84);
    return new GeoJsonFile(path, collection, possible ? crs : null, List.copyOf(survey.fields));
  }

  private static final class Survey {
    private final Set<String> fields = new LinkedHashSet<>();
    private boolean degrees = true;

    void add(JsonNode feature) {
      feature.path("properties").fieldNames().forEachRemaining(fields::add);
      if (feature.path("id").isValueNode()) {
        fields.add("id");
      }
      JsonNode point = feature.findPath("coordinates");
      while (point.path(0).isArray()) {
        point = point.get(0);
      }
      degrees &=
          Math.abs(point.path(0).asDouble()) <= 360 && Math.abs(point.path(1).asDouble()) <= 91;
    }
  }

  private static BadInputException damaged(Path path, IOException cause) {
    String place =
        cause instanceof JsonProcessingException json && json.getLocation() != null
            ? ", line " + json.getLocation().getLineNr()
            : "";
    return new BadInputException(
        "%s%s: cut off or not GeoJSON (%s). Fetch it again, or save it as UTF-8 GeoJSON."
            .formatted(Storage.display(path), place, LandloomException.reason(cause)),
        cause);
  }

  @Override
  public @Nullable String layer() {
    return null;
  }

  @Override
  public List<Path> files() {
    return List.of(path);
  }

  @Override
  public List<Split> splits(Storage storage, BoxFilter filter) {
    return List.of((taskStorage, names) -> new Features(taskStorage.open(path), this, names));
  }

  private static final class Features implements FeatureReader {
    private final ByteSource source;
    private final GeoJsonFile file;
    private final List<String> names;
    private final JsonParser parser;
    private long count;

    Features(ByteSource source, GeoJsonFile file, List<String> names) {
      this.source = source;
      this.file = file;
      this.names = names;
      try {
        this.parser = Json.MAPPER.createParser(source.stream());
        if (file.collection()) {
          parser.nextToken();
          while (!"features".equals(parser.nextFieldName())) {
            parser.nextToken();
            parser.skipChildren();
          }
          parser.nextToken();
        }
      } catch (IOException e) {
        throw damaged(file.path(), e);
      }
    }

    @Override
    public @Nullable Feature next() {
      try {
        if (parser.nextToken() != JsonToken.START_OBJECT) {
          return null;
        }
        JsonNode feature = parser.readValueAsTree();
        List<@Nullable String> values = new ArrayList<>();
        for (String name : names) {
          JsonNode value = feature.path("properties").path(name);
          values.add(text(value.isMissingNode() && name.equals("id") ? feature.path("id") : value));
        }
        long number = feature.path("id").isIntegralNumber() ? feature.get("id").asLong() : count;
        count++;
        return new Feature(
            number,
            values,
            GeoJsonGeometry.read(feature.has("coordinates") ? feature : feature.path("geometry")));
      } catch (IOException e) {
        throw damaged(file.path(), e);
      }
    }

    private static @Nullable String text(JsonNode value) {
      return FieldValues.text(value.isNumber() ? value.numberValue() : value.asText(""));
    }

    @Override
    public void close() {
      source.close();
    }
  }
}
