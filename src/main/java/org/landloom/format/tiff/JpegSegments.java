package org.landloom.format.tiff;

import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Decodes a TIFF's strips or tiles of JPEG with the JDK's reader.
 *
 * @param tables the stream with the tables that all segments share; empty if each has its own
 * @param yCbCr whether the three channels are to be turned into red, green and blue
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record JpegSegments(byte[] tables, boolean yCbCr) {
  private static final int MARKER = 2;

  /** Returns a segment's samples, pixel by pixel. */
  byte[] decode(byte[] segment, int width, int height, int channels) throws IOException {
    // Each is a whole stream, so the end of the first and the start of the second must go.
    byte[] whole =
        tables.length < 2 * MARKER
            ? segment
            : ArrayUtils.addAll(
                ArrayUtils.subarray(tables, 0, tables.length - MARKER),
                ArrayUtils.subarray(segment, MARKER, segment.length));
    ImageReader reader = ImageIO.getImageReadersByFormatName("jpeg").next();
    List<String> warnings = new ArrayList<>();
    reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
    try (MemoryCacheImageInputStream input =
        new MemoryCacheImageInputStream(new ByteArrayInputStream(whole))) {
      reader.setInput(input, true, true);
      if (reader.getWidth(0) != width || reader.getHeight(0) > height) {
        throw new IOException("a JPEG tile has another size than its tags say");
      }
      Raster raster = reader.readRaster(0, null);
      if (raster.getNumBands() != channels || !warnings.isEmpty()) {
        throw new IOException("a JPEG tile is damaged");
      }
      int[] values = new int[width * channels];
      byte[] samples = new byte[values.length * raster.getHeight()];
      for (int row = 0; row < raster.getHeight(); row++) {
        raster.getPixels(0, row, width, 1, values);
        for (int i = 0; yCbCr && channels == 3 && i < values.length; i += 3) {
          toRgb(values, i);
        }
        for (int i = 0; i < values.length; i++) {
          samples[row * values.length + i] = (byte) Math.max(0, Math.min(255, values[i]));
        }
      }
      return samples;
    } finally {
      reader.dispose();
    }
  }

  /** The formula is JFIF's. */
  private static void toRgb(int[] values, int at) {
    int luma = values[at];
    int blue = values[at + 1] - 128;
    int red = values[at + 2] - 128;
    values[at] = luma + (int) Math.round(1.402 * red);
    values[at + 1] = luma + (int) Math.round(-0.34414 * blue - 0.71414 * red);
    values[at + 2] = luma + (int) Math.round(1.772 * blue);
  }
}
