package org.landloom.scene;

import java.util.Locale;
import org.landloom.format.RasterFile;
import org.landloom.format.jpeg2000.Jpeg2000File;
import org.landloom.format.tiff.GeoTiffFile;
import org.landloom.storage.ByteSource;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;

/** Opens an image by its name's ending. */
public final class ImageFiles {
  private ImageFiles() {}

  /** Opens a JPEG 2000 or GeoTIFF file. */
  public static RasterFile open(Storage storage, FileLocation location) {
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
}
