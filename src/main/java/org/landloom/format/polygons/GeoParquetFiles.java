package org.landloom.format.polygons;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;
import org.landloom.format.table.ParquetInput;
import org.landloom.grid.Crs;
import org.landloom.run.BadInputException;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Json;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Envelope;

/**
 * A GeoParquet file with WKB geometries, or a folder of such files. Row groups and rows are skipped
 * by their bounding boxes, where the file has a column of them.
 *
 * @param box the covering's column, or null
 */
public record GeoParquetFiles(
    List<Path> files, String geometry, @Nullable String box, @Nullable Crs crs, List<String> fields)
    implements PolygonSource {
  static final List<String> CORNERS = List.of("xmin", "xmax", "ymin", "ymax");

  static List<Path> under(Storage storage, Path folder) {
    return FileLocation.tree(storage, folder).entrySet().stream()
        .filter(file -> file.getKey().matches("([^._][^/]*/)*[^._][^/]*\\.(geo)?parquet"))
        .map(file -> file.getValue().path())
        .toList();
  }

  static GeoParquetFiles open(Storage storage, List<Path> files) {
    String shown = Storage.display(files.get(0));
    try (ParquetFileReader reader = ParquetInput.open(storage, files.get(0))) {
      String text = reader.getFileMetaData().getKeyValueMetaData().getOrDefault("geo", "{}");
      JsonNode geo = Json.parse(shown, text, JsonNode.class);
      String geometry = geo.path("primary_column").asText();
      JsonNode column = geo.path("columns").path(geometry);
      if (!column.path("encoding").asText().equalsIgnoreCase("WKB")) {
        throw new BadInputException(
            shown + " is not GeoParquet with WKB geometries. Write it with GeoPandas' to_parquet.");
      }
      List<String> fields =
          reader.getFileMetaData().getSchema().getFields().stream()
              .filter(field -> field.isPrimitive() && !field.getName().equals(geometry))
              .map(Type::getName)
              .toList();
      String box = column.at("/covering/bbox/xmin/0").textValue();
      return new GeoParquetFiles(files, geometry, box, crs(column.path("crs")), fields);
    } catch (IOException e) {
      throw ParquetInput.damaged(files.get(0), e);
    }
  }

  /** An absent CRS means WGS 84, and a null one is unknown. */
  private static @Nullable Crs crs(JsonNode crs) {
    if (crs.isMissingNode()) {
      return Crs.WGS84;
    } else if (crs.isTextual()) {
      return Crs.parse(crs.asText());
    }
    return crs.has("id")
        ? Crs.parse(crs.at("/id/authority").asText() + ":" + crs.at("/id/code").asText())
        : null;
  }

  /**
   * Returns the footer entry that makes a Parquet file with the column {@code geometry} GeoParquet.
   *
   * @param wgs84 if false, the CRS is declared unknown
   * @param boxed whether the file has a {@code bbox} column of xmin, ymin, xmax and ymax
   */
  public static Map<String, String> footer(boolean wgs84, boolean boxed) {
    return footer(wgs84 ? MissingNode.getInstance() : NullNode.getInstance(), boxed);
  }

  /**
   * The same for any CRS.
   *
   * @param crs PROJJSON; a null node declares it unknown, and a missing one WGS 84
   */
  public static Map<String, String> footer(JsonNode crs, boolean boxed) {
    ObjectNode geo =
        Json.MAPPER.createObjectNode().put("version", "1.1.0").put("primary_column", "geometry");
    ObjectNode column = geo.putObject("columns").putObject("geometry").put("encoding", "WKB");
    column.putArray("geometry_types").add("Polygon").add("MultiPolygon");
    if (!crs.isMissingNode()) {
      column.set("crs", crs);
    }
    if (boxed) {
      ObjectNode covering = column.putObject("covering").putObject("bbox");
      CORNERS.forEach(corner -> covering.putArray(corner).add("bbox").add(corner));
    }
    return Map.of("geo", geo.toString());
  }

  @Override
  public String layer() {
    return PolygonSource.stem(files.get(0));
  }

  @Override
  public List<Path> files(Storage storage) {
    return files;
  }

  @Override
  public List<Split> splits(Storage storage, BoxFilter filter) {
    List<Split> splits = new ArrayList<>();
    long number = 0;
    for (Path file : files) {
      List<GeoParquetRows.RowGroup> groups = new ArrayList<>();
      long rows = 0;
      List<BlockMetaData> blocks = rowGroups(storage, file);
      for (int index = 0; index < blocks.size(); index++) {
        BlockMetaData block = blocks.get(index);
        if (block.getRowCount() > 0 && bounds(block).map(filter::wants).orElse(true)) {
          groups.add(new GeoParquetRows.RowGroup(index, number));
          rows += block.getRowCount();
        }
        number += block.getRowCount();
        if (!groups.isEmpty() && (rows >= FEATURES_PER_SPLIT || index == blocks.size() - 1)) {
          splits.add(split(file, List.copyOf(groups), geometry, box, filter));
          groups.clear();
          rows = 0;
        }
      }
    }
    return splits;
  }

  private static Split split(
      Path file,
      List<GeoParquetRows.RowGroup> groups,
      String geometry,
      @Nullable String box,
      BoxFilter filter) {
    return (storage, names) ->
        new GeoParquetRows(storage, file, groups, geometry, box, names, filter);
  }

  private List<BlockMetaData> rowGroups(Storage storage, Path file) {
    try (ParquetFileReader reader = ParquetInput.open(storage, file)) {
      String text = reader.getFileMetaData().getKeyValueMetaData().get("geo");
      Crs own =
          text == null
              ? crs
              : crs(
                  Json.parse(Storage.display(file), text, JsonNode.class)
                      .path("columns")
                      .path(geometry)
                      .path("crs"));
      // A prepared layer of the first release declares no CRS in its files.
      if (own != null && crs != null && !own.equals(crs)) {
        throw new BadInputException(
            "%s is in %s, but %s in %s. Write all files of the folder in one CRS, with GeoPandas' to_crs."
                .formatted(Storage.display(file), own, files.get(0).getName(), crs));
      }
      return reader.getRowGroups();
    } catch (IOException e) {
      throw ParquetInput.damaged(file, e);
    }
  }

  private Optional<Envelope> bounds(BlockMetaData block) {
    double[] values =
        CORNERS.stream()
            .flatMap(
                corner ->
                    block.getColumns().stream()
                        .filter(column -> column.getPath().toDotString().equals(box + "." + corner))
                        .filter(column -> column.getStatistics().hasNonNullValue())
                        .<Object>map(
                            column ->
                                corner.endsWith("min")
                                    ? column.getStatistics().genericGetMin()
                                    : column.getStatistics().genericGetMax()))
            .mapToDouble(value -> ((Number) value).doubleValue())
            .toArray();
    return values.length == CORNERS.size()
        ? Optional.of(new Envelope(values[0], values[1], values[2], values[3]))
        : Optional.empty();
  }
}
