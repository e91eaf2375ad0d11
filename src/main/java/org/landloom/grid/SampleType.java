package org.landloom.grid;

import geotrellis.raster.ByteArrayTile$;
import geotrellis.raster.ByteRawArrayTile;
import geotrellis.raster.DataType;
import geotrellis.raster.DoubleArrayTile$;
import geotrellis.raster.FloatArrayTile$;
import geotrellis.raster.IntArrayTile$;
import geotrellis.raster.IntRawArrayTile;
import geotrellis.raster.ShortArrayTile$;
import geotrellis.raster.ShortRawArrayTile;
import geotrellis.raster.Tile;
import geotrellis.raster.UByteArrayTile$;
import geotrellis.raster.UByteCells;
import geotrellis.raster.UByteRawArrayTile;
import geotrellis.raster.UShortArrayTile$;
import geotrellis.raster.UShortCells;
import geotrellis.raster.UShortRawArrayTile;
import java.util.Locale;

/** How a pixel's value is stored. Names are NumPy's. */
public enum SampleType {
  UINT8(1),
  INT8(1),
  UINT16(2),
  INT16(2),
  INT32(4),
  FLOAT32(4),
  FLOAT64(8);

  private final int bytes;

  SampleType(int bytes) {
    this.bytes = bytes;
  }

  /** Returns the type with this {@link #label}. */
  public static SampleType named(String label) {
    return valueOf(label.toUpperCase(Locale.ROOT));
  }

  /** Returns the name in lower case, such as {@code uint16}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns the size of one value. */
  public int bytes() {
    return bytes;
  }

  /** Tells whether values can have a fraction. */
  public boolean isFloating() {
    return this == FLOAT32 || this == FLOAT64;
  }

  /** Returns the type of a tile's cells. */
  public static SampleType of(Tile tile) {
    DataType cells = tile.cellType();
    if (cells instanceof UShortCells) {
      return UINT16;
    } else if (cells instanceof UByteCells) {
      return UINT8;
    } else if (cells.isFloatingPoint()) {
      return cells.bits() == Float.SIZE ? FLOAT32 : FLOAT64;
    }
    return cells.bits() == Byte.SIZE ? INT8 : cells.bits() == Short.SIZE ? INT16 : INT32;
  }

  /** Returns a value as cells of this type compare to it: for float32, rounded. */
  public double asStored(double value) {
    return this == FLOAT32 ? (float) value : value;
  }

  /**
   * Returns the value that is least likely to be real, to mark missing pixels where no other does.
   */
  public double spareValue() {
    return switch (this) {
      case UINT8 -> 255;
      case UINT16 -> 65_535;
      case INT8 -> Byte.MIN_VALUE;
      case INT16 -> Short.MIN_VALUE;
      case INT32 -> Integer.MIN_VALUE;
      case FLOAT32, FLOAT64 -> Double.NaN;
    };
  }

  /**
   * Returns the smallest type that holds all values of this one, and its own {@link #spareValue}
   * too.
   */
  public SampleType wider() {
    return switch (this) {
      case UINT8 -> UINT16;
      case INT8 -> INT16;
      case UINT16, INT16 -> INT32;
      case INT32, FLOAT32, FLOAT64 -> isFloating() ? this : FLOAT64;
    };
  }

  /** Returns the value that a cell can have and that is nearest to one. */
  public double nearest(double value) {
    double least = this == UINT8 || this == UINT16 ? 0 : spareValue();
    double most = least == 0 ? spareValue() : -least - 1;
    return isFloating() ? value : Math.max(least, Math.min(most, Math.floor(value + 0.5)));
  }

  /** Tells whether a cell can have a value. */
  public boolean holds(double value) {
    return switch (this) {
      case UINT8 -> value == ((int) value & 0xFF);
      case INT8 -> value == (byte) value;
      case UINT16 -> value == ((int) value & 0xFFFF);
      case INT16 -> value == (short) value;
      case INT32 -> value == (int) value;
      case FLOAT32, FLOAT64 -> true;
    };
  }

  Object array(int size) {
    return switch (this) {
      case UINT8, INT8 -> new byte[size];
      case UINT16, INT16 -> new short[size];
      case INT32 -> new int[size];
      case FLOAT32 -> new float[size];
      case FLOAT64 -> new double[size];
    };
  }

  /** Wraps an {@link #array}; see {@link Tiles#withNoData}. */
  Tile tile(Object cells, int width, int height, double noData) {
    boolean raw = !holds(noData);
    int whole = (int) noData;
    return switch (this) {
      case UINT8 ->
          raw
              ? new UByteRawArrayTile((byte[]) cells, width, height)
              : UByteArrayTile$.MODULE$.apply((byte[]) cells, width, height, (byte) whole);
      case INT8 ->
          raw
              ? new ByteRawArrayTile((byte[]) cells, width, height)
              : ByteArrayTile$.MODULE$.apply((byte[]) cells, width, height, (byte) whole);
      case UINT16 ->
          raw
              ? new UShortRawArrayTile((short[]) cells, width, height)
              : UShortArrayTile$.MODULE$.apply((short[]) cells, width, height, (short) whole);
      case INT16 ->
          raw
              ? new ShortRawArrayTile((short[]) cells, width, height)
              : ShortArrayTile$.MODULE$.apply((short[]) cells, width, height, (short) whole);
      case INT32 ->
          raw
              ? new IntRawArrayTile((int[]) cells, width, height)
              : IntArrayTile$.MODULE$.apply((int[]) cells, width, height, whole);
      case FLOAT32 ->
          Double.isNaN(noData)
              ? FloatArrayTile$.MODULE$.apply((float[]) cells, width, height)
              : FloatArrayTile$.MODULE$.apply((float[]) cells, width, height, (float) noData);
      case FLOAT64 ->
          Double.isNaN(noData)
              ? DoubleArrayTile$.MODULE$.apply((double[]) cells, width, height)
              : DoubleArrayTile$.MODULE$.apply((double[]) cells, width, height, noData);
    };
  }
}
