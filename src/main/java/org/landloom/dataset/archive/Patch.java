package org.landloom.dataset.archive;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.jspecify.annotations.Nullable;
import org.landloom.format.polygons.Wkb;
import org.landloom.grid.Crs;
import org.landloom.grid.Outline;
import org.landloom.grid.Statistics;
import org.landloom.label.geometry.Coverage;
import org.landloom.label.legend.LabelLayer;
import org.landloom.scene.ProductName;
import org.landloom.scene.Scene;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * A row of the {@code patches} table, without what it shares with its whole scene.
 *
 * @param x the column in the scene's grid of patches, and {@code y} the row
 * @param quality null if the scene has no quality band
 * @param statistics of each other band, in the scene's order
 * @param coverages by each layer of the run
 * @param anchors as {@link Recipe#splitOf} takes them
 */
public record Patch(
    String id,
    int x,
    int y,
    Envelope bounds,
    @Nullable Quality quality,
    Map<String, Statistics> statistics,
    List<Coverage> coverages,
    List<Double> anchors)
    implements Serializable {
  /**
   * What the quality band says of a patch.
   *
   * @param classes those present, sorted; none if the band holds bits
   * @param cloudShare of all the patch's pixels, from 0 to 1; likewise snow and shadow
   */
  public record Quality(
      List<Integer> classes, double cloudShare, double snowShare, double shadowShare)
      implements Serializable {}

  /** Returns reBEN's id: the product's name without its last timestamp, then column and row. */
  public static String id(Scene scene, int x, int y) {
    return String.format(Locale.ROOT, "%s_%02d_%02d", ProductName.patchPrefix(scene.id()), x, y);
  }

  /** Returns a row of {@link ArchiveSchema#patches}, for the layers {@code given} to the run. */
  Row toRow(Scene scene, Crs crs, Recipe recipe, ArchiveSchema schema, List<LabelLayer> given) {
    Geometry outline = Outline.inWgs84(crs, bounds, 1);
    Map<String, Row> bandStats = new LinkedHashMap<>();
    statistics.forEach(
        (band, values) ->
            bandStats.put(
                band,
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
        crs.epsg().orElseThrow(),
        bounds.getMinX(),
        bounds.getMaxY(),
        bounds.getMaxX(),
        bounds.getMinY(),
        Wkb.write(outline),
        quality == null ? List.of() : quality.classes,
        quality == null ? null : quality.cloudShare,
        quality == null ? null : quality.snowShare,
        bandStats);
    cells.addAll(
        ArchiveSchema.labels(LabelLayer.BUILT_IN, given, recipe.minShare()).values(coverages));
    cells.add(
        recipe.splitOf(
            outline, x, y, crs, new Coordinate(bounds.getMinX(), bounds.getMaxY()), anchors));
    if (schema.storesShadow()) {
      cells.add(quality == null ? null : quality.shadowShare);
    }
    cells.addAll(ArchiveSchema.labels(schema.own(), given, recipe.minShare()).values(coverages));
    if (schema.hasInstances()) {
      cells.add(anchors);
    }
    return RowFactory.create(cells.toArray());
  }
}
