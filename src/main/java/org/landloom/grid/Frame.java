package org.landloom.grid;

import java.io.Serializable;
import java.util.Optional;
import java.util.OptionalDouble;
import org.landloom.run.Text;
import org.locationtech.jts.geom.Envelope;

/** A grid in its CRS. */
public record Frame(Grid grid, Crs crs) implements Serializable {

  private static final double AROUND_A_POLE = 330;

  /** No map of the world in metres is narrower than twice this. */
  private static final double FAR = 1e7;

  /** The sides of a pixel in metres. */
  public record PixelSize(double width, double height) {}

  /**
   * Returns the box around it in another CRS, which is empty if that cannot hold it. In degrees, a
   * box across the antimeridian goes on beyond 180 east.
   */
  public Envelope boundsIn(Crs target) {
    double[] points = crs.convert(Outline.around(grid.bounds(), 16), target);
    boolean wraps = !crs.equals(target) && target.isGeographic();
    Envelope box = new Envelope();
    double last = Double.NaN;
    for (int i = 0; i < points.length; i += 2) {
      if (Double.isFinite(points[i] + points[i + 1])) {
        last = points[i] + (wraps && !box.isNull() ? turns(points[i], last) : 0);
        box.expandToInclude(last, points[i + 1]);
      }
    }
    if (wraps && box.getWidth() > AROUND_A_POLE) {
      box.init(-180, 180, box.getMinY(), box.getMaxY());
    } else if (wraps && box.getMinX() < -180 - 1e-9) {
      box.translate(360, 0);
    }
    return box;
  }

  /**
   * The same, and on the side of the antimeridian that is nearer to a box. That holds in degrees,
   * and from degrees or UTM to a map that repeats itself, such as Web Mercator.
   */
  public Envelope boundsIn(Crs target, Envelope near) {
    Envelope box = boundsIn(target);
    // The CRS comes last, because looking it up takes half a second.
    double shift = box.isNull() || near.isNull() ? 0 : turns(box.centre().x, near.centre().x);
    if (Math.abs(shift) == 360 && target.isGeographic()) {
      box.translate(shift, 0);
    } else if (Math.abs(shift) > FAR && (crs.isUtm() || crs.isGeographic())) {
      double gap = near.centre().x - box.centre().x;
      worldWidth(target).ifPresent(width -> box.translate(width * Math.rint(gap / width), 0));
    }
    return box;
  }

  /** Returns the width of the world in a CRS with upright meridians around Greenwich's. */
  private static OptionalDouble worldWidth(Crs crs) {
    double[] at = Crs.WGS84.convert(new double[] {90, 0, 90, 45, -90, 0}, crs);
    return at[0] > 0 && Math.abs(at[0] - at[2]) + Math.abs(at[0] + at[4]) < 1e-3
        ? OptionalDouble.of(4 * at[0])
        : OptionalDouble.empty();
  }

  /** Returns the whole turns, in degrees, that bring a longitude nearest to another. */
  static double turns(double longitude, double near) {
    return 360 * Math.rint((near - longitude) / 360);
  }

  /** Tells whether all of a rectangle in some CRS lies on it. */
  public boolean covers(Envelope area, Crs other) {
    Envelope own = grid.bounds();
    own.expandBy(grid.cellWidth() * 1e-6, grid.cellHeight() * 1e-6);
    Envelope box = new Frame(Grid.over(area, 1), other).boundsIn(crs, own);
    if (isGlobal()) {
      own.expandBy(360, 0);
    }
    return own.covers(box);
  }

  private boolean isGlobal() {
    return Math.abs(grid.bounds().getWidth() - 360) < grid.cellWidth() && crs.isGeographic();
  }

  /** Returns the UTM zone of its centre. */
  public Crs utmZone() {
    if (crs.isUtm()) {
      return crs;
    }
    double[] centre = centres(new int[] {grid.columns() / 2}, grid.rows() / 2);
    return Crs.epsg(
        (centre[1] < 0 ? 32_701 : 32_601)
            + Math.floorMod((int) Math.floor((centre[0] + 180) / 6), 60));
  }

  /** Returns the size of its middle pixel on the ground. */
  public PixelSize pixelOnGround() {
    double x = grid.bounds().centre().x;
    double y = grid.bounds().centre().y;
    double[] at =
        crs.convert(
            new double[] {x, y, x + grid.cellWidth(), y, x, y - grid.cellHeight()}, utmZone());
    return new PixelSize(
        Math.hypot(at[2] - at[0], at[3] - at[1]), Math.hypot(at[4] - at[0], at[5] - at[1]));
  }

  /** Returns the pixels that share area with another grid, if any; across CRSs, with a margin. */
  public Optional<Window> under(Frame other) {
    Envelope box = crs.equals(other.crs) ? other.grid.bounds() : other.boundsIn(crs, grid.bounds());
    if (!crs.equals(other.crs) && !box.isNull()) {
      box.expandBy(2 * grid.cellWidth(), 2 * grid.cellHeight());
      if (isGlobal() && (box.getMinX() < grid.ulx() || box.getMaxX() > grid.ulx() + 360)) {
        box.expandBy(360, 0);
      }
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
