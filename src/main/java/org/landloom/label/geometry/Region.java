package org.landloom.label.geometry;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.landloom.raster.Crs;
import org.locationtech.jts.geom.Envelope;

/**
 * A square of a fixed lattice in the footprints' CRS. Polygons are cut along it, so a polygon gives
 * the same pieces whatever else is in the run.
 */
public record Region(Crs crs, int column, int row) implements Serializable {
  /** The side of a region, in the unit of the CRS. */
  public static final double SIZE = 48_000;

  /** Returns the region that holds a box's centre. */
  public static Region at(Crs crs, Envelope box) {
    return new Region(crs, index(box.centre().x), index(box.centre().y));
  }

  /** Returns the regions that touch a box. */
  public static List<Region> under(Crs crs, Envelope box) {
    List<Region> regions = new ArrayList<>();
    for (int row = index(box.getMinY()); row <= index(box.getMaxY()); row++) {
      for (int column = index(box.getMinX()); column <= index(box.getMaxX()); column++) {
        regions.add(new Region(crs, column, row));
      }
    }
    return regions;
  }

  private static int index(double coordinate) {
    return (int) Math.floor(coordinate / SIZE);
  }

  /** Returns the square. */
  public Envelope bounds() {
    return new Envelope(column * SIZE, (column + 1) * SIZE, row * SIZE, (row + 1) * SIZE);
  }
}
