package org.landloom.grid;

import geotrellis.raster.ArrayTile;
import geotrellis.raster.ByteArrayTile;
import geotrellis.raster.CroppedTile;
import geotrellis.raster.DoubleArrayTile;
import geotrellis.raster.FloatArrayTile;
import geotrellis.raster.FloatRawArrayTile;
import geotrellis.raster.GridBounds;
import geotrellis.raster.IntArrayTile;
import geotrellis.raster.MultibandTile;
import geotrellis.raster.MutableArrayTile;
import geotrellis.raster.ShortArrayTile;
import geotrellis.raster.Tile;
import geotrellis.raster.UByteArrayTile;
import geotrellis.raster.UByteRawArrayTile;
import geotrellis.raster.UShortArrayTile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Makes GeoTrellis tiles, and moves their cells in bulk, which Scala's accessors do one at a time.
 *
 * <p>Everything here works on the stored values: a cell type's no-data value is a number like any
 * other. {@link TileValues} has the arithmetic.
 */
public final class Tiles {
  private Tiles() {}

  /** Returns a tile of zeros, in which no value has a special meaning. */
  public static Tile blank(SampleType type, int width, int height) {
    return type.tile(type.array(Math.multiplyExact(width, height)), width, height, Double.NaN);
  }

  /** Returns a tile with one value in every cell. */
  public static Tile filled(SampleType type, int width, int height, double value) {
    Tile tile = blank(type, width, height);
    set(tile, 0, value);
    Object cells = cells(tile);
    for (int done = 1, size = width * height; done < size; done *= 2) {
      System.arraycopy(cells, 0, cells, done, Math.min(done, size - done));
    }
    return tile;
  }

  /** Reads a tile as {@link #toBytes} wrote it, starting at {@code offset}. */
  public static Tile fromBytes(SampleType type, int width, int height, byte[] bytes, int offset) {
    Tile tile = blank(type, width, height);
    ByteBuffer buffer = ByteBuffer.wrap(bytes).position(offset).order(ByteOrder.LITTLE_ENDIAN);
    Object cells = cells(tile);
    switch (type) {
      case UINT8, INT8 -> buffer.get((byte[]) cells);
      case UINT16, INT16 -> buffer.asShortBuffer().get((short[]) cells);
      case INT32 -> buffer.asIntBuffer().get((int[]) cells);
      case FLOAT32 -> buffer.asFloatBuffer().get((float[]) cells);
      case FLOAT64 -> buffer.asDoubleBuffer().get((double[]) cells);
    }
    return tile;
  }

  /** Returns the values row by row, little-endian. */
  public static byte[] toBytes(Tile tile) {
    SampleType type = SampleType.of(tile);
    byte[] bytes = new byte[size(tile) * type.bytes()];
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

  /** Copies an array of the type's primitives, row by row. */
  public static Tile ofCells(SampleType type, int width, int height, Object cells) {
    Tile tile = blank(type, width, height);
    System.arraycopy(cells, 0, cells(tile), 0, width * height);
    return tile;
  }

  /** Wraps values, row by row, without a copy. */
  public static Tile of(float[] values, int width, int height) {
    return new FloatRawArrayTile(values, width, height);
  }

  /** Wraps unsigned values, row by row, without a copy. */
  public static Tile of(byte[] values, int width, int height) {
    return new UByteRawArrayTile(values, width, height);
  }

  /**
   * Returns the same cells, without a copy, in the cell type whose no-data value is {@code noData}.
   * A value that the type cannot hold stands for none, except that NaN is no-data in floats.
   */
  public static Tile withNoData(Tile tile, double noData) {
    return SampleType.of(tile).tile(cells(tile), width(tile), height(tile), noData);
  }

  /** Returns the bands of a tile. */
  public static List<Tile> bands(MultibandTile tile) {
    return IntStream.range(0, tile.bandCount()).mapToObj(tile::band).toList();
  }

  /** Returns the number of columns. */
  public static int width(Tile tile) {
    return tile.cols$mcI$sp();
  }

  /** Returns the number of rows. */
  public static int height(Tile tile) {
    return tile.rows$mcI$sp();
  }

  /** Returns the number of cells. */
  public static int size(Tile tile) {
    return width(tile) * height(tile);
  }

  /** Returns a window as GeoTrellis's bounds, which include their last column and row. */
  public static GridBounds<Object> bounds(Window window) {
    return GridBounds.apply(window.column(), window.row(), window.right() - 1, window.bottom() - 1);
  }

  /** Returns a copy of a window. */
  public static Tile crop(Tile tile, Window window) {
    return detached(new CroppedTile(tile, bounds(window)));
  }

  /** Returns a tile that owns its cells: an array tile itself, and of a crop a copy. */
  public static Tile detached(Tile tile) {
    if (!(tile instanceof CroppedTile crop && crop.sourceTile() instanceof ArrayTile source)) {
      return tile.toArrayTile();
    }
    Window window =
        new Window(
            (Integer) crop.gridBounds().colMin(),
            (Integer) crop.gridBounds().rowMin(),
            width(crop),
            height(crop));
    Tile part = ArrayTile.alloc(source.cellType(), window.width(), window.height());
    paste(part, window, source, new Window(0, 0, width(source), height(source)));
    return part;
  }

  /** Copies what overlaps from {@code source}; both windows are places in one larger image. */
  public static void paste(Tile target, Window place, Tile source, Window sourcePlace) {
    Window shared = place.intersection(sourcePlace);
    Object from = cells(source);
    Object to = cells(target);
    int fromWidth = width(source);
    int toWidth = width(target);
    for (int row = shared.row(); row < shared.bottom(); row++) {
      System.arraycopy(
          from,
          (row - sourcePlace.row()) * fromWidth + shared.column() - sourcePlace.column(),
          to,
          (row - place.row()) * toWidth + shared.column() - place.column(),
          shared.width());
    }
  }

  /** Returns the stored value of an array tile at an index that runs row by row. */
  public static double get(Tile tile, int index) {
    if (tile instanceof UShortArrayTile typed) {
      return typed.array()[index] & 0xFFFF;
    } else if (tile instanceof UByteArrayTile typed) {
      return typed.array()[index] & 0xFF;
    } else if (tile instanceof ShortArrayTile typed) {
      return typed.array()[index];
    } else if (tile instanceof FloatArrayTile typed) {
      return typed.array()[index];
    } else if (tile instanceof ByteArrayTile typed) {
      return typed.array()[index];
    } else if (tile instanceof IntArrayTile typed) {
      return typed.array()[index];
    }
    return ((DoubleArrayTile) tile).array()[index];
  }

  /** Sets a value of an array tile, which must fit its type. */
  public static void set(Tile tile, int index, double value) {
    ((MutableArrayTile) tile).updateDouble(index, value);
  }

  /** Sets {@code count} cells from {@code index} on to whole numbers, in a type of 8 or 16 bits. */
  public static void set(Tile tile, int index, int[] values, int count) {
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

  /** Sets the cells from {@code from} up to {@code to} to one value, in a type of 16 bits. */
  public static void fill(Tile tile, int from, int to, int value) {
    if (cells(tile) instanceof int[] wide) {
      Arrays.fill(wide, from, to, value);
    } else {
      Arrays.fill((short[]) cells(tile), from, to, (short) value);
    }
  }

  /** Returns the primitive array behind an array tile. */
  static Object cells(Tile tile) {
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
}
