package org.landloom.raster;

import java.nio.ByteBuffer;

/**
 * Writes one small channel as a GeoTIFF of one strip. GeoTrellis pads a patch to a 256 px tile and
 * takes most of a millisecond for it, where a product has 100,000 such files.
 */
public final class SmallGeoTiff {
  private SmallGeoTiff() {}

  /**
   * Returns the file.
   *
   * @param noData NaN to declare none
   */
  public static byte[] encode(Pixels pixels, Grid grid, int epsg, double noData, boolean deflate) {
    byte[] data = deflate ? Deflate.FASTEST.pack(pixels.toBytes()) : pixels.toBytes();
    TiffDirectory tags =
        new TiffDirectory(false, pixels.width(), pixels.height(), pixels.type(), 1, deflate);
    tags.place(grid, GeoKeys.of(Crs.epsg(epsg)));
    if (!Double.isNaN(noData)) {
      tags.noData(noData);
    }
    tags.size(278, pixels.height());
    tags.offsets(279, data.length);
    tags.offsets(273, 0);
    int header = 8 + tags.bytes();
    tags.offsets(273, header);
    ByteBuffer file = TiffDirectory.buffer(header + data.length).putInt(0x2A4949).putInt(8);
    tags.writeTo(file, true);
    return TiffDirectory.bytesOf(file.put(data));
  }
}
