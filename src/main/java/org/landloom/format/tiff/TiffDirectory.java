package org.landloom.format.tiff;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.landloom.grid.Grid;
import org.landloom.grid.SampleType;

/** The tags of one image in a little-endian TIFF that is being written. */
final class TiffDirectory {
  private static final int ASCII = 2;
  private static final int SHORT = 3;
  private static final int LONG = 4;
  private static final int DOUBLE = 12;
  private static final int LONG8 = 16;

  private record Field(int type, int count, ByteBuffer value) {}

  private final SortedMap<Integer, Field> fields = new TreeMap<>();
  private final boolean big;

  /** Starts an image with its size and type, for BigTIFF or the classic kind. */
  TiffDirectory(
      boolean big, int width, int height, SampleType type, int channels, boolean deflated) {
    this.big = big;
    int format =
        type.isFloating() ? Tag.FLOATING : type.label().startsWith("u") ? Tag.UNSIGNED : Tag.SIGNED;
    size(Tag.IMAGE_WIDTH, width);
    size(Tag.IMAGE_LENGTH, height);
    shorts(
        Tag.BITS_PER_SAMPLE,
        IntStream.range(0, channels).map(channel -> 8 * type.bytes()).toArray());
    shorts(Tag.COMPRESSION, deflated ? Tag.DEFLATE : Tag.UNCOMPRESSED);
    shorts(Tag.PHOTOMETRIC_INTERPRETATION, Tag.BLACK_IS_ZERO);
    shorts(Tag.SAMPLES_PER_PIXEL, channels);
    shorts(Tag.PLANAR_CONFIGURATION, Tag.CHUNKY);
    shorts(Tag.SAMPLE_FORMAT, IntStream.range(0, channels).map(channel -> format).toArray());
  }

  static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Returns all that a buffer from {@link #buffer} holds, without a copy. */
  @SuppressWarnings("ByteBufferBackingArray") // Such a buffer is exactly its array.
  static byte[] bytesOf(ByteBuffer buffer) {
    return buffer.array();
  }

  private ByteBuffer field(int tag, int type, int count, int size) {
    ByteBuffer value = buffer(count * size);
    fields.put(tag, new Field(type, count, value));
    return value;
  }

  void shorts(int tag, int... values) {
    ByteBuffer value = field(tag, SHORT, values.length, 2);
    for (int each : values) {
      value.putShort((short) each);
    }
  }

  void size(int tag, int number) {
    field(tag, LONG, 1, 4).putInt(number);
  }

  /** Sets positions or lengths in the file. */
  void offsets(int tag, long... values) {
    ByteBuffer value = field(tag, big ? LONG8 : LONG, values.length, word());
    for (long each : values) {
      putWord(value, each);
    }
  }

  void doubles(int tag, double... values) {
    field(tag, DOUBLE, values.length, 8).asDoubleBuffer().put(values);
  }

  void text(int tag, String text) {
    byte[] bytes = text.getBytes(UTF_8);
    field(tag, ASCII, bytes.length + 1, 1).put(bytes);
  }

  /** Says where the pixels lie. */
  void place(Grid grid, GeoKeys keys) {
    doubles(Tag.MODEL_PIXEL_SCALE, grid.cellWidth(), grid.cellHeight(), 0);
    doubles(Tag.MODEL_TIEPOINT, 0, 0, 0, grid.ulx(), grid.uly(), 0);
    keys.writeTo(this);
  }

  /** Declares the value of missing pixels, as GDAL does. */
  void noData(double value) {
    text(
        Tag.GDAL_NODATA,
        Double.isNaN(value)
            ? "nan"
            : value == (int) value ? Integer.toString((int) value) : Double.toString(value));
  }

  private int word() {
    return big ? 8 : 4;
  }

  private void putWord(ByteBuffer buffer, long value) {
    if (big) {
      buffer.putLong(value);
    } else {
      buffer.putInt((int) value);
    }
  }

  private int tableBytes() {
    return (big ? 8 : 2) + fields.size() * (4 + 2 * word()) + word();
  }

  /** Returns the bytes of the table and of the values behind it. */
  int bytes() {
    int bytes = tableBytes();
    for (Field field : fields.values()) {
      int length = field.value().capacity();
      bytes += length > word() ? length + length % 2 : 0;
    }
    return bytes;
  }

  /** Writes it at the position of a buffer that starts with the file. */
  void writeTo(ByteBuffer file, boolean last) {
    int end = file.position() + bytes();
    int outside = file.position() + tableBytes();
    if (big) {
      file.putLong(fields.size());
    } else {
      file.putShort((short) fields.size());
    }
    for (Map.Entry<Integer, Field> entry : fields.entrySet()) {
      byte[] value = entry.getValue().value().array();
      file.putShort(entry.getKey().shortValue()).putShort((short) entry.getValue().type());
      putWord(file, entry.getValue().count());
      if (value.length <= word()) {
        file.put(Arrays.copyOf(value, word()));
      } else {
        putWord(file, outside);
        file.put(outside, value);
        outside += value.length + value.length % 2;
      }
    }
    putWord(file, last ? 0 : end);
    file.position(end);
  }
}
