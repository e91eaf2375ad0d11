package org.landloom.format.tiff;

import geotrellis.raster.Tile;
import java.nio.ByteBuffer;
import java.util.List;
import org.landloom.grid.Crs;
import org.landloom.grid.Grid;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;

/**
 * Writes a small image as a GeoTIFF, with one strip for each channel. GeoTrellis pads a patch to a
 * 256 px tile and takes most of a millisecond for it, where a product has 100,000 such files.
 */
public final class SmallGeoTiff {
  /** A channel, whose quantity is value x scale + offset. */
  public record Channel(Tile pixels, String name, double scale, double offset) {}

  private SmallGeoTiff() {}

  /**
   * Returns the file of one channel.
   *
   * @param noData NaN to declare none
   */
  public static byte[] encode(Tile pixels, Grid grid, int epsg, double noData, boolean deflate) {
    TiffDirectory tags = directory(pixels, 1, grid, epsg, deflate);
    if (!Double.isNaN(noData)) {
      tags.noData(noData);
    }
    return file(
        tags,
        List.of(deflate ? Deflate.FASTEST.pack(Tiles.toBytes(pixels)) : Tiles.toBytes(pixels)));
  }

  /**
   * Returns the compressed file of some channels of one type and size.
   *
   * @param noData NaN for none, or for floats their own
   */
  public static byte[] encode(List<Channel> channels, Grid grid, int epsg, double noData) {
    Tile first = channels.get(0).pixels;
    TiffDirectory tags = directory(first, channels.size(), grid, epsg, true);
    if (!Double.isNaN(noData) || SampleType.of(first).isFloating()) {
      tags.noData(noData);
    }
    if (channels.size() > 1) {
      tags.shorts(Tag.PLANAR_CONFIGURATION, Tag.PLANAR);
      tags.shorts(Tag.EXTRA_SAMPLES, new int[channels.size() - 1]);
    }
    tags.text(
        Tag.GDAL_METADATA,
        TiffMetadata.document(
            channels.size(),
            i ->
                TiffMetadata.items(
                    i, channels.get(i).name, channels.get(i).scale, channels.get(i).offset)));
    return file(
        tags,
        channels.stream()
            .map(channel -> Deflate.FASTEST.pack(Tiles.toBytes(channel.pixels)))
            .toList());
  }

  private static TiffDirectory directory(
      Tile pixels, int channels, Grid grid, int epsg, boolean deflate) {
    TiffDirectory tags =
        new TiffDirectory(
            false,
            Tiles.width(pixels),
            Tiles.height(pixels),
            SampleType.of(pixels),
            channels,
            deflate);
    tags.place(grid, GeoKeys.of(Crs.epsg(epsg)));
    tags.size(Tag.ROWS_PER_STRIP, Tiles.height(pixels));
    return tags;
  }

  private static byte[] file(TiffDirectory tags, List<byte[]> strips) {
    long[] offsets = new long[strips.size()];
    tags.offsets(Tag.STRIP_BYTE_COUNTS, strips.stream().mapToLong(strip -> strip.length).toArray());
    tags.offsets(Tag.STRIP_OFFSETS, offsets);
    int end = 8 + tags.bytes();
    for (int i = 0; i < offsets.length; i++) {
      offsets[i] = end;
      end += strips.get(i).length;
    }
    tags.offsets(Tag.STRIP_OFFSETS, offsets);
    ByteBuffer file = TiffDirectory.buffer(end).putInt(0x2A4949).putInt(8);
    tags.writeTo(file, true);
    strips.forEach(file::put);
    return TiffDirectory.bytesOf(file);
  }
}
