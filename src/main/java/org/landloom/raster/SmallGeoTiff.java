package org.landloom.raster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.Deflater;

/**
 * Writes one small channel as a GeoTIFF of one strip. GeoTrellis pads a patch to a 256 px tile and
 * takes most of a millisecond for it, where a product has 100,000 such files.
 */
public final class SmallGeoTiff {
  private static final int ASCII = 2;
  private static final int SHORT = 3;
  private static final int LONG = 4;
  private static final int DOUBLE = 12;
  private static final int MAX_TAGS = 16;

  private final ByteBuffer tags = ByteBuffer.allocate(MAX_TAGS * 12).order(ByteOrder.LITTLE_ENDIAN);
  private final ByteBuffer values = ByteBuffer.allocate(256).order(ByteOrder.LITTLE_ENDIAN);
  private final int valuesStart;

  private SmallGeoTiff(int tagCount) {
    this.valuesStart = 8 + 2 + 12 * tagCount + 4;
  }

  /**
   * Returns the file.
   *
   * @param epsg of a projected CRS
   * @param noData NaN to declare none
   */
  public static byte[] encode(Pixels pixels, Grid grid, int epsg, double noData, boolean deflate) {
    byte[] data = deflate ? deflated(pixels.toBytes()) : pixels.toBytes();
    boolean declared = !Double.isNaN(noData);
    SmallGeoTiff tiff = new SmallGeoTiff(declared ? 15 : 14);
    SampleType type = pixels.type();
    tiff.tag(256, SHORT, 1, pixels.width());
    tiff.tag(257, SHORT, 1, pixels.height());
    tiff.tag(258, SHORT, 1, 8 * type.bytes());
    tiff.tag(259, SHORT, 1, deflate ? 8 : 1);
    tiff.tag(262, SHORT, 1, 1);
    tiff.tag(273, LONG, 1, 0);
    int stripOffset = tiff.tags.position() - 4;
    tiff.tag(277, SHORT, 1, 1);
    tiff.tag(278, SHORT, 1, pixels.height());
    tiff.tag(279, LONG, 1, data.length);
    tiff.tag(284, SHORT, 1, 1);
    tiff.tag(339, SHORT, 1, type.isFloating() ? 3 : type.label().startsWith("u") ? 1 : 2);
    tiff.doubles(33_550, grid.cellWidth(), grid.cellHeight(), 0);
    tiff.doubles(33_922, 0, 0, 0, grid.ulx(), grid.uly(), 0);
    // Three keys: the model is projected, a pixel is an area, and the CRS's code.
    tiff.shorts(34_735, 1, 1, 0, 3, 1024, 0, 1, 1, 1025, 0, 1, 1, 3072, 0, 1, epsg);
    if (declared) {
      tiff.text(
          42_113,
          noData == (int) noData ? Integer.toString((int) noData) : Double.toString(noData));
    }
    int header = tiff.valuesStart + tiff.values.position();
    tiff.tags.putInt(stripOffset, header);
    ByteBuffer file = ByteBuffer.allocate(header + data.length).order(ByteOrder.LITTLE_ENDIAN);
    file.putInt(0x2A4949).putInt(8).putShort((short) (tiff.tags.position() / 12));
    file.put(tiff.tags.flip()).putInt(0).put(tiff.values.flip()).put(data);
    return file.array();
  }

  private static byte[] deflated(byte[] bytes) {
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    try {
      deflater.setInput(bytes);
      deflater.finish();
      byte[] packed = new byte[bytes.length + bytes.length / 8 + 128];
      return Arrays.copyOf(packed, deflater.deflate(packed));
    } finally {
      deflater.end();
    }
  }

  private void tag(int number, int type, int count, int valueOrOffset) {
    tags.putShort((short) number).putShort((short) type).putInt(count).putInt(valueOrOffset);
  }

  private void doubles(int number, double... numbers) {
    tag(number, DOUBLE, numbers.length, valuesStart + values.position());
    for (double value : numbers) {
      values.putDouble(value);
    }
  }

  private void shorts(int number, int... numbers) {
    tag(number, SHORT, numbers.length, valuesStart + values.position());
    for (int value : numbers) {
      values.putShort((short) value);
    }
  }

  /** Up to four bytes stand in the tag itself. */
  private void text(int number, String text) {
    byte[] bytes = Arrays.copyOf(text.getBytes(UTF_8), Math.max(4, text.length() + 2) / 2 * 2);
    boolean inline = text.length() < 4;
    tag(
        number,
        ASCII,
        text.length() + 1,
        inline
            ? ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt()
            : valuesStart + values.position());
    if (!inline) {
      values.put(bytes);
    }
  }
}
