package org.landloom.tiles;

import geotrellis.layer.KeyBounds;
import geotrellis.layer.LayoutDefinition;
import geotrellis.layer.SpaceTimeKey;
import geotrellis.layer.TileLayerMetadata;
import geotrellis.raster.DataType;
import geotrellis.raster.MultibandTile;
import geotrellis.raster.TileLayout;
import geotrellis.spark.ContextRDD;
import geotrellis.vector.Extent;
import java.io.Serializable;
import java.util.Collection;
import java.util.Collections;
import org.apache.spark.api.java.JavaRDD;
import org.landloom.dataset.patch.PatchGrid;
import org.landloom.format.polygons.Wkb;
import org.landloom.grid.Crs;
import org.landloom.grid.Window;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import scala.Tuple2;

/**
 * A grid of patches without gaps or overlap, as GeoTrellis's layout.
 *
 * @param cells the pixels of a tile's side
 */
record LayerLayout(PatchGrid grid, int cells) implements Serializable {
  /** Corners this close, in metres, are the same corner. */
  static final double SLACK = 1e-3;

  /**
   * Returns the grid with corners at multiples of {@code size} from a point, which holds some
   * ground.
   */
  static PatchGrid around(Crs crs, Envelope ground, double x, double y, int size) {
    double left = x + size * Math.floor((ground.getMinX() - x + SLACK) / size);
    double top = y + size * Math.ceil((ground.getMaxY() - y - SLACK) / size);
    return PatchGrid.over(
        crs, new Envelope(left, ground.getMaxX(), ground.getMinY(), top), size, size);
  }

  /** Tells whether two corners lie a whole number of tiles, or of pixels, apart. */
  static boolean isAligned(double first, double second, double size) {
    return Math.abs(Math.IEEEremainder(first - second, size)) < SLACK;
  }

  /** Returns a square, a little smaller, so that a shared edge is no shared area. */
  static Geometry inside(Envelope square) {
    Envelope inner = square.copy();
    inner.expandBy(-SLACK);
    return Wkb.GEOMETRY.toGeometry(inner);
  }

  /** Returns the place whose upper left corner is at a point. */
  PatchGrid.Place at(double x, double y) {
    return new PatchGrid.Place(
        (int) Math.round((x - grid.ulx()) / grid.size()),
        (int) Math.round((grid.uly() - y) / grid.size()));
  }

  static SpaceTimeKey key(PatchGrid.Place place, long time) {
    return new SpaceTimeKey(place.column(), place.row(), time);
  }

  /**
   * Returns the layer of some tiles, which lie within {@code places} and have the {@code times}.
   */
  ContextRDD<SpaceTimeKey, MultibandTile, TileLayerMetadata<SpaceTimeKey>> layer(
      JavaRDD<Tuple2<SpaceTimeKey, MultibandTile>> tiles,
      DataType cellType,
      Window places,
      Collection<Long> times) {
    return new ContextRDD<>(
        tiles.rdd(),
        new TileLayerMetadata<>(
            cellType,
            new LayoutDefinition(
                extent(new Window(0, 0, grid.columns(), grid.rows())),
                new TileLayout(grid.columns(), grid.rows(), cells, cells)),
            extent(places),
            CrsConversion.toGeoTrellis(grid.crs()),
            new KeyBounds<>(
                new SpaceTimeKey(places.column(), places.row(), Collections.min(times)),
                new SpaceTimeKey(
                    places.right() - 1, places.bottom() - 1, Collections.max(times)))));
  }

  private Extent extent(Window places) {
    Envelope ground = grid.bounds(places);
    return new Extent(ground.getMinX(), ground.getMinY(), ground.getMaxX(), ground.getMaxY());
  }
}
