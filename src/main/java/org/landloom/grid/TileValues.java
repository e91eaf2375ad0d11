package org.landloom.grid;

import geotrellis.raster.Tile;
import geotrellis.raster.UShortArrayTile;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Arithmetic on the stored values of array tiles. The caller says which value is no-data. */
public final class TileValues {
  private TileValues() {}

  /** Returns value x scale + offset row by row, with NaN for no-data. */
  public static float[] toFloats(Tile tile, double scale, double offset, double noData) {
    float[] floats = Tiles.cells(tile) instanceof float[] own ? own : null;
    if (floats != null && scale == 1 && offset == 0 && Double.isNaN(noData)) {
      return floats.clone();
    }
    float[] values = new float[Tiles.size(tile)];
    double missing = SampleType.of(tile).asStored(noData);
    for (int i = 0; i < values.length; i++) {
      double value = floats == null ? Tiles.get(tile, i) : floats[i];
      values[i] = value == missing ? Float.NaN : (float) (value * scale + offset);
    }
    return values;
  }

  /** The same in double precision, where a value outside {@code min..max} is missing too. */
  public static double[] toDoubles(
      Tile tile, double scale, double offset, double noData, double min, double max) {
    return toDoubles(tile, scale, offset, noData, min, max, new double[0]);
  }

  /** The same in {@code spare}, if that has the right length. */
  public static double[] toDoubles(
      Tile tile,
      double scale,
      double offset,
      double noData,
      double min,
      double max,
      double[] spare) {
    double[] values = spare.length == Tiles.size(tile) ? spare : new double[Tiles.size(tile)];
    double missing = SampleType.of(tile).asStored(noData);
    float[] floats = Tiles.cells(tile) instanceof float[] own ? own : null;
    for (int i = 0; i < values.length; i++) {
      double value = floats == null ? Tiles.get(tile, i) : floats[i];
      values[i] =
          value == missing || value < min || value > max ? Double.NaN : value * scale + offset;
    }
    return values;
  }

  /**
   * Returns a row with each value of a type of 8 or 16 bits, in the order of {@link #lookUp}'s
   * table.
   */
  public static Tile everyValue(SampleType type) {
    int count = 1 << (8 * type.bytes());
    Tile tile = Tiles.blank(type, count, 1);
    Tiles.set(tile, 0, IntStream.range(0, count).toArray(), count);
    return tile;
  }

  /** Returns so many NaNs; in {@code spare} if that has the right length. */
  public static double[] blank(int size, double[] spare) {
    double[] values = spare.length == size ? spare : new double[size];
    Arrays.fill(values, Double.NaN);
    return values;
  }

  /** Replaces the values outside {@code min..max}, and those that equal {@code fill}, in place. */
  public static void replaceInvalid(Tile tile, double min, double max, double fill, double noData) {
    if (tile instanceof UShortArrayTile typed && Double.isNaN(fill)) {
      // Nearly every pixel of a run passes through here, so it avoids calls and doubles.
      short[] values = typed.array();
      int least = (int) Math.ceil(min);
      int most = (int) Math.floor(max);
      for (int i = 0; i < values.length; i++) {
        if ((values[i] & 0xFFFF) < least || (values[i] & 0xFFFF) > most) {
          values[i] = (short) (int) noData;
        }
      }
      return;
    }
    for (int i = 0, size = Tiles.size(tile); i < size; i++) {
      double value = Tiles.get(tile, i);
      if (value < min || value > max || value == fill) {
        Tiles.set(tile, i, noData);
      }
    }
  }

  /** Returns each cell's entry in a table; in {@code spare} if that has the right length. */
  public static double[] lookUp(Tile tile, double[] table, double[] spare) {
    double[] values = spare.length == Tiles.size(tile) ? spare : new double[Tiles.size(tile)];
    if (Tiles.cells(tile) instanceof short[] shorts) {
      for (int i = 0; i < values.length; i++) {
        values[i] = table[shorts[i] & 0xFFFF];
      }
    } else {
      byte[] bytes = (byte[]) Tiles.cells(tile);
      for (int i = 0; i < values.length; i++) {
        values[i] = table[bytes[i] & 0xFF];
      }
    }
    return values;
  }

  /** Returns the values in another type, rounded if that is whole, with {@code noData} for NaN. */
  public static Tile convert(Tile tile, SampleType target, double noData) {
    if (target == SampleType.of(tile)) {
      return tile;
    }
    Tile result = Tiles.blank(target, Tiles.width(tile), Tiles.height(tile));
    for (int i = 0, size = Tiles.size(tile); i < size; i++) {
      double value = Tiles.get(tile, i);
      Tiles.set(
          result,
          i,
          Double.isNaN(value) ? noData : target.isFloating() ? value : Math.floor(value + 0.5));
    }
    return result;
  }

  /** Returns the cells that have a value. */
  public static BitSet cellsOf(Tile tile, double value) {
    BitSet found = new BitSet();
    for (int i = 0, size = Tiles.size(tile); i < size; i++) {
      if (Tiles.get(tile, i) == value) {
        found.set(i);
      }
    }
    return found;
  }

  /** Tells whether these are floats of which none has a value. */
  public static boolean isAllNaN(Tile tile) {
    if (!(Tiles.cells(tile) instanceof float[] floats)) {
      return false;
    }
    for (float value : floats) {
      if (!Float.isNaN(value)) {
        return false;
      }
    }
    return true;
  }

  /** Counts each whole value below {@code limit}. Other values are not counted. */
  public static int[] histogram(Tile tile, int limit) {
    int[] counts = new int[limit];
    for (int i = 0, size = Tiles.size(tile); i < size; i++) {
      int value = (int) Tiles.get(tile, i);
      if (value >= 0 && value < limit) {
        counts[value]++;
      }
    }
    return counts;
  }

  /**
   * Returns value x factor + shift, rounded and held within 1..65535, with 0 for no-data and NaN.
   */
  public static Tile toPositiveShorts(Tile tile, double factor, double shift, double noData) {
    SampleType type = SampleType.of(tile);
    double missing = type.asStored(noData);
    Tile result = Tiles.blank(SampleType.UINT16, Tiles.width(tile), Tiles.height(tile));
    short[] to = (short[]) Tiles.cells(result);
    short[] unsigned = type == SampleType.UINT16 ? (short[]) Tiles.cells(tile) : null;
    for (int i = 0; i < to.length; i++) {
      double value = unsigned == null ? Tiles.get(tile, i) : unsigned[i] & 0xFFFF;
      if (value != missing && !Double.isNaN(value)) {
        to[i] = (short) Math.max(1, Math.min(0xFFFF, (int) (value * factor + shift + 0.5)));
      }
    }
    return result;
  }

  /** Summarises the values other than {@code noData} and NaN. Pass NaN if all others are valid. */
  public static Statistics statistics(Tile tile, double noData) {
    SampleType type = SampleType.of(tile);
    if (type == SampleType.UINT16) {
      return unsignedStatistics(
          (short[]) Tiles.cells(tile), noData == (int) noData ? (int) noData : -1);
    }
    double missing = type.asStored(noData);
    double min = Double.POSITIVE_INFINITY;
    double max = Double.NEGATIVE_INFINITY;
    double sum = 0;
    double squares = 0;
    int valid = 0;
    int size = Tiles.size(tile);
    for (int i = 0; i < size; i++) {
      double value = Tiles.get(tile, i);
      if (value != missing && !Double.isNaN(value)) {
        min = Math.min(min, value);
        max = Math.max(max, value);
        sum += value;
        squares += value * value;
        valid++;
      }
    }
    return new Statistics(valid, size - valid, min, max, sum, squares);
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
