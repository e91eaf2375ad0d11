package org.landloom.format.polygons;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.format.BlockCache;
import org.landloom.format.RasterFile;
import org.landloom.format.image.ImageFile;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.SampleType;
import org.landloom.grid.TileValues;
import org.landloom.grid.Window;
import org.landloom.run.BadInputException;
import org.landloom.run.ReferenceTable;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Polygon;

/**
 * A raster of whole numbers that stands for polygons, as CORINE's or one of zones does. It is read
 * as rectangles of equal pixels. Each has a vertex at every pixel corner on its edge, so that
 * neighbours still fit exactly in another CRS.
 *
 * <p>The field {@code class} is the pixel's value, and so is {@code OBJECTID}. {@code CLC_CODE} is
 * the code that CORINE's 100 m raster means by it.
 */
public record ClassRaster(Path path, Grid grid, Crs crs, SampleType type, double noData)
    implements PolygonSource {
  private static final String CODE = "CLC_CODE";
  private static final int WINDOW = 256;

  /** Keeps a rectangle's vertices under the number at which it would be cut. */
  private static final int LONGEST_SIDE = 15;

  /** The raster counts the 44 classes from 1, in the order of their codes. */
  private static final List<String> CLASSES =
      ReferenceTable.rows("legends.tsv").stream()
          .filter(row -> row.text("legend").equals("corine"))
          .map(row -> row.text("code"))
          .limit(44)
          .toList();

  static ClassRaster open(Storage storage, Path path) {
    try (ImageFile file = ImageFile.open(storage, new FileLocation(path, null))) {
      RasterFile.Layout layout = file.stored().layout();
      if (layout.channels() != (file.hasAlpha() ? 2 : 1)) {
        throw new BadInputException(
            Storage.display(path)
                + " has "
                + layout.channels()
                + " bands, and a raster of classes has one. Give the data, not a picture of it.");
      }
      Optional<SampleType> masked = file.maskedType();
      SampleType type = masked.orElse(layout.type());
      double noData = type.asStored(file.noData(0, masked));
      // CORINE's signed bytes are often stored as unsigned ones, and keep their no-data value of
      // -128.
      boolean wrapped = type == SampleType.UINT8 && noData < 0 && noData >= Byte.MIN_VALUE;
      Frame frame = file.frame();
      return new ClassRaster(
          path, frame.grid(), frame.crs(), type, wrapped ? noData + 256 : noData);
    }
  }

  /** A value that is none of the raster's may be a code already. */
  public static String corineCode(int value) {
    return switch (value) {
      case 0, 48 -> "999";
      case 49 -> "990";
      case 50 -> "995";
      default ->
          value >= 1 && value <= CLASSES.size() ? CLASSES.get(value - 1) : Integer.toString(value);
    };
  }

  @Override
  public String layer() {
    return PolygonSource.stem(path);
  }

  @Override
  public List<String> fields() {
    return List.of("class", "OBJECTID", CODE);
  }

  @Override
  public List<Path> files(Storage storage) {
    return List.of(path);
  }

  @Override
  public Envelope bounds(Storage storage) {
    return grid.bounds();
  }

  @Override
  public List<Split> splits(Storage storage, BoxFilter filter) {
    return grid.all().tiles(WINDOW, WINDOW).stream()
        .filter(window -> filter.wants(grid.part(window).bounds()))
        .<Split>map(window -> (taskStorage, names) -> read(taskStorage, window, names))
        .toList();
  }

  private FeatureReader read(Storage storage, Window window, List<String> names) {
    double[] values;
    try (RasterFile file = ImageFile.pixels(storage, new FileLocation(path, null), type)) {
      values =
          TileValues.toDoubles(
              new BlockCache(file, List.of(window), List.of(0)).read(0, 0),
              1,
              0,
              noData,
              -Double.MAX_VALUE,
              Double.MAX_VALUE);
    }
    if (DoubleStream.of(values).anyMatch(value -> !Double.isNaN(value) && value != (int) value)) {
      throw new BadInputException(
          Storage.display(path)
              + " holds fractions, where classes are whole numbers. Use the original, or resample"
              + " it by the nearest pixel.");
    }
    return new FeatureReader() {
      private int next;

      @Override
      public @Nullable Feature next() {
        while (next < values.length && Double.isNaN(values[next])) {
          next++;
        }
        if (next == values.length) {
          return null;
        }
        int value = (int) values[next];
        Window part = take(values, window, next);
        return new Feature(
            (long) part.row() * grid.columns() + part.column(),
            names.stream()
                .<@Nullable String>map(
                    name -> name.equals(CODE) ? corineCode(value) : Integer.toString(value))
                .toList(),
            outline(part));
      }

      @Override
      public void close() {}
    };
  }

  /** Grows a rectangle to the right and then down, and blanks its pixels. */
  private static Window take(double[] values, Window window, int first) {
    int across = window.width();
    int width = 1;
    while (width < LONGEST_SIDE
        && first % across + width < across
        && values[first + width] == values[first]) {
      width++;
    }
    int height = 1;
    while (height < LONGEST_SIDE
        && first / across + height < window.height()
        && Arrays.equals(
            values,
            first,
            first + width,
            values,
            first + height * across,
            first + height * across + width)) {
      height++;
    }
    for (int row = 0; row < height; row++) {
      Arrays.fill(values, first + row * across, first + row * across + width, Double.NaN);
    }
    return new Window(
        window.column() + first % across, window.row() + first / across, width, height);
  }

  private Polygon outline(Window part) {
    double[] points = new double[4 * (part.width() + part.height())];
    int column = part.column();
    int row = part.row();
    for (int i = 0; i < points.length; i += 2) {
      points[i] = grid.ulx() + column * grid.cellWidth();
      points[i + 1] = grid.uly() - row * grid.cellHeight();
      int way = i < points.length / 2 ? 1 : -1;
      if (i / 2 % (part.width() + part.height()) < part.width()) {
        column += way;
      } else {
        row += way;
      }
    }
    return Wkb.GEOMETRY.createPolygon(Wkb.ring(points));
  }
}
