package org.landloom.label.raster;

import geotrellis.raster.Tile;
import java.util.Arrays;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;

/** Walks the runs of equal pixels in a tile, row by row. */
final class ValueRuns {
  /** Takes a run, which ends before the column {@code end}. */
  interface Sink {
    void accept(int row, int end, double value);
  }

  private ValueRuns() {}

  static void forEach(Tile tile, Sink sink) {
    int width = Tiles.width(tile);
    int step = SampleType.of(tile).bytes();
    byte[] bytes = Tiles.toBytes(tile);
    for (int row = 0; row < Tiles.height(tile); row++) {
      int last = ((row + 1) * width - 1) * step;
      for (int column = 0; column < width; ) {
        double value = Tiles.get(tile, row * width + column);
        int at = (row * width + column) * step;
        // The row differs from itself, shifted by a pixel, where the run ends.
        int equal = Arrays.mismatch(bytes, at, last, bytes, at + step, last + step);
        column = equal < 0 ? width : column + 1 + equal / step;
        sink.accept(row, column, value);
      }
    }
  }
}
