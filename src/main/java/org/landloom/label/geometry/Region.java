package org.landloom.label.geometry;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.landloom.grid.Crs;
import org.locationtech.jts.geom.Envelope;

/**
 * A square of a fixed lattice in the footprints' CRS. Polygons are cut along it, so a polygon gives
 * the same pieces whatever else is in the run.
 */
public record Region(Crs crs, int column, int row) implements Serializable {
  /** The side of a region, in the unit of a projected CRS. */
  public static final double SIZE = 48_000;

  /** Returns the region that holds a box's centre. */
  public static Region at(Crs crs, Envelope box) {
    double side = side(crs);
    return new Region(crs, index(box.centre().x, side), index(box.centre().y, side));
  }

  /** Returns the regions that touch a box. */
  public static List<Region> under(Crs crs, Envelope box) {
    List<Region> regions = new ArrayList<>();
    double side = side(crs);
    for (int row = index(box.getMinY(), side); row <= index(box.getMaxY(), side); row++) {
      for (int column = index(box.getMinX(), side);
          column <= index(box.getMaxX(), side);
          column++) {
        regions.add(new Region(crs, column, row));
      }
    }
    return regions;
  }

  /** Returns the side of a region in the unit of a CRS. */
  public static double side(Crs crs) {
    return crs.isGeographic() ? 0.5 : SIZE;
  }

  private static int index(double coordinate, double side) {
    return (int) Math.floor(coordinate / side);
  }

  /** Returns the square. */
  public Envelope bounds() {
    double side = side(crs);
    return new Envelope(column * side, (column + 1) * side, row * side, (row + 1) * side);
  }
}
