package org.landloom.format.polygons;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.Crs;
import org.landloom.run.BadInputException;
import org.landloom.run.Causes;
import org.landloom.storage.ByteSource;
import org.landloom.storage.Json;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Envelope;

/**
 * A GeoJSON feature collection, or a single feature or geometry, streamed one feature at a time.
 *
 * <p>Without a {@code crs} member it is in WGS 84, as the standard says, unless its coordinates
 * cannot be degrees; then it has no CRS.
 *
 * @param legacy whether it is not Unicode, and is read as Windows-1252
 * @param collection whether the file has a {@code features} array
 */
record GeoJsonFile(
    Path path,
    boolean legacy,
    boolean collection,
    @Nullable Crs crs,
    List<String> fields,
    Envelope box)
    implements PolygonSource {
  static GeoJsonFile open(Storage storage, Path path) {
    return open(storage, path, false);
  }

  private static GeoJsonFile open(Storage storage, Path path, boolean legacy) {
    GeoJsonSurvey survey;
    try (ByteSource source = storage.open(path);
        JsonParser parser = parser(source, legacy)) {
      survey = new GeoJsonSurvey(parser, source.name()).run();
    } catch (IOException e) {
      if (!legacy && Causes.reason(e).startsWith("Invalid UTF-8")) {
        return open(storage, path, true);
      }
      throw damaged(path, e);
    }
    JsonNode declared =
        Stream.of("/properties/name", "/properties/code", "/properties/href", "")
            .map(survey.crs::at)
            .filter(node -> node.isTextual() || node.isNumber())
            .findFirst()
            .orElse(null);
    Crs crs = declared == null ? Crs.WGS84 : Crs.parse(declared.asText());
    boolean possible =
        !crs.equals(Crs.WGS84)
            || survey.bounds.isNull()
            || new Envelope(-360, 360, -91, 91).covers(survey.bounds);
    return new GeoJsonFile(
        path,
        legacy,
        survey.collection,
        possible ? crs : null,
        List.copyOf(survey.fields),
        survey.bounds);
  }

  private static JsonParser parser(ByteSource source, boolean legacy) throws IOException {
    return legacy
        ? Json.MAPPER.createParser(
            new InputStreamReader(source.stream(), Charset.forName("windows-1252")))
        : Json.MAPPER.createParser(source.stream());
  }

  @Override
  public Envelope bounds(Storage storage) {
    return box;
  }

  private static BadInputException damaged(Path path, IOException cause) {
    String place =
        cause instanceof JsonProcessingException json && json.getLocation() != null
            ? ", line " + json.getLocation().getLineNr()
            : "";
    return new BadInputException(
        "%s%s: cut off or not GeoJSON (%s). Fetch it again, or save it as UTF-8 GeoJSON."
            .formatted(Storage.display(path), place, Json.reason(cause)),
        cause);
  }

  @Override
  public String layer() {
    return PolygonSource.stem(path);
  }

  @Override
  public List<Path> files(Storage storage) {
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
        this.parser = parser(source, file.legacy());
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
