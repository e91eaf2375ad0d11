package org.landloom.label.raster;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.Window;
import org.locationtech.jts.geom.Envelope;

/**
 * The tiles of a class raster whose pixels lie on one lattice, as one image. Where they overlap,
 * the first that has a class counts.
 *
 * @param frame of the first tile, from whose corner all pixels are counted
 */
record Mosaic(Frame frame, List<Placed> tiles) {
  /** In pixels; corners and sizes are stored as rounded decimals. */
  private static final double TOLERANCE = 1e-3;

  /** A tile, and the pixels of the mosaic that it has. */
  record Placed(ClassTile tile, Window place) {}

  /**
   * Groups tiles. Mosaics in the {@code preferred} CRS come first, since they need no conversion.
   */
  static List<Mosaic> of(List<ClassTile> tiles, Crs preferred) {
    List<Mosaic> mosaics = new ArrayList<>();
    for (ClassTile tile : tiles) {
      Grid own = tile.frame().grid();
      for (int turn : tile.frame().crs().isGeographic() ? List.of(0, -360, 360) : List.of(0)) {
        // A tile at the antimeridian is wanted on both sides of it.
        Grid grid =
            new Grid(
                own.ulx() + turn,
                own.uly(),
                own.cellWidth(),
                own.cellHeight(),
                own.columns(),
                own.rows());
        if (turn == 0 || (grid.ulx() < 181 && grid.bounds().getMaxX() > -181)) {
          add(mosaics, tile, new Frame(grid, tile.frame().crs()));
        }
      }
    }
    mosaics.sort(Comparator.comparing(mosaic -> !mosaic.frame.crs().equals(preferred)));
    return mosaics;
  }

  private static void add(List<Mosaic> mosaics, ClassTile tile, Frame frame) {
    Envelope box = frame.grid().bounds();
    for (Mosaic mosaic : mosaics) {
      Grid grid = mosaic.frame.grid();
      Window place =
          new Window(
              (int) Math.rint(grid.column(box.getMinX())),
              (int) Math.rint(grid.row(box.getMaxY())),
              frame.grid().columns(),
              frame.grid().rows());
      double misfit =
          Math.abs(grid.column(box.getMinX()) - place.column())
              + Math.abs(grid.column(box.getMaxX()) - place.right())
              + Math.abs(grid.row(box.getMaxY()) - place.row())
              + Math.abs(grid.row(box.getMinY()) - place.bottom());
      if (mosaic.frame.crs().equals(frame.crs()) && misfit < TOLERANCE) {
        mosaic.tiles.add(new Placed(tile, place));
        return;
      }
    }
    mosaics.add(new Mosaic(frame, new ArrayList<>(List.of(new Placed(tile, frame.grid().all())))));
  }

  boolean touches(Window window) {
    for (Placed placed : tiles) {
      if (placed.place.overlaps(window)) {
        return true;
      }
    }
    return false;
  }

  /** Writes the class numbers of a window, row by row. */
  void read(ClassBlocks blocks, Window window, char[] pixels) {
    boolean first = true;
    for (Placed placed : tiles) {
      Window place = placed.place;
      if (place.overlaps(window)) {
        char[] own = first ? pixels : new char[window.size()];
        if (first && !place.intersection(window).equals(window)) {
          Arrays.fill(pixels, 0, window.size(), (char) 0);
        }
        blocks.paint(
            placed.tile,
            new Window(
                window.column() - place.column(),
                window.row() - place.row(),
                window.width(),
                window.height()),
            own);
        for (int i = 0; !first && i < own.length; i++) {
          pixels[i] = pixels[i] == 0 ? own[i] : pixels[i];
        }
        first = false;
      }
    }
    if (first) {
      Arrays.fill(pixels, 0, window.size(), (char) 0);
    }
  }
}
