package org.landloom.raster;

import geotrellis.raster.ArrayTile;
import geotrellis.raster.ByteArrayTile;
import geotrellis.raster.DoubleArrayTile;
import geotrellis.raster.FloatArrayTile;
import geotrellis.raster.FloatRawArrayTile;
import geotrellis.raster.IntArrayTile;
import geotrellis.raster.ShortArrayTile;
import geotrellis.raster.Tile;
import geotrellis.raster.UByteArrayTile;
import geotrellis.raster.UByteRawArrayTile;
import geotrellis.raster.UShortArrayTile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One channel of an image: a GeoTrellis tile whose values are exactly the stored ones. No-data is
 * the caller's business, so no value is ever replaced.
 */
public final class Pixels {
  private final SampleType type;
  private final ArrayTile tile;
  private final int width;
  private final int height;

  /** Creates pixels that are all 0. */
  public Pixels(SampleType type, int width, int height) {
    this(type, type.blank(width, height));
  }

  private Pixels(SampleType type, ArrayTile tile) {
    this.type = type;
    this.tile = tile;
    this.width = (Integer) tile.cols();
    this.height = (Integer) tile.rows();
  }

  /** Reads pixels as {@link #toBytes} wrote them, starting at {@code offset}. */
  public static Pixels fromBytes(SampleType type, int width, int height, byte[] bytes, int offset) {
    Pixels pixels = new Pixels(type, width, height);
    ByteBuffer buffer = ByteBuffer.wrap(bytes).position(offset).order(ByteOrder.LITTLE_ENDIAN);
    Object cells = cells(pixels.tile);
    switch (type) {
      case UINT8, INT8 -> buffer.get((byte[]) cells);
      case UINT16, INT16 -> buffer.asShortBuffer().get((short[]) cells);
      case INT32 -> buffer.asIntBuffer().get((int[]) cells);
      case FLOAT32 -> buffer.asFloatBuffer().get((float[]) cells);
      case FLOAT64 -> buffer.asDoubleBuffer().get((double[]) cells);
    }
    return pixels;
  }

  /** Copies an array of the type's primitives, row by row. */
  static Pixels ofCells(SampleType type, int width, int height, Object cells) {
    Pixels pixels = new Pixels(type, width, height);
    System.arraycopy(cells, 0, cells(pixels.tile), 0, pixels.size());
    return pixels;
  }

  /** Wraps values, row by row, without a copy. */
  public static Pixels of(float[] values, int width, int height) {
    return new Pixels(SampleType.FLOAT32, new FloatRawArrayTile(values, width, height));
  }

  /** Wraps unsigned values, row by row, without a copy. */
  public static Pixels of(byte[] values, int width, int height) {
    return new Pixels(SampleType.UINT8, new UByteRawArrayTile(values, width, height));
  }

  /** Returns value x scale + offset row by row, with NaN for no-data. */
  public float[] toFloats(double scale, double offset, double noData) {
    if (cells(tile) instanceof float[] own && scale == 1 && offset == 0 && Double.isNaN(noData)) {
      return own.clone();
    }
    float[] values = new float[size()];
    if (cells(tile) instanceof short[] shorts) {
      int mask = type == SampleType.UINT16 ? 0xFFFF : -1;
      for (int i = 0; i < values.length; i++) {
        int value = shorts[i] & mask;
        values[i] = value == noData ? Float.NaN : (float) (value * scale + offset);
      }
      return values;
    }
    double missing = type == SampleType.FLOAT32 ? (float) noData : noData;
    float[] floats = cells(tile) instanceof float[] own ? own : null;
    for (int i = 0; i < values.length; i++) {
      double value = floats == null ? get(i) : floats[i];
      values[i] = value == missing ? Float.NaN : (float) (value * scale + offset);
    }
    return values;
  }

  /** The same in double precision, where a value outside {@code min..max} is missing too. */
  public double[] toDoubles(double scale, double offset, double noData, double min, double max) {
    return toDoubles(scale, offset, noData, min, max, new double[size()]);
  }

  /** The same in {@code spare}, if that has the right length. */
  public double[] toDoubles(
      double scale, double offset, double noData, double min, double max, double[] spare) {
    double[] values = spare.length == size() ? spare : new double[size()];
    double missing = type == SampleType.FLOAT32 ? (float) noData : noData;
    float[] floats = cells(tile) instanceof float[] own ? own : null;
    for (int i = 0; i < values.length; i++) {
      double value = floats == null ? get(i) : floats[i];
      values[i] =
          value == missing || value < min || value > max ? Double.NaN : value * scale + offset;
    }
    return values;
  }

  /**
   * Returns a row with each value of a type of 16 bits, in the order of {@link #lookUp}'s table.
   */
  public static Pixels everyValue(SampleType type) {
    Pixels pixels = new Pixels(type, 1 << 16, 1);
    pixels.set(0, IntStream.range(0, 1 << 16).toArray(), 1 << 16);
    return pixels;
  }

  /**
   * Returns each pixel's entry in a table for 16 bits; in {@code spare} if that has the right
   * length.
   */
  public double[] lookUp(double[] table, double[] spare) {
    short[] shorts = (short[]) cells(tile);
    double[] values = spare.length == size() ? spare : new double[size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = table[shorts[i] & 0xFFFF];
    }
    return values;
  }

  /** Returns the values in another type, rounded if that is whole, with {@code noData} for NaN. */
  public Pixels convert(SampleType target, double noData) {
    if (target == type) {
      return this;
    }
    Pixels result = new Pixels(target, width, height);
    for (int i = 0; i < size(); i++) {
      result.set(
          i,
          Double.isNaN(get(i)) ? noData : target.isFloating() ? get(i) : Math.floor(get(i) + 0.5));
    }
    return result;
  }

  /** Returns a copy of a window. */
  public Pixels crop(Window window) {
    Pixels part = new Pixels(type, window.width(), window.height());
    part.paste(window, this, new Window(0, 0, width, height));
    return part;
  }

  /** Returns the values row by row, little-endian. */
  public byte[] toBytes() {
    byte[] bytes = new byte[size() * type.bytes()];
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    Object cells = cells(tile);
    switch (type) {
      case UINT8, INT8 -> buffer.put((byte[]) cells);
      case UINT16, INT16 -> buffer.asShortBuffer().put((short[]) cells);
      case INT32 -> buffer.asIntBuffer().put((int[]) cells);
      case FLOAT32 -> buffer.asFloatBuffer().put((float[]) cells);
      case FLOAT64 -> buffer.asDoubleBuffer().put((double[]) cells);
    }
    return bytes;
  }

  /** Returns the primitive array behind a tile, for bulk copies that bypass Scala's accessors. */
  private static Object cells(ArrayTile tile) {
    if (tile instanceof UShortArrayTile typed) {
      return typed.array();
    } else if (tile instanceof UByteArrayTile typed) {
      return typed.array();
    } else if (tile instanceof ShortArrayTile typed) {
      return typed.array();
    } else if (tile instanceof ByteArrayTile typed) {
      return typed.array();
    } else if (tile instanceof IntArrayTile typed) {
      return typed.array();
    } else if (tile instanceof FloatArrayTile typed) {
      return typed.array();
    }
    return ((DoubleArrayTile) tile).array();
  }

  /** Tells whether these are floats of which none has a value. */
  boolean isAllNaN() {
    if (!(cells(tile) instanceof float[] floats)) {
      return false;
    }
    for (float value : floats) {
      if (!Float.isNaN(value)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the type of the values. */
  public SampleType type() {
    return type;
  }

  /** Returns the GeoTrellis tile, which shares its values with this. */
  public Tile tile() {
    return tile;
  }

  /** Returns the number of columns. */
  public int width() {
    return width;
  }

  /** Returns the number of rows. */
  public int height() {
    return height;
  }

  /** Returns the number of pixels. */
  public int size() {
    return width * height;
  }

  /** Returns the value at an index that runs row by row. */
  public double get(int index) {
    return tile.applyDouble(index);
  }

  /** Sets a value, which must fit the type. */
  public void set(int index, double value) {
    tile.mutable().updateDouble(index, value);
  }

  /**
   * Sets {@code count} pixels from {@code index} on to whole numbers, in a type of 8 or 16 bits.
   */
  public void set(int index, int[] values, int count) {
    if (cells(tile) instanceof short[] shorts) {
      for (int i = 0; i < count; i++) {
        shorts[index + i] = (short) values[i];
      }
    } else {
      byte[] bytes = (byte[]) cells(tile);
      for (int i = 0; i < count; i++) {
        bytes[index + i] = (byte) values[i];
      }
    }
  }

  /** Sets the pixels from {@code from} up to {@code to} to one value, in a type of 16 bits. */
  public void fill(int from, int to, int value) {
    Arrays.fill((short[]) cells(tile), from, to, (short) value);
  }

  /** Copies what overlaps from {@code source}; both windows are places in one larger image. */
  public void paste(Window place, Pixels source, Window sourcePlace) {
    Window shared = place.intersection(sourcePlace);
    Object from = cells(source.tile);
    Object to = cells(tile);
    for (int row = shared.row(); row < shared.bottom(); row++) {
      System.arraycopy(
          from,
          (row - sourcePlace.row()) * source.width + shared.column() - sourcePlace.column(),
          to,
          (row - place.row()) * width + shared.column() - place.column(),
          shared.width());
    }
  }

  /** Counts each whole value below {@code limit}. Other values are not counted. */
  public int[] histogram(int limit) {
    int[] counts = new int[limit];
    for (int i = 0; i < size(); i++) {
      int value = (int) get(i);
      if (value >= 0 && value < limit) {
        counts[value]++;
      }
    }
    return counts;
  }

  /**
   * Returns value x factor + shift, rounded and held within 1..65535, with 0 for no-data and NaN.
   */
  public Pixels toPositiveShorts(double factor, double shift, double noData) {
    double missing = type == SampleType.FLOAT32 ? (float) noData : noData;
    Pixels result = new Pixels(SampleType.UINT16, width, height);
    short[] to = (short[]) cells(result.tile);
    short[] unsigned = type == SampleType.UINT16 ? (short[]) cells(tile) : null;
    for (int i = 0; i < to.length; i++) {
      double value = unsigned == null ? get(i) : unsigned[i] & 0xFFFF;
      if (value != missing && !Double.isNaN(value)) {
        to[i] = (short) Math.max(1, Math.min(0xFFFF, (int) (value * factor + shift + 0.5)));
      }
    }
    return result;
  }

  /** Summarises the values other than {@code noData} and NaN. Pass NaN if all others are valid. */
  public Statistics statistics(double noData) {
    if (type == SampleType.UINT16) {
      return unsignedStatistics((short[]) cells(tile), noData == (int) noData ? (int) noData : -1);
    }
    double missing = type == SampleType.FLOAT32 ? (float) noData : noData;
    double min = Double.POSITIVE_INFINITY;
    double max = Double.NEGATIVE_INFINITY;
    double sum = 0;
    double squares = 0;
    int valid = 0;
    for (int i = 0; i < size(); i++) {
      double value = get(i);
      if (value != missing && !Double.isNaN(value)) {
        min = Math.min(min, value);
        max = Math.max(max, value);
        sum += value;
        squares += value * value;
        valid++;
      }
    }
    return new Statistics(valid, size() - valid, min, max, sum, squares);
  }

  // Nearly every pixel of a run passes through here, so it avoids calls and doubles.
  private static Statistics unsignedStatistics(short[] values, int noData) {
    int min = Integer.MAX_VALUE;
    int max = 0;
    long sum = 0;
    long squares = 0;
    int missing = 0;
    for (short stored : values) {
      int value = stored & 0xFFFF;
      if (value == noData) {
        missing++;
      } else {
        min = Math.min(min, value);
        max = Math.max(max, value);
        sum += value;
        squares += (long) value * value;
      }
    }
    return new Statistics(
        values.length - missing, missing, min, max, (double) sum, (double) squares);
  }
}
