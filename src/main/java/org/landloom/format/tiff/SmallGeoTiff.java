package org.landloom.format.tiff;

import geotrellis.raster.Tile;
import java.nio.ByteBuffer;
import org.landloom.grid.Crs;
import org.landloom.grid.Grid;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;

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
  public static byte[] encode(Tile pixels, Grid grid, int epsg, double noData, boolean deflate) {
    byte[] data = deflate ? Deflate.FASTEST.pack(Tiles.toBytes(pixels)) : Tiles.toBytes(pixels);
    TiffDirectory tags =
        new TiffDirectory(
            false, Tiles.width(pixels), Tiles.height(pixels), SampleType.of(pixels), 1, deflate);
    tags.place(grid, GeoKeys.of(Crs.epsg(epsg)));
    if (!Double.isNaN(noData)) {
      tags.noData(noData);
    }
    tags.size(Tag.ROWS_PER_STRIP, Tiles.height(pixels));
    tags.offsets(Tag.STRIP_BYTE_COUNTS, data.length);
    tags.offsets(Tag.STRIP_OFFSETS, 0);
    int header = 8 + tags.bytes();
    tags.offsets(Tag.STRIP_OFFSETS, header);
    ByteBuffer file = TiffDirectory.buffer(header + data.length).putInt(0x2A4949).putInt(8);
    tags.writeTo(file, true);
    return TiffDirectory.bytesOf(file.put(data));
  }
}
