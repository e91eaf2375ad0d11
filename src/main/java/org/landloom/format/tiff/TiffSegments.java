package org.landloom.format.tiff;

import com.github.luben.zstd.Zstd;
import geotrellis.raster.Tile;
import geotrellis.raster.io.geotiff.compression.LZWDecompressor;
import geotrellis.raster.io.geotiff.compression.PackBitsDecompressor;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;
import org.landloom.format.RasterFile;
import org.landloom.format.WideIntegers;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.run.Advice;
import org.landloom.run.BadInputException;
import org.landloom.storage.ByteSource;

/**
 * The strips or tiles of a TIFF, decoded to pixels.
 *
 * <p>Tiles have no unsigned 32-bit or 64-bit whole numbers, so these come as doubles.
 *
 * <p>GeoTrellis cannot read Zstandard, nor the 15-bit samples that GDAL writes when it converts a
 * Sentinel-2 band. So the segments are unpacked here.
 */
final class TiffSegments {
  private static final int NO_PREDICTOR = 1;
  private static final int DIFFERENCES = 2;

  private static final Set<Integer> COMPLEX = Set.of(5, 6);
  private static final Set<Integer> CODECS =
      Set.of(
          Tag.UNCOMPRESSED,
          Tag.LZW,
          Tag.DEFLATE,
          Tag.OLD_DEFLATE,
          Tag.PACK_BITS,
          Tag.ZSTANDARD,
          Tag.WEBP);
  private static final Map<Integer, String> OTHER_CODECS =
      Map.of(Tag.LERC, "LERC", Tag.JPEG, "12-bit JPEG", 34_925, "LZMA", 50_002, "JPEG XL");
  private static final VarHandle SHORTS =
      MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.LITTLE_ENDIAN);

  private final ByteSource source;
  private final boolean bigEndian;
  private final int compression;
  private final int predictor;
  private final int bits;
  private final int format;
  private final SampleType type;
  private final @Nullable JpegSegments jpeg;
  private final int channels;
  private final int interleaved;
  private final int imageColumns;
  private final int imageRows;
  private final boolean tiled;
  private final int width;
  private final int height;
  private final int across;
  private final long[] offsets;
  private final long[] lengths;

  /** Throws {@link IOException} for tags that disagree, and refuses an encoding that it lacks. */
  TiffSegments(ByteSource source, TiffTags tags) throws IOException {
    this.source = source;
    this.bigEndian = tags.isBigEndian();
    this.compression = tags.number(Tag.COMPRESSION, Tag.UNCOMPRESSED);
    // These codecs have no predictor, and readers pass over its tag.
    this.predictor =
        Set.of(Tag.UNCOMPRESSED, Tag.PACK_BITS, Tag.JPEG, Tag.WEBP, Tag.LERC).contains(compression)
            ? NO_PREDICTOR
            : tags.number(Tag.PREDICTOR, NO_PREDICTOR);
    this.bits = tags.number(Tag.BITS_PER_SAMPLE, 1);
    this.format = tags.number(Tag.SAMPLE_FORMAT, Tag.UNSIGNED);
    this.type = sampleType();
    boolean yCbCr = tags.number(Tag.PHOTOMETRIC_INTERPRETATION, 0) == Tag.YCBCR;
    this.jpeg =
        compression == Tag.JPEG && bits == Byte.SIZE
            ? new JpegSegments(tags.raw(Tag.JPEG_TABLES), yCbCr)
            : null;
    this.channels = tags.number(Tag.SAMPLES_PER_PIXEL, 1);
    this.interleaved =
        tags.number(Tag.PLANAR_CONFIGURATION, Tag.CHUNKY) == Tag.CHUNKY ? channels : 1;
    this.imageColumns = tags.number(Tag.IMAGE_WIDTH, 0);
    this.imageRows = tags.number(Tag.IMAGE_LENGTH, 0);
    this.tiled = tags.has(Tag.TILE_OFFSETS);
    this.width = tiled ? tags.number(Tag.TILE_WIDTH, 0) : imageColumns;
    this.height =
        tiled
            ? tags.number(Tag.TILE_LENGTH, 0)
            : Math.min(imageRows, tags.number(Tag.ROWS_PER_STRIP, imageRows));
    this.offsets =
        DoubleStream.of(tags.numbers(tiled ? Tag.TILE_OFFSETS : Tag.STRIP_OFFSETS))
            .mapToLong(value -> (long) value)
            .toArray();
    this.lengths =
        DoubleStream.of(tags.numbers(tiled ? Tag.TILE_BYTE_COUNTS : Tag.STRIP_BYTE_COUNTS))
            .mapToLong(value -> (long) value)
            .toArray();
    if (IntStream.of(imageColumns, imageRows, width, height, channels).anyMatch(size -> size < 1)
        || predictor > FloatPredictor.TAG_VALUE) {
      throw new IOException("its size or its predictor is unreadable");
    }
    this.across = (imageColumns - 1) / width + 1;
    checkCompression(yCbCr);
    if ((double) width * height * interleaved * type.bytes() > ByteSource.MAX_BYTES) {
      throw unsupported("has over 512 MB in one strip or tile", "-co", "INTERLEAVE=BAND");
    } else if (offsets.length != (long) across * down() * (channels / interleaved)
        || lengths.length != offsets.length) {
      throw new IOException("its strips do not fit its size");
    }
    for (int i = 0; i < offsets.length; i++) {
      if (offsets[i] + lengths[i] > source.size()) {
        throw new IOException("it ends before its last pixels");
      }
    }
  }

  private BadInputException unsupported(String cause, String... options) {
    return new BadInputException(
        "%s %s, which cannot be read. Convert it, and use the result in its place: %s"
            .formatted(
                source.name(),
                cause,
                Advice.toGeoTiff(source.name(), ArrayUtils.addFirst(options, "gdal_translate"))));
  }

  private void checkCompression(boolean yCbCr) throws IOException {
    if (compression == Tag.WEBP && (bits != Byte.SIZE || interleaved < 3 || interleaved > 4)) {
      throw new IOException("its bands do not fit WebP");
    } else if (jpeg == null && !CODECS.contains(compression)) {
      throw unsupported(
          "is compressed with "
              + OTHER_CODECS.getOrDefault(compression, "the method " + compression));
    } else if (jpeg == null && yCbCr) {
      throw unsupported("holds YCbCr without JPEG", "-co", "PHOTOMETRIC=RGB");
    }
  }

  private SampleType sampleType() {
    if (format == Tag.UNSIGNED && bits >= 1 && bits <= 16) {
      return bits <= 8 ? SampleType.UINT8 : SampleType.UINT16;
    }
    return switch (format * 100 + bits) {
      case Tag.SIGNED * 100 + 8 -> SampleType.INT8;
      case Tag.SIGNED * 100 + 16 -> SampleType.INT16;
      case Tag.SIGNED * 100 + 32 -> SampleType.INT32;
      case Tag.FLOATING * 100 + 32 -> SampleType.FLOAT32;
      case Tag.FLOATING * 100 + 64,
          Tag.UNSIGNED * 100 + 32,
          Tag.UNSIGNED * 100 + 64,
          Tag.SIGNED * 100 + 64 ->
          SampleType.FLOAT64;
      default ->
          throw unsupported(
              COMPLEX.contains(format)
                  ? "has complex samples (a conversion keeps their real part)"
                  : "has samples of " + bits + " bits",
              "-ot",
              "Float64");
    };
  }

  private int down() {
    return (imageRows - 1) / height + 1;
  }

  boolean isTiled() {
    return tiled;
  }

  /** Returns the layout, with blocks of whole segments and at least so many rows. */
  RasterFile.Layout layout(int blockRows) {
    return new RasterFile.Layout(
        imageColumns, imageRows, channels, type, width, ((blockRows - 1) / height + 1) * height);
  }

  /**
   * Returns the places of the segments that a window touches. A tile may reach beyond the image.
   */
  List<Window> places(Window window) {
    List<Window> places = new ArrayList<>();
    for (int top = window.row() / height * height; top < window.bottom(); top += height) {
      for (int left = window.column() / width * width; left < window.right(); left += width) {
        places.add(
            new Window(left, top, width, tiled ? height : Math.min(height, imageRows - top)));
      }
    }
    return places;
  }

  /** Returns some channels at a segment's place. One that was never written is all {@code fill}. */
  List<Tile> read(Window place, List<Integer> wanted, double fill) throws IOException {
    List<Tile> result = new ArrayList<>();
    int decoded = -1;
    byte[] samples = null;
    for (int channel : wanted) {
      int index =
          (channel / interleaved * down() + place.row() / height) * across + place.column() / width;
      if (index != decoded) {
        samples = lengths[index] == 0 ? null : samples(index, place.height());
        decoded = index;
      }
      result.add(
          samples == null
              ? filled(place, fill)
              : Tiles.fromBytes(
                  type,
                  width,
                  place.height(),
                  channel(samples, channel % interleaved, interleaved, type.bytes()),
                  0));
    }
    return result;
  }

  private Tile filled(Window place, double value) {
    Tile pixels = Tiles.blank(type, place.width(), place.height());
    IntStream.range(0, Tiles.size(pixels)).forEach(i -> Tiles.set(pixels, i, value));
    return pixels;
  }

  /** Returns a segment's samples, little-endian and in whole bytes. */
  private byte[] samples(int index, int rows) throws IOException {
    int rowBytes = (int) (((long) width * interleaved * bits + 7) / 8);
    byte[] bytes = decompress(source.read(offsets[index], lengths[index]), rowBytes * height);
    if (bytes.length < rowBytes * rows) {
      throw new IOException("a strip is too short");
    } else if (bits < 8 * type.bytes() && type.bytes() <= 2) {
      return unpackBits(bytes, rowBytes, rows);
    }
    int size = bits / 8;
    for (int start = 0; start < rowBytes * rows; start += rowBytes) {
      if (predictor == FloatPredictor.TAG_VALUE) {
        new FloatPredictor(rowBytes, interleaved).undo(bytes, start, size);
        continue;
      }
      for (int at = start; bigEndian && at < start + rowBytes; at += size) {
        ArrayUtils.reverse(bytes, at, at + size);
      }
      if (predictor == DIFFERENCES) {
        undoDifferences(bytes, start, rowBytes);
      }
    }
    return type.isFloating() && format != Tag.FLOATING
        ? toDoubles(bytes, width * interleaved * rows)
        : bytes;
  }

  private byte[] toDoubles(byte[] whole, int count) {
    ByteBuffer from = ByteBuffer.wrap(whole).order(ByteOrder.LITTLE_ENDIAN);
    ByteBuffer to = ByteBuffer.allocate(count * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < count; i++) {
      long stored = bits == Integer.SIZE ? Integer.toUnsignedLong(from.getInt()) : from.getLong();
      double value = format == Tag.UNSIGNED && stored < 0 ? stored + 0x1p64 : stored;
      WideIntegers.check(source.name(), value);
      to.putDouble(value);
    }
    return to.array();
  }

  private byte[] decompress(byte[] packed, int size) throws IOException {
    return switch (compression) {
      case Tag.LZW -> new LZWDecompressor(new int[] {size}).decompress(packed, 0);
      case Tag.PACK_BITS -> new PackBitsDecompressor(new int[] {size}).decompress(packed, 0);
      case Tag.ZSTANDARD -> Zstd.decompress(packed, size);
      case Tag.DEFLATE, Tag.OLD_DEFLATE -> Deflate.FASTEST.unpack(packed, size);
      case Tag.WEBP -> WebpSegments.decode(packed, width, height, interleaved);
      default -> jpeg == null ? packed : jpeg.decode(packed, width, height, interleaved);
    };
  }

  /** Odd sample sizes are packed from the high bit on, whatever the byte order. */
  private byte[] unpackBits(byte[] packed, int rowBytes, int rows) {
    byte[] samples = new byte[width * interleaved * rows * type.bytes()];
    int to = 0;
    for (int row = 0; row < rows; row++) {
      int from = row * rowBytes;
      int held = 0;
      int heldBits = 0;
      for (int sample = 0; sample < width * interleaved; sample++) {
        for (; heldBits < bits; heldBits += 8) {
          held = (held << 8) | (packed[from++] & 0xFF);
        }
        heldBits -= bits;
        int value = (held >>> heldBits) & ((1 << bits) - 1);
        for (int part = 0; part < type.bytes(); part++) {
          samples[to++] = (byte) (value >> (8 * part));
        }
      }
    }
    return samples;
  }

  /** Each sample is stored as its difference from the pixel to its left. */
  private void undoDifferences(byte[] bytes, int start, int length) {
    int size = bits / 8;
    int step = size * interleaved;
    if (size == 2 && interleaved == 1) {
      // The common case, at several times the speed.
      short sum = 0;
      for (int at = start; at < start + length; at += 2) {
        sum = (short) (sum + (short) SHORTS.get(bytes, at));
        SHORTS.set(bytes, at, sum);
      }
      return;
    }
    for (int at = start + step; at < start + length; at += size) {
      int carry = 0;
      for (int i = at; i < at + size; i++) {
        carry += (bytes[i] & 0xFF) + (bytes[i - step] & 0xFF);
        bytes[i] = (byte) carry;
        carry >>= 8;
      }
    }
  }

  /** Picks one of {@code interleaved} channels, whose samples have {@code size} bytes. */
  static byte[] channel(byte[] samples, int channel, int interleaved, int size) {
    if (interleaved == 1) {
      return samples;
    }
    byte[] own = new byte[samples.length / interleaved];
    for (int to = 0, from = channel * size; to < own.length; from += (interleaved - 1) * size) {
      for (int part = 0; part < size; part++) {
        own[to++] = samples[from++];
      }
    }
    return own;
  }
}
