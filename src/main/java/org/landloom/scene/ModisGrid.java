package org.landloom.scene;

import java.util.stream.DoubleStream;
import org.landloom.format.tiff.GeoKeys;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;

/**
 * MODIS's sinusoidal grid lies on a sphere, but Earth Engine and others declare it on WGS 84, up to
 * 20 km away.
 */
final class ModisGrid {
  private static final double RADIUS = 6_371_007.181;

  /** The side of a pixel of "250 m". */
  private static final double PIXEL = 2 * Math.PI * RADIUS / 36 / 4800;

  private ModisGrid() {}

  /** Returns a sinusoidal frame on the sphere if it has MODIS's pixels, and any other as it is. */
  static Frame mended(Frame frame) {
    Grid grid = frame.grid();
    boolean modis =
        frame.crs().definition().matches("(?is)(?=.*sinusoidal).*6378137.*")
            && DoubleStream.of(1, 2, 4)
                .anyMatch(times -> Math.abs(grid.cellWidth() - times * PIXEL) < 1e-3)
            && DoubleStream.of(grid.ulx(), grid.uly())
                .allMatch(corner -> Math.abs(Math.IEEEremainder(corner, PIXEL)) < 1);
    return modis ? new Frame(grid, GeoKeys.sinusoidal(RADIUS)) : frame;
  }
}
