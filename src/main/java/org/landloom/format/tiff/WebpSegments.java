package org.landloom.format.tiff;

import com.sun.jna.Library;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.landloom.format.NativeCodec;

/**
 * Decodes a TIFF's strips or tiles of WebP with libwebp. GDAL uses it too, so even lossy pixels are
 * equal, which those of the decoders in Java are not.
 */
final class WebpSegments {
  private static @Nullable Libwebp loaded;

  /** The parts of libwebp's C interface in use, on a 64-bit system. */
  @SuppressWarnings("checkstyle:MethodName")
  interface Libwebp extends Library {
    int WebPGetDecoderVersion();

    int WebPGetInfo(byte[] data, long size, int[] width, int[] height);

    @Nullable Pointer WebPDecodeRGBInto(byte[] data, long size, byte[] out, long room, int stride);

    @Nullable Pointer WebPDecodeRGBAInto(byte[] data, long size, byte[] out, long room, int stride);
  }

  private WebpSegments() {}

  private static synchronized Libwebp library() {
    if (loaded == null) {
      loaded =
          new NativeCodec<>(
                  Libwebp.class,
                  "WebP",
                  "libwebp: libwebp7 on Debian, webp in Homebrew",
                  Libwebp::WebPGetDecoderVersion)
              .load(
                  List.of(
                      NativeCodec.BUNDLED,
                      "webp",
                      "libwebp.so.7",
                      "/opt/homebrew/lib/libwebp.dylib"));
    }
    return loaded;
  }

  /**
   * Returns a segment's samples, pixel by pixel, in 3 or 4 channels. The last strip may have fewer
   * rows than {@code height}. A segment that was stored without alpha is opaque.
   */
  static byte[] decode(byte[] segment, int width, int height, int channels) throws IOException {
    Libwebp webp = library();
    int[] columns = new int[1];
    int[] rows = new int[1];
    if (webp.WebPGetInfo(segment, segment.length, columns, rows) == 0
        || columns[0] != width
        || rows[0] > height) {
      throw new IOException("a WebP tile is damaged, or has another size than its tags say");
    }
    int stride = width * channels;
    byte[] samples = new byte[stride * rows[0]];
    Pointer done =
        channels == 3
            ? webp.WebPDecodeRGBInto(segment, segment.length, samples, samples.length, stride)
            : webp.WebPDecodeRGBAInto(segment, segment.length, samples, samples.length, stride);
    if (done == null) {
      throw new IOException("a WebP tile is damaged");
    }
    return samples;
  }
}
