package org.landloom.grid;

import geotrellis.raster.Tile;

/**
 * Brings a tile onto another grid in the same CRS: each new pixel is the mean of the old ones,
 * weighted by area, and rounded for whole numbers. One no-data pixel makes the new pixel no-data,
 * so that a gap is never hidden.
 */
public final class AreaMean {
  private static final double SLACK = 1e-6;

  private AreaMean() {}

  /**
   * Returns the tile on the grid {@code to}, in its own type.
   *
   * @param outside the value of pixels that the source does not cover in full
   */
  public static Tile of(Tile source, Grid from, Grid to, double noData, double outside) {
    SampleType type = SampleType.of(source);
    double missing = type.asStored(noData);
    Tile result = Tiles.blank(type, to.columns(), to.rows());
    for (int row = 0; row < to.rows(); row++) {
      double top = from.row(to.uly() - row * to.cellHeight());
      double bottom = from.row(to.uly() - (row + 1) * to.cellHeight());
      for (int column = 0; column < to.columns(); column++) {
        double left = from.column(to.ulx() + column * to.cellWidth());
        double right = from.column(to.ulx() + (column + 1) * to.cellWidth());
        boolean covered =
            Math.min(left, top) > -2 * SLACK
                && right < from.columns() + 2 * SLACK
                && bottom < from.rows() + 2 * SLACK;
        double mean = covered ? mean(source, from, left, top, right, bottom, missing) : outside;
        Tiles.set(
            result, row * to.columns() + column, type.isFloating() ? mean : Math.floor(mean + 0.5));
      }
    }
    return result;
  }

  /** Returns the mean of a rectangle in the source's pixel coordinates. */
  private static double mean(
      Tile source, Grid grid, double left, double top, double right, double bottom, double noData) {
    double sum = 0;
    double weights = 0;
    int rowEnd = Math.min((int) Math.ceil(bottom - SLACK), grid.rows());
    int columnEnd = Math.min((int) Math.ceil(right - SLACK), grid.columns());
    for (int row = (int) (top + SLACK); row < rowEnd; row++) {
      double height = Math.min(bottom, row + 1) - Math.max(top, row);
      for (int column = (int) (left + SLACK); column < columnEnd; column++) {
        double value = Tiles.get(source, row * grid.columns() + column);
        if (value == noData) {
          return noData;
        }
        double weight = height * (Math.min(right, column + 1) - Math.max(left, column));
        sum += value * weight;
        weights += weight;
      }
    }
    return sum / weights;
  }
}
