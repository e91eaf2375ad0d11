package org.landloom.format.polygons;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;
import org.landloom.format.table.ParquetInput;
import org.landloom.grid.Crs;
import org.landloom.run.BadInputException;
import org.landloom.storage.Json;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Geometry;

/**
 * The geometry column of a Parquet file, as GeoParquet's metadata or Parquet's own type declares
 * it.
 *
 * @param type of GeoArrow's nested lists; unknown for WKB
 * @param box the covering's column, or null
 */
public record GeoParquetColumn(
    String name, GeometryType type, @Nullable String box, @Nullable Crs crs)
    implements Serializable {

  static GeoParquetColumn of(Path file, FileMetaData footer) {
    String shown = Storage.display(file);
    Map<String, String> keys = footer.getKeyValueMetaData();
    JsonNode geo = Json.parse(shown, keys.getOrDefault("geo", "{}"), JsonNode.class);
    String name = geo.path("primary_column").asText();
    JsonNode column = geo.path("columns").path(name);
    String encoding = column.path("encoding").asText().replaceFirst("(?i)^wkb$", "unknown");
    for (GeometryType type : GeometryType.values()) {
      if (type.compareTo(GeometryType.MULTI_POLYGON) <= 0
          && type.name().replace("_", "").equalsIgnoreCase(encoding)) {
        JsonNode crs = column.path("crs");
        return new GeoParquetColumn(
            name,
            type,
            column.at("/covering/bbox/xmin/0").textValue(),
            // An absent CRS means WGS 84, and a null one is unknown.
            crs.isMissingNode()
                ? ownCrs(keys, name)
                : crs.isNull() ? null : Crs.parse(crs.isTextual() ? crs.asText() : crs.toString()));
      }
    }
    return footer.getSchema().getFields().stream()
        .map(Type::getName)
        .filter(field -> keys.containsKey(ParquetInput.crsKey(field)))
        .findFirst()
        .map(field -> new GeoParquetColumn(field, GeometryType.UNKNOWN, null, ownCrs(keys, field)))
        .orElseThrow(
            () ->
                new BadInputException(
                    shown
                        + " is Parquet without a declared geometry column. Write it with GeoPandas'"
                        + " to_parquet."));
  }

  /** Parquet's type gives a CRS in full, as {@code srid:} and a code, or as a key of the footer. */
  private static @Nullable Crs ownCrs(Map<String, String> keys, String column) {
    String text = keys.getOrDefault(ParquetInput.crsKey(column), "");
    if (text.isEmpty()) {
      return Crs.WGS84;
    }
    String definition =
        text.startsWith("projjson:")
            ? keys.get(text.substring("projjson:".length()))
            : StringUtils.removeStart(text, "srid:");
    return definition == null || definition.equals("0") ? null : Crs.parse(definition);
  }

  /** Returns the geometry of feature {@code number}. */
  @Nullable Geometry read(Group row, Path file, long number) {
    if (row.getFieldRepetitionCount(name) == 0) {
      return null;
    } else if (type == GeometryType.UNKNOWN) {
      return Wkb.read(row.getBinary(name, 0).getBytesUnsafe(), file, number);
    }
    Group stored = row.getGroup(name, 0);
    Geometry geometry =
        switch (type) {
          case POINT -> type.ofPoints(List.of(points(Stream.of(stored))));
          case LINE_STRING, MULTI_POINT -> type.ofPoints(List.of(points(elements(stored))));
          case MULTI_POLYGON ->
              type.ofParts(
                  elements(stored)
                      .<Geometry>map(part -> GeometryType.polygon(runs(part)))
                      .toList());
          default -> type.ofPoints(runs(stored));
        };
    Wkb.checkVertices(file, geometry.getNumPoints());
    return geometry;
  }

  private static List<double[]> runs(Group list) {
    return elements(list).map(run -> points(elements(run))).toList();
  }

  private static double[] points(Stream<Group> points) {
    return points
        .flatMapToDouble(point -> DoubleStream.of(point.getDouble("x", 0), point.getDouble("y", 0)))
        .toArray();
  }

  private static Stream<Group> elements(Group list) {
    return IntStream.range(0, list.getFieldRepetitionCount(0))
        .mapToObj(i -> list.getGroup(0, i).getGroup(0, 0));
  }
}
