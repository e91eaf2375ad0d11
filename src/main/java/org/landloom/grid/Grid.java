package org.landloom.grid;

import java.io.Serializable;
import org.locationtech.jts.geom.Envelope;

/** North-up pixels on the ground: the upper left corner, the size of a cell and their number. */
public record Grid(
    double ulx, double uly, double cellWidth, double cellHeight, int columns, int rows)
    implements Serializable {
  /** Corners within this fraction of a pixel are the same corner, stored with rounding. */
  private static final double TOLERANCE = 1e-6;

  /** Returns a grid of {@code cells} by {@code cells} over an area. */
  public static Grid over(Envelope area, int cells) {
    return new Grid(
        area.getMinX(),
        area.getMaxY(),
        area.getWidth() / cells,
        area.getHeight() / cells,
        cells,
        cells);
  }

  /** Returns the ground covered. */
  public Envelope bounds() {
    return new Envelope(ulx, ulx + columns * cellWidth, uly - rows * cellHeight, uly);
  }

  /** Returns the pixels that share area with {@code area}, which must overlap the grid. */
  public Window window(Envelope area) {
    return Window.between(
            (int) Math.floor(column(area.getMinX()) + TOLERANCE),
            (int) Math.floor(row(area.getMaxY()) + TOLERANCE),
            (int) Math.ceil(column(area.getMaxX()) - TOLERANCE),
            (int) Math.ceil(row(area.getMinY()) - TOLERANCE))
        .intersection(new Window(0, 0, columns, rows));
  }

  /** Returns all pixels. */
  public Window all() {
    return new Window(0, 0, columns, rows);
  }

  /** Returns the same ground in another number of pixels. */
  public Grid withSize(int newColumns, int newRows) {
    return new Grid(
        ulx,
        uly,
        cellWidth * columns / newColumns,
        cellHeight * rows / newRows,
        newColumns,
        newRows);
  }

  /** Returns the same ground with at most so many pixels on its longer side. */
  public Grid shrunk(int side) {
    double factor = Math.min(1, (double) side / Math.max(columns, rows));
    return withSize(
        (int) Math.max(1, Math.round(columns * factor)),
        (int) Math.max(1, Math.round(rows * factor)));
  }

  /** Returns the grid of a window. */
  public Grid part(Window window) {
    return new Grid(
        ulx + window.column() * cellWidth,
        uly - window.row() * cellHeight,
        cellWidth,
        cellHeight,
        window.width(),
        window.height());
  }

  /** Returns the fractional column of an easting. */
  public double column(double x) {
    return (x - ulx) / cellWidth;
  }

  /** Returns the fractional row of a northing. */
  public double row(double y) {
    return (uly - y) / cellHeight;
  }

  /** Tells whether both grids have the same pixels, apart from rounding. */
  public boolean matches(Grid other) {
    return columns == other.columns && rows == other.rows && coversTheSameAs(other);
  }

  /** Tells whether both grids have the same corners, apart from rounding. */
  public boolean coversTheSameAs(Grid other) {
    Envelope bounds = other.bounds();
    return Math.abs(column(bounds.getMinX())) < TOLERANCE
        && Math.abs(row(bounds.getMaxY())) < TOLERANCE
        && Math.abs(column(bounds.getMaxX()) - columns) < TOLERANCE
        && Math.abs(row(bounds.getMinY()) - rows) < TOLERANCE;
  }
}
