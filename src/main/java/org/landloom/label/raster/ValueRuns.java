package org.landloom.label.raster;

import geotrellis.raster.Tile;
import org.landloom.grid.TileValues;

/** Walks the runs of equal pixels in a tile, so that a code is looked up once for each. */
final class ValueRuns {
  /** Takes the pixels from one index up to another, counted row by row. */
  interface Sink {
    void accept(int from, int to, double value);
  }

  private ValueRuns() {}

  static void forEach(Tile tile, Sink sink) {
    double[] values =
        TileValues.toDoubles(
            tile, 1, 0, Double.NaN, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    for (int from = 0, to; from < values.length; from = to) {
      long bits = Double.doubleToRawLongBits(values[from]);
      to = from + 1;
      while (to < values.length && Double.doubleToRawLongBits(values[to]) == bits) {
        to++;
      }
      sink.accept(from, to, values[from]);
    }
  }
}
