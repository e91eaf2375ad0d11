package org.landloom.dataset.archive;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.landloom.format.polygons.Wkb;
import org.landloom.grid.Outline;
import org.landloom.grid.Statistics;
import org.landloom.label.reference.CorineLabels;
import org.landloom.label.reference.NutsLabels;
import org.landloom.scene.Band;
import org.landloom.scene.ProductName;
import org.landloom.scene.Scene;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * A row of the {@code patches} table, without what it shares with its whole scene.
 *
 * @param x the column in the scene's grid of patches, and {@code y} the row
 * @param sceneLabels null if the scene has no SCL
 * @param statistics of each band but SCL
 */
public record Patch(
    String id,
    int x,
    int y,
    Envelope bounds,
    @Nullable SceneLabels sceneLabels,
    Map<Band, Statistics> statistics,
    CorineLabels corine,
    NutsLabels nuts)
    implements Serializable {

  /** The columns as they are stored, with the geometry as WKB. */
  static final StructType SCHEMA =
      new StructType(
          Stream.of(
                  StructType.fromDDL(
                      "patch_id STRING, product_id STRING, tile STRING, sensing_time TIMESTAMP, x"
                          + " INT, y INT, epsg INT, ulx DOUBLE, uly DOUBLE, lrx DOUBLE, lry DOUBLE,"
                          + " geometry BINARY, scene_labels ARRAY<INT>, cloud_share DOUBLE,"
                          + " snow_share DOUBLE, band_stats MAP<STRING, STRUCT<min: DOUBLE, max:"
                          + " DOUBLE, mean: DOUBLE>>"),
                  CorineLabels.COLUMNS,
                  NutsLabels.COLUMNS,
                  new StructType().add("split", DataTypes.StringType))
              .flatMap(part -> Stream.of(part.fields()))
              .toArray(StructField[]::new));

  /** Returns reBEN's id: the product's name without its last timestamp, then column and row. */
  public static String id(Scene scene, int x, int y) {
    return String.format(Locale.ROOT, "%s_%02d_%02d", ProductName.patchPrefix(scene.id()), x, y);
  }

  Row toRow(Scene scene, Recipe recipe) {
    Geometry outline = Outline.inWgs84(scene.crs(), bounds, 1);
    Map<String, Row> bandStats = new LinkedHashMap<>();
    new TreeMap<>(statistics)
        .forEach(
            (band, values) ->
                bandStats.put(
                    band.name(),
                    values.valid() == 0
                        ? RowFactory.create(new Object[3])
                        : RowFactory.create(values.min(), values.max(), values.mean())));
    List<@Nullable Object> cells = new ArrayList<>();
    Collections.addAll(
        cells,
        id,
        scene.id(),
        scene.acquisition().tile(),
        scene.acquisition().sensingTime(),
        x,
        y,
        scene.epsg(),
        bounds.getMinX(),
        bounds.getMaxY(),
        bounds.getMaxX(),
        bounds.getMinY(),
        Wkb.write(outline),
        sceneLabels == null ? List.of() : sceneLabels.classes(),
        sceneLabels == null ? null : sceneLabels.cloudShare(),
        sceneLabels == null ? null : sceneLabels.snowShare(),
        bandStats);
    cells.addAll(corine.values());
    cells.addAll(nuts.values());
    cells.add(recipe.splitOf(outline, x, y));
    return RowFactory.create(cells.toArray());
  }
}
