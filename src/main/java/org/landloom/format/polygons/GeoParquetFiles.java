package org.landloom.format.polygons;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.spark.sql.catalyst.catalog.ExternalCatalogUtils;
import org.jspecify.annotations.Nullable;
import org.landloom.format.table.ParquetInput;
import org.landloom.grid.Crs;
import org.landloom.run.BadInputException;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Json;
import org.landloom.storage.Storage;
import org.landloom.storage.TextDecoding;
import org.locationtech.jts.geom.Envelope;

/**
 * GeoParquet files whose geometry columns are alike. Row groups and rows are skipped by their
 * bounding boxes, where the files have a column of them.
 *
 * @param firstNumber that of the first feature
 */
public record GeoParquetFiles(
    List<Path> files, GeoParquetColumn column, List<String> fields, long firstNumber)
    implements PolygonSource {
  static final List<String> CORNERS = List.of("xmin", "xmax", "ymin", "ymax");

  static List<Path> under(Storage storage, Path folder) {
    return FileLocation.tree(storage, folder).entrySet().stream()
        .filter(file -> file.getKey().matches("([^._][^/]*/)*[^._][^/]*\\.(geo)?parquet"))
        .map(file -> file.getValue().path())
        .toList();
  }

  /** Opens files as one layer. If they differ in CRS, they are converted as they are read. */
  static PolygonSource open(Storage storage, List<Path> files, Path root) {
    Map<GeoParquetColumn, List<Path>> alike = new LinkedHashMap<>();
    Map<GeoParquetColumn, Long> rows = new HashMap<>();
    List<String> fields = new ArrayList<>();
    for (Path file : files) {
      try (ParquetFileReader reader = ParquetInput.open(storage, file)) {
        GeoParquetColumn column = GeoParquetColumn.of(file, reader.getFileMetaData());
        if (alike.isEmpty()) {
          reader.getFileMetaData().getSchema().getFields().stream()
              .filter(field -> field.isPrimitive() && !field.getName().equals(column.name()))
              .forEach(field -> fields.add(field.getName()));
        }
        if (file.depth() > root.depth() + 1) {
          partition(file).keySet().stream()
              .filter(key -> !fields.contains(key))
              .forEach(fields::add);
        }
        alike.computeIfAbsent(column, unused -> new ArrayList<>()).add(file);
        rows.merge(column, reader.getRecordCount(), Long::sum);
      } catch (IOException e) {
        throw ParquetInput.damaged(file, e);
      }
    }
    List<PolygonSource> groups = new ArrayList<>();
    long number = 0;
    for (Map.Entry<GeoParquetColumn, List<Path>> group : alike.entrySet()) {
      if (group.getKey().crs() == null && alike.size() > 1) {
        throw new BadInputException(
            Storage.display(group.getValue().get(0))
                + " has no CRS, unlike the files beside it. Give it one with GeoPandas' set_crs, or"
                + " move it away.");
      }
      groups.add(new GeoParquetFiles(group.getValue(), group.getKey(), fields, number));
      number += rows.getOrDefault(group.getKey(), 0L);
    }
    return groups.size() == 1 ? groups.get(0) : MergedLayers.whole(storage, groups);
  }

  /**
   * Returns the fields that a file has from its folders, which Hive's way names like {@code
   * class=311}.
   */
  static Map<String, @Nullable String> partition(Path file) {
    Map<String, @Nullable String> values = new LinkedHashMap<>();
    for (Path folder = file.getParent();
        folder != null && folder.getName().indexOf('=') > 0;
        folder = folder.getParent()) {
      String value =
          ExternalCatalogUtils.unescapePathName(StringUtils.substringAfter(folder.getName(), "="));
      String plain =
          value.chars().allMatch(c -> c < 256) && folder.getName().contains("%")
              ? TextDecoding.decode(value.getBytes(StandardCharsets.ISO_8859_1))
              : value;
      values.put(
          StringUtils.substringBefore(folder.getName(), "="),
          plain.equals("__HIVE_DEFAULT_PARTITION__") ? null : plain);
    }
    return values;
  }

  /** Returns files that were written with {@link #footer} and a column of boxes. */
  public static GeoParquetFiles boxed(List<Path> files, Crs crs, List<String> fields) {
    return new GeoParquetFiles(
        files, new GeoParquetColumn("geometry", GeometryType.UNKNOWN, "bbox", crs), fields, 0);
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
  public @Nullable Crs crs() {
    return column.crs();
  }

  /** Reads all geometries, since the box in a file's metadata may be that of the whole folder. */
  @Override
  public Envelope bounds(Storage storage) {
    Envelope box = new Envelope();
    forEach(
        storage,
        List.of(),
        feature -> {
          if (feature.geometry() != null) {
            box.expandToInclude(feature.geometry().getEnvelopeInternal());
          }
        });
    return box;
  }

  @Override
  public List<Path> files(Storage storage) {
    return files;
  }

  @Override
  public List<Split> splits(Storage storage, BoxFilter filter) {
    List<Split> splits = new ArrayList<>();
    long number = firstNumber;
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
          splits.add(split(file, List.copyOf(groups), column, filter));
          groups.clear();
          rows = 0;
        }
      }
    }
    return splits;
  }

  private static Split split(
      Path file, List<GeoParquetRows.RowGroup> groups, GeoParquetColumn column, BoxFilter filter) {
    return (storage, names) -> new GeoParquetRows(storage, file, groups, column, names, filter);
  }

  private static List<BlockMetaData> rowGroups(Storage storage, Path file) {
    try (ParquetFileReader reader = ParquetInput.open(storage, file)) {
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
                        .filter(
                            chunk ->
                                chunk.getPath().toDotString().equals(column.box() + "." + corner))
                        .filter(chunk -> chunk.getStatistics().hasNonNullValue())
                        .<Object>map(
                            chunk ->
                                corner.endsWith("min")
                                    ? chunk.getStatistics().genericGetMin()
                                    : chunk.getStatistics().genericGetMax()))
            .filter(Number.class::isInstance)
            .mapToDouble(value -> ((Number) value).doubleValue())
            .toArray();
    return values.length == CORNERS.size()
        ? Optional.of(new Envelope(values[0], values[1], values[2], values[3]))
        : Optional.empty();
  }
}
