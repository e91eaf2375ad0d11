package org.landloom.tiles;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import geotrellis.proj4.CRS;
import geotrellis.proj4.Transform;
import geotrellis.raster.ArrayMultibandTile;
import geotrellis.raster.ArrayTile;
import geotrellis.raster.GridExtent;
import geotrellis.raster.MultibandTile;
import geotrellis.raster.MutableArrayTile;
import geotrellis.raster.Raster;
import geotrellis.raster.RasterExtent;
import geotrellis.raster.RasterSource;
import geotrellis.raster.Tile;
import geotrellis.raster.reproject.RasterRegionReproject;
import geotrellis.raster.resample.Resample;
import geotrellis.raster.resample.Resample$;
import geotrellis.raster.resample.ResampleMethod;
import geotrellis.vector.Extent;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import org.landloom.grid.Grid;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.proj4j.Proj4jException;
import scala.Function2;
import scala.Tuple2;

/**
 * Another source on other pixels, in its own CRS or another, by GeoTrellis's resampling.
 *
 * <p>A window is made in parts, so that a coarse view of a large file does not need all of it in
 * memory. Each part sees a margin of the source, so that parts and windows join without seams.
 */
@DefaultSerializer(JavaSerializer.class)
final class WarpedRasterSource extends WindowedRasterSource {
  private static final long serialVersionUID = 1L;

  /** About the most pixels a side of a part, and of the source's window under it. */
  private static final int PART_SIDE = 1024;

  /** In source pixels. Lanczos, the widest kernel, reaches three. */
  private static final int MARGIN = 4;

  /** Of the mesh whose points find a part in the source's CRS. */
  private static final int MESH_STEPS = 16;

  /** How far interpolating between projected points may stray, in source pixels. */
  private static final double ERROR = 0.01;

  private final WindowedRasterSource source;
  private final ResampleMethod method;
  private final boolean reprojects;

  WarpedRasterSource(
      WindowedRasterSource source, CRS crs, GridExtent<Object> pixels, ResampleMethod method) {
    super(source.name(), crs, pixels, source.bandCount(), source.cellType());
    this.source = source;
    this.method = method;
    this.reprojects = !crs.equals(source.crs());
  }

  /** Starts from the source again, so that pixels are resampled only once. */
  @Override
  RasterSource warped(CRS target, GridExtent<Object> pixels, ResampleMethod newMethod) {
    return source.warped(target, pixels, newMethod);
  }

  @Override
  void readWindows(List<Window> plan, List<Integer> bands, ObjIntConsumer<MultibandTile> consumer) {
    for (int index = 0; index < plan.size(); index++) {
      consumer.accept(readWindow(plan.get(index), bands), index);
    }
  }

  private MultibandTile readWindow(Window window, List<Integer> bands) {
    Tile[] tiles =
        bands.stream()
            .map(band -> ArrayTile.empty(cellType(), window.width(), window.height()))
            .toArray(Tile[]::new);
    List<Window> parts = new ArrayList<>();
    List<Window> needed = new ArrayList<>();
    int side = partSide(window);
    for (Window cut : window.tiles(side, side)) {
      // GeoTrellis reprojects along the line through a row's centres, which takes two of them.
      Window part =
          reprojects && cut.width() == 1
              ? new Window(cut.column(), cut.row(), 2, cut.height())
              : cut;
      sourceWindow(part)
          .ifPresent(
              under -> {
                parts.add(part);
                needed.add(under);
              });
    }
    source.readWindows(
        needed,
        bands,
        (pixels, index) -> {
          Window part = parts.get(index);
          Extent extent = extentOf(source.grid().part(needed.get(index)));
          MultibandTile made = warp(new Raster<>(pixels, extent), grid().part(part));
          for (int band = 0; band < tiles.length; band++) {
            paste(tiles[band], window, made.band(band), part);
          }
        });
    return new ArrayMultibandTile(tiles);
  }

  private static void paste(Tile target, Window place, Tile part, Window partPlace) {
    if (target.cellType().bits() > 1) {
      Tiles.paste(target, place, part, partPlace);
      return;
    }
    // A conversion can give bit cells, which cannot be copied a row at a time.
    Window shared = place.intersection(partPlace);
    MutableArrayTile cells = target.mutable();
    for (int row = shared.row(); row < shared.bottom(); row++) {
      for (int column = shared.column(); column < shared.right(); column++) {
        int value = part.get(column - partPlace.column(), row - partPlace.row());
        cells.set(column - place.column(), row - place.row(), value);
      }
    }
  }

  private int partSide(Window window) {
    Envelope ground = groundUnder(window);
    Grid fine = source.grid();
    double coarser =
        Math.max(
            ground.getWidth() / fine.cellWidth() / window.width(),
            ground.getHeight() / fine.cellHeight() / window.height());
    return (int) Math.max(1, PART_SIDE / Math.max(1, coarser));
  }

  /** Returns the source's pixels that a part needs, or nothing if it lies beside them. */
  private Optional<Window> sourceWindow(Window part) {
    Grid pixels = source.grid();
    Envelope ground = groundUnder(part);
    if (!ground.intersects(pixels.bounds())) {
      return Optional.empty();
    }
    ground.expandBy(MARGIN * pixels.cellWidth(), MARGIN * pixels.cellHeight());
    return Optional.of(pixels.window(ground.intersection(pixels.bounds())));
  }

  /** Returns the box around a window in the source's CRS, as far as that can hold it. */
  private Envelope groundUnder(Window window) {
    Envelope own = grid().part(window).bounds();
    if (!reprojects) {
      return own;
    }
    Function2<Object, Object, Tuple2<Object, Object>> back = Transform.apply(crs(), source.crs());
    Envelope ground = new Envelope();
    for (int row = 0; row <= MESH_STEPS; row++) {
      for (int column = 0; column <= MESH_STEPS; column++) {
        try {
          Tuple2<Object, Object> point =
              back.apply(
                  own.getMinX() + own.getWidth() * column / MESH_STEPS,
                  own.getMinY() + own.getHeight() * row / MESH_STEPS);
          if (Double.isFinite(point._1$mcD$sp() + point._2$mcD$sp())) {
            ground.expandToInclude(point._1$mcD$sp(), point._2$mcD$sp());
          }
        } catch (Proj4jException outside) {
          // The source has no pixels where its CRS ends.
        }
      }
    }
    // An edge bulges between the points of the mesh.
    ground.expandBy(ground.getWidth() / 100, ground.getHeight() / 100);
    return ground;
  }

  private MultibandTile warp(Raster<MultibandTile> pixels, Grid part) {
    RasterExtent target =
        new RasterExtent(
            extentOf(part), part.cellWidth(), part.cellHeight(), part.columns(), part.rows());
    if (reprojects) {
      // GeoTrellis measures this error in the source's units, which may be degrees.
      double error = ERROR * Math.min(source.cellSize().width(), source.cellSize().height());
      return RasterRegionReproject.multibandInstance()
          .regionReproject(
              pixels, source.crs(), crs(), target, target.extent().toPolygon(), method, error)
          .tile();
    }
    return pixels.tile().mapBands((index, band) -> resampled(band, pixels.extent(), target));
  }

  private Tile resampled(Tile band, Extent extent, RasterExtent target) {
    Resample sampler = Resample$.MODULE$.apply(method, band, extent, target.cellSize());
    MutableArrayTile made = ArrayTile.empty(cellType(), target.cols(), target.rows());
    boolean floating = cellType().isFloatingPoint();
    for (int row = 0; row < target.rows(); row++) {
      double y = target.gridRowToMap(row);
      for (int column = 0; column < target.cols(); column++) {
        double x = target.gridColToMap(column);
        if (floating) {
          made.setDouble(column, row, sampler.resampleDouble(x, y));
        } else {
          made.set(column, row, sampler.resample(x, y));
        }
      }
    }
    return made;
  }
}
