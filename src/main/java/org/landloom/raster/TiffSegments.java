package org.landloom.raster;

import com.github.luben.zstd.Zstd;
import geotrellis.raster.io.geotiff.compression.LZWDecompressor;
import geotrellis.raster.io.geotiff.compression.PackBitsDecompressor;
import geotrellis.raster.io.geotiff.tags.TiffTags;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.apache.commons.lang3.ArrayUtils;
import org.landloom.storage.ByteSource;
import scala.Option;

/**
 * The strips or tiles of a TIFF, decoded to pixels.
 *
 * <p>GeoTrellis reads the tags, but cannot read Zstandard, nor the 15-bit samples that GDAL writes
 * when it converts a Sentinel-2 band. So the segments are unpacked here.
 */
final class TiffSegments {
  private static final int NONE = 1;
  private static final int LZW = 5;
  private static final int DEFLATE = 8;
  private static final int OLD_DEFLATE = 32_946;
  private static final int PACK_BITS = 32_773;
  private static final int ZSTANDARD = 50_000;
  private static final int DIFFERENCES = 2;
  private static final int FLOAT_DIFFERENCES = 3;

  private final ByteSource source;
  private final boolean bigEndian;
  private final int compression;
  private final int predictor;
  private final int bits;
  private final SampleType type;
  private final int channels;
  private final int interleaved;
  private final int imageRows;
  private final boolean tiled;
  private final int width;
  private final int height;
  private final int across;
  private final long[] offsets;
  private final long[] lengths;

  /** Throws {@link IOException} for an encoding that is not supported, or tags that disagree. */
  TiffSegments(ByteSource source, TiffTags tags) throws IOException {
    this.source = source;
    this.bigEndian = source.read(0, 1)[0] == 'M';
    this.compression = tags.basicTags().compression();
    this.predictor = number(tags.nonBasicTags().predictor(), NONE);
    this.bits = tags.basicTags().bitsPerSample();
    this.type = sampleType(tags.dataSampleFormatTags().sampleFormat(), bits);
    this.channels = tags.basicTags().samplesPerPixel();
    this.interleaved = number(tags.nonBasicTags().planarConfiguration(), 1) == 1 ? channels : 1;
    this.imageRows = tags.basicTags().imageLength();
    this.tiled = tags.tileTags().tileOffsets().isDefined();
    this.width = number(tags.tileTags().tileWidth(), tags.basicTags().imageWidth());
    long stripRows = tags.basicTags().rowsPerStrip();
    this.height =
        number(
            tags.tileTags().tileLength(),
            stripRows < 1 || stripRows > imageRows ? imageRows : (int) stripRows);
    this.offsets = (tiled ? tags.tileTags().tileOffsets() : tags.basicTags().stripOffsets()).get();
    this.lengths =
        (tiled ? tags.tileTags().tileByteCounts() : tags.basicTags().stripByteCounts()).get();
    this.across = (tags.basicTags().imageWidth() - 1) / width + 1;
    if (!Set.of(NONE, LZW, DEFLATE, OLD_DEFLATE, PACK_BITS, ZSTANDARD).contains(compression)) {
      throw new IOException("compression " + compression + " is not supported");
    } else if ((double) width * height * interleaved * type.bytes() > ByteSource.MAX_BYTES) {
      throw new IOException("one strip holds over 512 MB");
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

  private static int number(Option<Object> tag, int otherwise) {
    return tag.isDefined() ? ((Number) tag.get()).intValue() : otherwise;
  }

  private static SampleType sampleType(int format, int bits) throws IOException {
    if (format == 1 && bits >= 1 && bits <= 16) {
      return bits <= 8 ? SampleType.UINT8 : SampleType.UINT16;
    }
    return switch (format * 100 + bits) {
      case 208 -> SampleType.INT8;
      case 216 -> SampleType.INT16;
      case 232 -> SampleType.INT32;
      case 332 -> SampleType.FLOAT32;
      case 364 -> SampleType.FLOAT64;
      default ->
          throw new IOException(
              "its " + bits + "-bit data type is not supported; choose another with -ot");
    };
  }

  private int down() {
    return (imageRows - 1) / height + 1;
  }

  SampleType type() {
    return type;
  }

  int width() {
    return width;
  }

  int height() {
    return height;
  }

  /** Returns the place of the segment that holds a pixel. A tile may reach beyond the image. */
  Window place(int column, int row) {
    int top = row / height * height;
    return new Window(
        column / width * width, top, width, tiled ? height : Math.min(height, imageRows - top));
  }

  /** Returns every channel at a segment's place. One that was never written is all {@code fill}. */
  List<Pixels> read(Window place, double fill) throws IOException {
    List<Pixels> result = new ArrayList<>();
    for (int plane = 0; plane < channels / interleaved; plane++) {
      int index = (plane * down() + place.row() / height) * across + place.column() / width;
      byte[] samples = lengths[index] == 0 ? null : samples(index, place.height());
      for (int channel = 0; channel < interleaved; channel++) {
        result.add(
            samples == null
                ? filled(place, fill)
                : Pixels.fromBytes(type, width, place.height(), channel(samples, channel), 0));
      }
    }
    return result;
  }

  private Pixels filled(Window place, double value) {
    Pixels pixels = new Pixels(type, place.width(), place.height());
    IntStream.range(0, pixels.size()).forEach(i -> pixels.set(i, value));
    return pixels;
  }

  /** Returns a segment's samples, little-endian and in whole bytes. */
  private byte[] samples(int index, int rows) throws IOException {
    int rowBytes = (int) (((long) width * interleaved * bits + 7) / 8);
    byte[] bytes = decompress(source.read(offsets[index], lengths[index]), rowBytes * height);
    if (bytes.length < rowBytes * rows) {
      throw new IOException("a strip is too short");
    } else if (bits != 8 * type.bytes()) {
      return unpackBits(bytes, rowBytes, rows);
    }
    for (int start = 0; start < rowBytes * rows; start += rowBytes) {
      if (predictor == FLOAT_DIFFERENCES) {
        undoFloatDifferences(bytes, start, rowBytes);
        continue;
      }
      for (int at = start; bigEndian && at < start + rowBytes; at += type.bytes()) {
        ArrayUtils.reverse(bytes, at, at + type.bytes());
      }
      if (predictor == DIFFERENCES) {
        undoDifferences(bytes, start, rowBytes);
      }
    }
    return bytes;
  }

  private byte[] decompress(byte[] packed, int size) throws IOException {
    return switch (compression) {
      case LZW -> new LZWDecompressor(new int[] {size}).decompress(packed, 0);
      case PACK_BITS -> new PackBitsDecompressor(new int[] {size}).decompress(packed, 0);
      case ZSTANDARD -> Zstd.decompress(packed, size);
      case DEFLATE, OLD_DEFLATE -> inflate(packed, size);
      default -> packed;
    };
  }

  private static byte[] inflate(byte[] packed, int size) throws IOException {
    Inflater inflater = new Inflater();
    try {
      inflater.setInput(packed);
      byte[] bytes = new byte[size];
      int length = inflater.inflate(bytes);
      return length == size ? bytes : Arrays.copyOf(bytes, length);
    } catch (DataFormatException e) {
      throw new IOException(e);
    } finally {
      inflater.end();
    }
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
    int size = type.bytes();
    int step = size * interleaved;
    for (int at = start + step; at < start + length; at += size) {
      int carry = 0;
      for (int i = at; i < at + size; i++) {
        carry += (bytes[i] & 0xFF) + (bytes[i - step] & 0xFF);
        bytes[i] = (byte) carry;
        carry >>= 8;
      }
    }
  }

  /** A row holds all the highest bytes first, then the next, as differences between bytes. */
  private void undoFloatDifferences(byte[] bytes, int start, int length) {
    byte[] row = Arrays.copyOfRange(bytes, start, start + length);
    for (int i = interleaved; i < length; i++) {
      row[i] = (byte) (row[i] + row[i - interleaved]);
    }
    int size = type.bytes();
    int count = length / size;
    for (int part = 0; part < size; part++) {
      for (int sample = 0; sample < count; sample++) {
        bytes[start + sample * size + size - 1 - part] = row[part * count + sample];
      }
    }
  }

  private byte[] channel(byte[] samples, int channel) {
    if (interleaved == 1) {
      return samples;
    }
    int size = type.bytes();
    byte[] own = new byte[samples.length / interleaved];
    for (int to = 0, from = channel * size; to < own.length; from += (interleaved - 1) * size) {
      for (int part = 0; part < size; part++) {
        own[to++] = samples[from++];
      }
    }
    return own;
  }
}
