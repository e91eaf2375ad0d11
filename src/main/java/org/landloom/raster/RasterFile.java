package org.landloom.raster;

import java.util.List;
import java.util.Locale;
import org.landloom.storage.ByteSource;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;

/** An open image file that is decoded a piece at a time. Not for use by several threads. */
public interface RasterFile extends AutoCloseable {
  /** The size of an image and of the blocks that it is best read in. */
  record Layout(
      int columns, int rows, int channels, SampleType type, int blockWidth, int blockHeight) {}

  /** Opens a JPEG 2000 or GeoTIFF file, by its name's ending. */
  static RasterFile open(Storage storage, FileLocation location) {
    ByteSource source = location.open(storage);
    try {
      return location.fileName().toLowerCase(Locale.ROOT).endsWith(".jp2")
          ? new Jpeg2000File(source)
          : new GeoTiffFile(source);
    } catch (RuntimeException e) {
      source.close();
      throw e;
    }
  }

  /** Returns the layout. */
  Layout layout();

  /** Decodes every channel of a window that lies within one block. */
  List<Pixels> read(Window window);

  @Override
  void close();
}
