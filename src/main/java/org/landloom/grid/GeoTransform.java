package org.landloom.grid;

import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;

/**
 * Where an image's pixels lie, in any orientation, as GDAL's six numbers.
 *
 * @param x with {@code y}: the outer corner of the first pixel
 */
public record GeoTransform(
    double x, double xPerColumn, double xPerRow, double y, double yPerColumn, double yPerRow) {
  /** A turn that moves no pixel by more than this part of its size is a rounding error. */
  private static final double SLACK = 1e-10;

  /** Returns that of a north-up grid. */
  public static GeoTransform of(Grid grid) {
    return new GeoTransform(grid.ulx(), grid.cellWidth(), 0, grid.uly(), 0, -grid.cellHeight());
  }

  /** Returns the transform of six numbers in GDAL's order, if they give pixels an area. */
  public static Optional<GeoTransform> of(double... six) {
    return Optional.of(six)
        .filter(all -> all.length == 6 && DoubleStream.of(all).allMatch(Double::isFinite))
        .map(all -> new GeoTransform(all[0], all[1], all[2], all[3], all[4], all[5]))
        .filter(
            transform ->
                Double.isFinite(1 / transform.determinant())
                    && Double.isFinite(transform.determinant()));
  }

  private double determinant() {
    return xPerColumn * yPerRow - xPerRow * yPerColumn;
  }

  /** Returns this with its corner at a fractional column and row. */
  public GeoTransform from(double column, double row) {
    return new GeoTransform(
        x + column * xPerColumn + row * xPerRow,
        xPerColumn,
        xPerRow,
        y + column * yPerColumn + row * yPerRow,
        yPerColumn,
        yPerRow);
  }

  /** Tells whether rows run at an angle to the easting. */
  public boolean isRotated() {
    return Math.abs(xPerRow) + Math.abs(yPerColumn) > SLACK * Math.abs(xPerColumn);
  }

  /** Tells whether the grid of {@link #northUp} has the very same pixels. */
  public boolean keepsPixels() {
    return !isRotated()
        || Math.abs(xPerColumn)
                + Math.abs(yPerRow)
                + Math.abs(Math.abs(xPerRow) - Math.abs(yPerColumn))
            <= SLACK * Math.abs(xPerRow);
  }

  /** Tells whether columns run east and rows south. */
  public boolean isNorthUp() {
    return !isRotated() && xPerColumn > 0 && yPerRow < 0;
  }

  /** Returns the north-up grid around an image, whose pixels have the same area. */
  public Grid northUp(int columns, int rows) {
    if (isNorthUp()) {
      return new Grid(x, y, xPerColumn, -yPerRow, columns, rows);
    }
    Envelope box = new Envelope();
    Stream.of(this, from(columns, 0), from(0, rows), from(columns, rows))
        .forEach(corner -> box.expandToInclude(corner.x, corner.y));
    double width = isRotated() ? Math.sqrt(Math.abs(determinant())) : Math.abs(xPerColumn);
    double height = isRotated() ? width : Math.abs(yPerRow);
    return new Grid(
        box.getMinX(),
        box.getMaxY(),
        width,
        height,
        (int) Math.max(1, Math.round(box.getWidth() / width)),
        (int) Math.max(1, Math.round(box.getHeight() / height)));
  }

  /** Returns the fractional column of a point. */
  public double column(double east, double north) {
    return ((east - x) * yPerRow - (north - y) * xPerRow) / determinant();
  }

  /** Returns the fractional row of a point. */
  public double row(double east, double north) {
    return ((north - y) * xPerColumn - (east - x) * yPerColumn) / determinant();
  }
}
