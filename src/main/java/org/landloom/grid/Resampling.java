package org.landloom.grid;

import geotrellis.raster.Tile;

/** Ways to bring pixels onto another grid in the same CRS. The type of the values is kept. */
public enum Resampling {
  /** The value under each new pixel's centre: for classes. */
  NEAREST {
    @Override
    double value(Tile source, double left, double top, double right, double bottom, double noData) {
      int column = Math.min((int) ((left + right) / 2 + SLACK), Tiles.width(source) - 1);
      int row = Math.min((int) ((top + bottom) / 2 + SLACK), Tiles.height(source) - 1);
      return Tiles.get(source, row * Tiles.width(source) + column);
    }
  },

  /**
   * The mean weighted by area, rounded for whole-number types. One no-data pixel makes the new
   * pixel no-data, so that a gap is never hidden.
   */
  AVERAGE {
    @Override
    double value(Tile source, double left, double top, double right, double bottom, double noData) {
      double sum = 0;
      double weights = 0;
      int rowEnd = Math.min((int) Math.ceil(bottom - SLACK), Tiles.height(source));
      int columnEnd = Math.min((int) Math.ceil(right - SLACK), Tiles.width(source));
      for (int row = (int) (top + SLACK); row < rowEnd; row++) {
        double height = Math.min(bottom, row + 1) - Math.max(top, row);
        for (int column = (int) (left + SLACK); column < columnEnd; column++) {
          double value = Tiles.get(source, row * Tiles.width(source) + column);
          if (value == noData) {
            return noData;
          }
          double weight = height * (Math.min(right, column + 1) - Math.max(left, column));
          sum += value * weight;
          weights += weight;
        }
      }
      return SampleType.of(source).isFloating() ? sum / weights : Math.floor(sum / weights + 0.5);
    }
  };

  private static final double SLACK = 1e-6;

  /** Returns the value for a rectangle given in the source's pixel coordinates. */
  abstract double value(
      Tile source, double left, double top, double right, double bottom, double noData);

  /** Resamples to a grid that lies within the source's; equal grids return the source itself. */
  public Tile apply(Tile source, Grid from, Grid to, double noData) {
    if (from.matches(to)) {
      return source;
    }
    double missing = SampleType.of(source) == SampleType.FLOAT32 ? (float) noData : noData;
    Tile result = Tiles.blank(SampleType.of(source), to.columns(), to.rows());
    for (int row = 0; row < to.rows(); row++) {
      double top = from.row(to.uly() - row * to.cellHeight());
      double bottom = from.row(to.uly() - (row + 1) * to.cellHeight());
      for (int column = 0; column < to.columns(); column++) {
        double left = from.column(to.ulx() + column * to.cellWidth());
        double right = from.column(to.ulx() + (column + 1) * to.cellWidth());
        Tiles.set(
            result, row * to.columns() + column, value(source, left, top, right, bottom, missing));
      }
    }
    return result;
  }
}
