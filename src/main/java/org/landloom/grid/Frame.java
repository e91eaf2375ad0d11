package org.landloom.grid;

import java.io.Serializable;
import java.util.Optional;
import org.landloom.run.Text;
import org.locationtech.jts.geom.Envelope;

/** A grid in its CRS. */
public record Frame(Grid grid, Crs crs) implements Serializable {

  /** Returns the box around it in another CRS, which is empty if that cannot hold it. */
  public Envelope boundsIn(Crs target) {
    double[] points = crs.convert(Outline.around(grid.bounds(), 16), target);
    Envelope box = new Envelope();
    for (int i = 0; i < points.length; i += 2) {
      if (Double.isFinite(points[i] + points[i + 1])) {
        box.expandToInclude(points[i], points[i + 1]);
      }
    }
    return box;
  }

  /** Returns the pixels that share area with another grid, if any; across CRSs, with a margin. */
  public Optional<Window> under(Frame other) {
    Envelope box = crs.equals(other.crs) ? other.grid.bounds() : other.boundsIn(crs);
    if (!crs.equals(other.crs) && !box.isNull()) {
      box.expandBy(2 * grid.cellWidth(), 2 * grid.cellHeight());
    }
    return Optional.of(box.intersection(grid.bounds()))
        .filter(shared -> shared.getArea() > 0)
        .map(grid::window)
        .filter(window -> window.width() > 0 && window.height() > 0);
  }

  /** Returns the grid of a window. */
  public Frame part(Window window) {
    return new Frame(grid.part(window), crs);
  }

  /** Tells whether a grid in degrees goes on beyond 180 east, by more than a pixel. */
  public boolean passesAntimeridian() {
    // The CRS comes last, because looking it up takes half a second.
    double east = grid.bounds().getMaxX();
    return east > 180 + grid.cellWidth() && east < 540 && crs.isGeographic();
  }

  /** Returns the longitude and latitude of the centres of some pixels of a row, in pairs. */
  public double[] centres(int[] columns, int row) {
    double[] points = new double[2 * columns.length];
    for (int i = 0; i < columns.length; i++) {
      points[2 * i] = grid.ulx() + (columns[i] + 0.5) * grid.cellWidth();
      points[2 * i + 1] = grid.uly() - (row + 0.5) * grid.cellHeight();
    }
    return crs.convert(points, Crs.WGS84);
  }

  /** Returns the pixel at a longitude and latitude, as a window, if the grid holds it. */
  public Optional<Window> pixelAt(double longitude, double latitude) {
    double[] place = Crs.WGS84.convert(new double[] {longitude, latitude}, crs);
    double column = grid.column(place[0]);
    double row = grid.row(place[1]);
    return column >= 0 && column < grid.columns() && row >= 0 && row < grid.rows()
        ? Optional.of(new Window((int) column, (int) row, 1, 1))
        : Optional.empty();
  }

  @Override
  public String toString() {
    return "%s x %s pixels in %s"
        .formatted(Text.count(grid.columns()), Text.count(grid.rows()), crs);
  }
}
