package org.landloom.label.raster;

import java.util.Optional;
import java.util.stream.DoubleStream;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.Window;
import org.locationtech.jts.geom.Envelope;

/**
 * Where the points of a small rectangle lie among the pixels of a raster. Nine points are
 * converted, and parabolas through them give the rest: over 2.5 km, to well under a millimetre.
 */
final class Lattice {
  /** In pixels. What is nearer to a pixel's edge lies on it, and was stored with rounding. */
  private static final double ROUNDING = 1e-6;

  private static final int WIDEST = 4096;

  private final Envelope cell;
  private final double[] columns = new double[9];
  private final double[] rows = new double[9];

  Lattice(Envelope cell, Crs crs, Frame raster) {
    this.cell = cell;
    double[] points = new double[18];
    for (int i = 0; i < 9; i++) {
      int row = i / 3;
      points[2 * i] = cell.getMinX() + cell.getWidth() * (i % 3) / 2;
      points[2 * i + 1] = cell.getMinY() + cell.getHeight() * row / 2;
    }
    double[] converted = crs.convert(points, raster.crs());
    boolean degrees = raster.crs().isGeographic();
    for (int i = 0; i < 9; i++) {
      double turns = degrees ? 360 * Math.rint((converted[8] - converted[2 * i]) / 360) : 0;
      columns[i] = raster.grid().column(converted[2 * i] + turns);
      rows[i] = raster.grid().row(converted[2 * i + 1]);
    }
  }

  /** Returns the pixels under the rectangle; nothing where the raster's CRS has a gap or an end. */
  Optional<Window> window() {
    Envelope box = new Envelope();
    for (int i = 0; i < 9; i++) {
      if (!(Math.abs(columns[i]) + Math.abs(rows[i]) < 1e9)) {
        return Optional.empty();
      }
      box.expandToInclude(columns[i], rows[i]);
    }
    // A parabola bulges beyond its three points by less than this.
    box.expandBy(1 + bend(columns) + bend(rows));
    return bend(columns) + bend(rows) > Math.max(0.01, box.getDiameter() / 200)
            || Math.max(box.getWidth(), box.getHeight()) > WIDEST
        ? Optional.empty()
        : Optional.of(
            Window.between(
                (int) Math.floor(box.getMinX()),
                (int) Math.floor(box.getMinY()),
                (int) Math.ceil(box.getMaxX()),
                (int) Math.ceil(box.getMaxY())));
  }

  private static double bend(double[] at) {
    double most = 0;
    for (int i = 0; i < 3; i++) {
      most = Math.max(most, Math.abs((at[3 * i] + at[3 * i + 2]) / 2 - at[3 * i + 1]));
      most = Math.max(most, Math.abs((at[i] + at[i + 6]) / 2 - at[i + 3]));
    }
    return most;
  }

  /** Tells whether none of its points can be converted. */
  boolean isUndefined() {
    return DoubleStream.of(columns).noneMatch(Double::isFinite);
  }

  double column(double x, double y) {
    return at(columns, x, y);
  }

  double row(double x, double y) {
    return at(rows, x, y);
  }

  private double at(double[] values, double x, double y) {
    double u = (x - cell.getMinX()) / cell.getWidth();
    double v = (y - cell.getMinY()) / cell.getHeight();
    double value = parabola(across(values, 0, v), across(values, 1, v), across(values, 2, v), u);
    return Math.abs(value - Math.rint(value)) < ROUNDING ? Math.rint(value) : value;
  }

  private static double across(double[] values, int column, double v) {
    return parabola(values[column], values[column + 3], values[column + 6], v);
  }

  /** Through three values at 0, 1/2 and 1. */
  private static double parabola(double first, double middle, double last, double t) {
    return first + t * (last - first + 2 * (t - 1) * (first - middle + last - middle));
  }

  /**
   * Finds the pixels of a window under the centres of a row of a grid over the rectangle, as places
   * counted row by row. A centre on an edge goes to the right or down, as in GDAL.
   */
  void locate(Grid grid, int row, Window window, int[] places) {
    double v = 1 - (row + 0.5) / grid.rows();
    double[] x = {across(columns, 0, v), across(columns, 1, v), across(columns, 2, v)};
    double[] y = {across(rows, 0, v), across(rows, 1, v), across(rows, 2, v)};
    double step = 1.0 / grid.columns();
    for (int column = 0; column < grid.columns(); column++) {
      double u = (column + 0.5) * step;
      int down = (int) (parabola(y[0], y[1], y[2], u) - window.row() + ROUNDING);
      places[column] =
          down * window.width()
              + (int) (parabola(x[0], x[1], x[2], u) - window.column() + ROUNDING);
    }
  }
}
