package org.landloom.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.apache.commons.collections4.IteratorUtils;

/** Encodes pictures for people. */
public final class Pictures {
  private Pictures() {}

  /** Returns a PNG, whose pixel at each column and row is {@code colour}'s ARGB value. */
  public static byte[] png(int width, int height, IntBinaryOperator colour) {
    return encode(new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB), colour, "png");
  }

  /** The same as a JPEG, which has no transparency. */
  public static byte[] jpeg(int width, int height, IntBinaryOperator colour) {
    return encode(new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB), colour, "jpeg");
  }

  private static byte[] encode(BufferedImage image, IntBinaryOperator colour, String format) {
    int[] pixels = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
    int width = image.getWidth();
    Arrays.setAll(pixels, i -> colour.applyAsInt(i % width, i / width));
    return encode(image, format);
  }

  /** Returns an image as {@code png} or {@code jpeg}. */
  public static byte[] encode(BufferedImage image, String format) {
    // Java's own writer, whichever plug-ins GeoTools has registered.
    ImageWriter writer =
        IteratorUtils.find(
            ImageIO.getImageWritersByFormatName(format),
            candidate -> candidate.getClass().getModule().isNamed());
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      writer.setOutput(out);
      ImageWriteParam parameters = writer.getDefaultWriteParam();
      if (format.equals("jpeg")) {
        parameters.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
        parameters.setCompressionQuality(0.85f);
      }
      writer.write(null, new IIOImage(image, null, null), parameters);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      writer.dispose();
    }
    return bytes.toByteArray();
  }

  /** Returns an image as a binary PPM. */
  public static byte[] ppm(BufferedImage image) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(
        ("P6\n" + image.getWidth() + " " + image.getHeight() + "\n255\n").getBytes(UTF_8));
    for (int colour :
        image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth())) {
      out.write(colour >> 16);
      out.write(colour >> 8);
      out.write(colour);
    }
    return out.toByteArray();
  }
}
