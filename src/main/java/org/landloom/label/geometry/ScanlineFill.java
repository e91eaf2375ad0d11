package org.landloom.label.geometry;

import java.util.Arrays;
import org.landloom.grid.Grid;

/**
 * Finds the pixels whose centres lie inside rings. A centre exactly on an edge belongs to the
 * polygon to its left or below it, so that neighbours never share a pixel or leave one out.
 */
final class ScanlineFill {
  /** Takes the pixels from one index up to another, counted row by row. */
  interface Run {
    void accept(int from, int to);
  }

  private final Grid grid;
  private final int[] counts;
  private final int[][] crossings;

  ScanlineFill(Grid grid) {
    this.grid = grid;
    this.counts = new int[grid.rows()];
    this.crossings = new int[grid.rows()][8];
  }

  void draw(Rings rings, Run run) {
    for (double[] ring : rings.list()) {
      for (int to = 0, from = ring.length - 2; to < ring.length; from = to, to += 2) {
        int top = ring[from + 1] > ring[to + 1] ? from : to;
        int bottom = from + to - top;
        addEdge(
            grid.column(ring[top]),
            grid.row(ring[top + 1]),
            grid.column(ring[bottom]),
            grid.row(ring[bottom + 1]));
      }
    }
    for (int row = 0; row < counts.length; row++) {
      int[] columns = crossings[row];
      Arrays.sort(columns, 0, counts[row]);
      int start = row * grid.columns();
      for (int i = 0; i + 1 < counts[row]; i += 2) {
        run.accept(start + columns[i], start + columns[i + 1]);
      }
      counts[row] = 0;
    }
  }

  private void addEdge(double x0, double y0, double x1, double y1) {
    int end = (int) Math.min(grid.rows(), Math.ceil(y1 - 0.5));
    for (int row = (int) Math.max(0, Math.ceil(y0 - 0.5)); row < end; row++) {
      double x = x0 + (x1 - x0) * (row + 0.5 - y0) / (y1 - y0);
      if (counts[row] == crossings[row].length) {
        crossings[row] = Arrays.copyOf(crossings[row], 2 * counts[row]);
      }
      crossings[row][counts[row]++] =
          (int) Math.max(0, Math.min(grid.columns(), Math.floor(x + 0.5)));
    }
  }
}
