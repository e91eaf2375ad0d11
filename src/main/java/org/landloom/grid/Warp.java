package org.landloom.grid;

import geotrellis.raster.Tile;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * Finds the source pixel under the centre of each pixel of another grid. No value is ever mixed
 * with another, so the same positions serve reflectances and flags.
 *
 * <p>Between CRSs, centres are converted exactly at a few points of each row, and interpolated
 * where that is right to a ten-thousandth of a pixel.
 */
public final class Warp {
  private static final double TOLERANCE = 1e-4;

  /** A centre on an edge goes to the pixel right of or below it, whatever the rounding. */
  private static final double SLACK = 1e-8;

  private static final int LATTICE = 16;

  private final Frame from;
  private final Frame to;
  private final boolean wraps;
  private final double middle;
  private final double targetMiddle;
  private @Nullable Window remembered;
  private int[] positions = new int[0];

  /** Prepares to bring pixels from one grid to another. */
  public Warp(Frame from, Frame to) {
    this.from = from;
    this.to = to;
    Grid grid = from.grid();
    // The CRS comes last, because looking it up takes half a second.
    this.wraps =
        Math.abs(grid.ulx()) <= 360 && Math.abs(grid.uly()) <= 91 && from.crs().isGeographic();
    this.middle = grid.bounds().centre().x;
    this.targetMiddle = to.grid().bounds().centre().x;
  }

  /** Returns the fractional source column and row of a target pixel's centre. */
  private double[] centre(double column, double row) {
    Grid grid = to.grid();
    double[] point =
        to.crs()
            .convert(
                new double[] {
                  grid.ulx() + (column + 0.5) * grid.cellWidth(),
                  grid.uly() - (row + 0.5) * grid.cellHeight()
                },
                from.crs());
    if (wraps) {
      // Within one CRS all pixels turn alike, so that positions stay linear.
      point[0] += Frame.turns(from.crs().equals(to.crs()) ? targetMiddle : point[0], middle);
    }
    return new double[] {from.grid().column(point[0]) + SLACK, from.grid().row(point[1]) + SLACK};
  }

  /** Returns the source pixels that a window of the target needs, if any. */
  public Optional<Window> source(Window target) {
    boolean linear = from.crs().equals(to.crs());
    int steps = linear ? 1 : LATTICE;
    Envelope box = new Envelope();
    for (int down = 0; down <= steps; down++) {
      for (int across = 0; across <= steps; across++) {
        double[] point =
            centre(
                target.column() + (target.width() - 1.0) * across / steps,
                target.row() + (target.height() - 1.0) * down / steps);
        if (Double.isFinite(point[0] + point[1])) {
          box.expandToInclude(point[0], point[1]);
        }
      }
    }
    box.expandBy(linear ? 0 : 2);
    Envelope inside =
        box.intersection(
            new Envelope(
                0,
                Math.nextDown((double) from.grid().columns()),
                0,
                Math.nextDown((double) from.grid().rows())));
    return inside.isNull()
        ? Optional.empty()
        : Optional.of(
            Window.between(
                (int) inside.getMinX(),
                (int) inside.getMinY(),
                (int) inside.getMaxX() + 1,
                (int) inside.getMaxY() + 1));
  }

  /** Brings the values of a target's {@link #source} window to it, with NaN beyond the source. */
  public double[] apply(double[] values, Window source, Window target) {
    if (from.crs().equals(to.crs())
        && source.width() == target.width()
        && source.height() == target.height()
        && Math.abs(from.grid().cellWidth() / to.grid().cellWidth() - 1)
                + Math.abs(from.grid().cellHeight() / to.grid().cellHeight() - 1)
            < 1e-9) {
      return values;
    }
    locate(source, target);
    double[] result = new double[positions.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = positions[i] < 0 ? Double.NaN : values[positions[i]];
    }
    return result;
  }

  /**
   * Brings a tile at a window of the source to the whole target, with {@code outside} beyond it.
   */
  public Tile apply(Tile tile, Window source, double outside) {
    Window target = to.grid().all();
    locate(source, target);
    Tile result = Tiles.blank(SampleType.of(tile), target.width(), target.height());
    for (int i = 0; i < positions.length; i++) {
      Tiles.set(result, i, positions[i] < 0 ? outside : Tiles.get(tile, positions[i]));
    }
    return result;
  }

  /** Returns the grid that it brings pixels to. */
  public Frame target() {
    return to;
  }

  private void locate(Window source, Window target) {
    if (!target.equals(remembered)) {
      positions = new int[target.size()];
      int last = target.right() - 1;
      for (int row = target.row(); row < target.bottom(); row++) {
        locate(
            source,
            target,
            row,
            target.column(),
            last,
            centre(target.column(), row),
            centre(last, row));
      }
      remembered = target;
    }
  }

  private void locate(
      Window source, Window target, int row, int first, int last, double[] start, double[] end) {
    int span = Math.max(1, last - first);
    double dx = (end[0] - start[0]) / span;
    double dy = (end[1] - start[1]) / span;
    int base = (row - target.row()) * target.width() - target.column();
    if (span > 1) {
      int middle = (first + last) / 2;
      double[] exact = centre(middle, row);
      double error =
          Math.abs(start[0] + dx * (middle - first) - exact[0])
              + Math.abs(start[1] + dy * (middle - first) - exact[1]);
      if (Double.isNaN(error) || error > TOLERANCE) {
        locate(source, target, row, first, middle, start, exact);
        locate(source, target, row, middle, last, exact, end);
        return;
      }
    }
    for (int column = first + 1; column < last; column++) {
      positions[base + column] =
          position(source, start[0] + dx * (column - first), start[1] + dy * (column - first));
    }
    positions[base + first] = position(source, start[0], start[1]);
    positions[base + last] = position(source, end[0], end[1]);
  }

  private static int position(Window source, double x, double y) {
    return x >= source.column() && x < source.right() && y >= source.row() && y < source.bottom()
        ? ((int) y - source.row()) * source.width() + (int) x - source.column()
        : -1;
  }
}
