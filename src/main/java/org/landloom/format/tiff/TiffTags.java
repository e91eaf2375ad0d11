package org.landloom.format.tiff;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.landloom.storage.ByteSource;

/**
 * The tags of one image in a TIFF or BigTIFF. Every count is checked against the file before
 * anything is allocated, which GeoTrellis's reader does not do.
 */
final class TiffTags {
  private static final int MAX_TAGS = 4096;
  private static final int MAX_VALUE_BYTES = 64 << 20;

  /** The size of a value of each type; 0 for the types that no tag of interest has. */
  private static final int[] SIZES = {0, 1, 1, 2, 4, 0, 0, 1, 0, 0, 0, 4, 8, 0, 0, 0, 8};

  private record Field(int type, long count, long position) {}

  private final ByteSource source;
  private final ByteOrder order;
  private final int word;
  private final Map<Integer, Field> fields = new HashMap<>();
  private final long next;

  private TiffTags(ByteSource source, ByteOrder order, int word, long position) throws IOException {
    this.source = source;
    this.order = order;
    this.word = word;
    int head = word == 8 ? 8 : 2;
    long count = unsigned(at(position, head), head);
    if (count < 1 || count > MAX_TAGS) {
      throw new IOException("its list of tags is damaged");
    }
    ByteBuffer table = at(position + head, count * (4 + 2L * word) + word);
    for (long i = 0; i < count; i++) {
      int tag = table.getChar();
      int type = table.getChar();
      long values = unsigned(table, word);
      long inline = position + head + table.position();
      long pointer = unsigned(table, word);
      if (type < SIZES.length && SIZES[type] > 0) {
        fields.put(
            tag, new Field(type, values, (double) values * SIZES[type] <= word ? inline : pointer));
      }
    }
    this.next = unsigned(table, word);
  }

  /** Reads the first image's tags. */
  static TiffTags read(ByteSource source) throws IOException {
    ByteBuffer start = ByteBuffer.wrap(source.read(0, 16));
    ByteOrder order = start.getChar(0) == 0x4D4D ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    int version = start.order(order).getChar(2);
    if ((start.getChar(0) != 0x4D4D && start.getChar(0) != 0x4949)
        || (version != 42 && version != 43)) {
      throw new IOException("it does not start like a TIFF");
    }
    int word = version == 43 ? 8 : 4;
    return new TiffTags(source, order, word, unsigned(start.position(word), word));
  }

  /** Reads the next image's tags, if there is one. */
  @Nullable TiffTags next() throws IOException {
    return next == 0 ? null : new TiffTags(source, order, word, next);
  }

  private ByteBuffer at(long position, long length) {
    return ByteBuffer.wrap(source.read(position, length)).order(order);
  }

  private static long unsigned(ByteBuffer bytes, int size) {
    return switch (size) {
      case 1 -> Byte.toUnsignedLong(bytes.get());
      case 2 -> bytes.getChar();
      case 4 -> Integer.toUnsignedLong(bytes.getInt());
      default -> bytes.getLong();
    };
  }

  boolean isBigEndian() {
    return order == ByteOrder.BIG_ENDIAN;
  }

  boolean has(int tag) {
    return fields.containsKey(tag);
  }

  private ByteBuffer bytes(Field field) throws IOException {
    if (field.count() < 0 || field.count() > MAX_VALUE_BYTES / SIZES[field.type()]) {
      throw new IOException("a tag is larger than 64 MB");
    }
    return at(field.position(), field.count() * SIZES[field.type()]);
  }

  /** Returns a tag's numbers; none if it is absent. Offsets in any file fit a double exactly. */
  double[] numbers(int tag) throws IOException {
    Field field = fields.get(tag);
    if (field == null) {
      return new double[0];
    }
    ByteBuffer bytes = bytes(field);
    double[] numbers = new double[(int) field.count()];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] =
          field.type() == 12
              ? bytes.getDouble()
              : field.type() == 11
                  ? bytes.getFloat()
                  : (double) unsigned(bytes, SIZES[field.type()]);
    }
    return numbers;
  }

  /** Returns a tag's first number. */
  int number(int tag, int otherwise) throws IOException {
    double[] numbers = numbers(tag);
    return numbers.length == 0 ? otherwise : (int) numbers[0];
  }

  /** Returns a tag's text, which is empty if the tag is absent. */
  String text(int tag) throws IOException {
    return new String(raw(tag), UTF_8).trim();
  }

  /** Returns a tag's bytes; none if it is absent. */
  byte[] raw(int tag) throws IOException {
    Field field = fields.get(tag);
    return field == null ? new byte[0] : bytes(field).array();
  }
}
