package org.landloom.dataset.patch;

import java.io.Serializable;
import java.util.List;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.Window;
import org.landloom.scene.input.OptionsException;
import org.landloom.scene.sensor.SensorBand;
import org.locationtech.jts.geom.Envelope;

/**
 * Places on the ground: squares of {@code size} metres, {@code stride} apart, from an upper left
 * corner on.
 */
public record PatchGrid(
    Crs crs, double ulx, double uly, int size, int stride, int columns, int rows)
    implements Serializable {
  /** A length is a product of stored decimals, and may fall short by a rounding error. */
  private static final double SLACK = 1e-6;

  /** A square of the grid. */
  public record Place(int column, int row) implements Serializable {
    /** Returns it as one column and row. */
    public Window window() {
      return new Window(column, row, 1, 1);
    }
  }

  /** Returns the places within a rectangle. A remainder at the right and the bottom is dropped. */
  public static PatchGrid over(Crs crs, Envelope ground, int size, int stride) {
    return new PatchGrid(
        crs,
        ground.getMinX(),
        ground.getMaxY(),
        size,
        stride,
        count(ground.getWidth(), size, stride),
        count(ground.getHeight(), size, stride));
  }

  /**
   * Throws unless a length is a whole number of pixels in each band whose sensor says their size.
   */
  public static void checkLength(String setting, int metres, List<SensorBand> bands, String whose) {
    int step =
        bands.stream().mapToInt(band -> Math.max(1, band.metres())).reduce(1, ArithmeticUtils::lcm);
    if (metres % step != 0) {
      throw new OptionsException(
          "%s must be a multiple of %s metres, to hold whole pixels in all bands of %s, not '%s'"
              .formatted(setting, step, whose, metres));
    }
  }

  private static int count(double length, int size, int stride) {
    return (int) Math.max(0, Math.floor((length + SLACK - size) / stride) + 1);
  }

  /** Returns the number of places. */
  public long places() {
    return (long) columns * rows;
  }

  /** Returns the ground of a place. */
  public Envelope square(Place place) {
    return bounds(place.window());
  }

  /** Returns the ground of all places, in pixels of some metres. */
  Frame pixels(double metres) {
    Envelope box = bounds(new Window(0, 0, columns, rows));
    int across = (int) Math.round(box.getWidth() / metres);
    int down = (int) Math.round(box.getHeight() / metres);
    return new Frame(new Grid(ulx, uly, metres, metres, across, down), crs);
  }

  /** Returns the ground of some columns and rows of places. */
  public Envelope bounds(Window places) {
    return new Envelope(
        ulx + (double) places.column() * stride,
        ulx + (places.right() - 1.0) * stride + size,
        uly - (places.bottom() - 1.0) * stride - size,
        uly - (double) places.row() * stride);
  }

  /** Returns how many pixels a side a patch has, for pixels of about so many metres. */
  public int cells(double metres) {
    return (int) Math.max(1, Math.round(size / metres));
  }
}
