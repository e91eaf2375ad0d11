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
import org.landloom.scene.ProductName;
import org.landloom.scene.Scene;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * A row of the {@code patches} table, without what it shares with its whole scene.
 *
 * @param x the column in the scene's grid of patches, and {@code y} the row
 * @param quality null if the scene has no quality band
 * @param statistics of each other band, in the scene's order
 * @param labels the values of {@link ArchiveSchema#labels}
 */
public record Patch(
    String id,
    int x,
    int y,
    Envelope bounds,
    @Nullable Quality quality,
    Map<String, Statistics> statistics,
    List<Object> labels)
    implements Serializable {
  /**
   * What the quality band says of a patch.
   *
   * @param classes those present, sorted; none if the band holds bits
   * @param cloudShare of all the patch's pixels, from 0 to 1; likewise {@code snowShare}
   */
  public record Quality(List<Integer> classes, double cloudShare, double snowShare)
      implements Serializable {}

  /** Returns reBEN's id: the product's name without its last timestamp, then column and row. */
  public static String id(Scene scene, int x, int y) {
    return String.format(Locale.ROOT, "%s_%02d_%02d", ProductName.patchPrefix(scene.id()), x, y);
  }

  /** Returns a row of {@link ArchiveSchema#patches}. */
  Row toRow(Scene scene, Crs crs, Recipe recipe) {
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
    cells.addAll(labels);
    cells.add(recipe.splitOf(outline, x, y));
    return RowFactory.create(cells.toArray());
  }
}
