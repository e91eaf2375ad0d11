package org.landloom.grid;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The areas of a grid's pixels, in square metres. They are those on the ellipsoid for a grid in
 * degrees, or in a projection like Mercator's.
 */
public final class PixelAreas {
  /** A projection that changes areas by less than this is taken at its word, as in a GIS. */
  private static final double HARMLESS_DISTORTION = 0.01;

  /** The equator's length in {@link Crs#EQUAL_AREA}. */
  private static final double WORLD_WIDTH = 34_735_060.890_322_75;

  /** Between the columns at which areas are measured, they are interpolated. */
  private static final int STEP = 8;

  private final Frame frame;
  private final double nominal;
  private final boolean distorted;

  /** Looks at the grid's centre, corners and edges for distortion. */
  public PixelAreas(Frame frame) {
    this.frame = frame;
    Grid grid = frame.grid();
    this.nominal = grid.cellWidth() * grid.cellHeight() * Math.pow(frame.crs().metresPerUnit(), 2);
    this.distorted =
        frame.crs().isGeographic()
            || IntStream.range(0, 9)
                .mapToDouble(
                    i -> measured(i % 3 * (grid.columns() - 1) / 2, i / 3 * (grid.rows() - 1) / 2))
                .anyMatch(area -> Math.abs(area / nominal - 1) > HARMLESS_DISTORTION);
  }

  /** Returns one area for each row of a window, or for each pixel if they differ within rows. */
  public double[] of(Window window) {
    double[] rows = new double[window.height()];
    Arrays.setAll(rows, row -> distorted ? measured(window.column(), window.row() + row) : nominal);
    boolean even =
        !distorted
            || IntStream.of(window.column() + window.width() / 2, window.right() - 1)
                .allMatch(column -> Math.abs(measured(column, window.row()) / rows[0] - 1) < 1e-7);
    if (even) {
      return rows;
    }
    double[] areas = new double[window.size()];
    for (int row = 0; row < rows.length; row++) {
      int start = row * window.width();
      areas[start] = rows[row];
      for (int from = 0; from < window.width() - 1; from += STEP) {
        int span = Math.min(STEP, window.width() - 1 - from);
        double left = areas[start + from];
        double right = measured(window.column() + from + span, window.row() + row);
        for (int i = 1; i <= span; i++) {
          areas[start + from + i] = left + (right - left) * i / span;
        }
      }
    }
    return areas;
  }

  /** A pixel beyond the edge of the world keeps its nominal area. */
  private double measured(int column, int row) {
    double[] ring =
        frame
            .crs()
            .convert(
                Outline.around(frame.grid().part(new Window(column, row, 1, 1)).bounds(), 1),
                Crs.EQUAL_AREA);
    double area =
        Math.abs(
                Math.IEEEremainder(ring[4] - ring[0], WORLD_WIDTH) * (ring[7] - ring[3])
                    - Math.IEEEremainder(ring[6] - ring[2], WORLD_WIDTH) * (ring[5] - ring[1]))
            / 2;
    return Double.isFinite(area) ? area : nominal;
  }
}
