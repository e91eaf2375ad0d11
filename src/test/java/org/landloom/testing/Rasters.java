package org.landloom.testing;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.landloom.format.BlockCache;
import org.landloom.format.RasterFile;
import org.landloom.format.jpeg2000.Jpeg2000File;
import org.landloom.format.tiff.CogLayout;
import org.landloom.format.tiff.CogWriter;
import org.landloom.format.tiff.GeoTiffFile;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.TileValues;
import org.landloom.grid.Tiles;
import org.landloom.storage.ByteSource;
import org.landloom.storage.Storage;

/** Small float GeoTIFFs, written and read back. */
public final class Rasters {
  public interface Values {
    double at(int band, int column, int row);
  }

  private Rasters() {}

  /** Returns pixels of 100 m, a hectare each, from the corner of {@link Fixtures}. */
  public static Frame utm(int columns, int rows) {
    return new Frame(
        new Grid(Fixtures.ULX, Fixtures.ULY, 100, 100, columns, rows), Crs.epsg(Fixtures.EPSG));
  }

  public static Path stack(Path file, Frame frame, List<String> names, Values values) {
    CogWriter.write(
        TestSpark.STORAGE,
        Storage.local(file.toFile()),
        CogLayout.ofMeasures(frame.grid(), frame.crs(), names),
        window ->
            IntStream.range(0, Math.max(1, names.size()))
                .mapToObj(
                    band -> {
                      float[] pixels = new float[window.size()];
                      for (int i = 0; i < pixels.length; i++) {
                        pixels[i] =
                            (float)
                                values.at(
                                    band,
                                    window.column() + i % window.width(),
                                    window.row() + i / window.width());
                      }
                      return Tiles.of(pixels, window.width(), window.height());
                    })
                .toList());
    return file;
  }

  /** Opens a JPEG 2000 file or a TIFF, by its name's ending. */
  public static RasterFile open(Path file) {
    ByteSource source = TestSpark.STORAGE.open(TestSpark.hadoop(file));
    try {
      return file.toString().endsWith(".jp2") ? new Jpeg2000File(source) : new GeoTiffFile(source);
    } catch (RuntimeException e) {
      source.close();
      throw e;
    }
  }

  public static double[] read(Path file) {
    return read(file, 0);
  }

  public static double[] read(Path file, int channel) {
    try (GeoTiffFile image =
        new GeoTiffFile(TestSpark.STORAGE.open(Storage.local(file.toFile())))) {
      return TileValues.toDoubles(
          new BlockCache(image, List.of(image.grid().all())).read(0, channel),
          1,
          0,
          Double.NaN,
          -1e300,
          1e300);
    }
  }
}
