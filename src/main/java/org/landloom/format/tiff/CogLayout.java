package org.landloom.format.tiff;

import geotrellis.raster.Tile;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.Crs;
import org.landloom.grid.Grid;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;

/**
 * What a Cloud-Optimized GeoTIFF holds, and how it is cut into tiles and overviews. Level 0 is the
 * full image, and each further level has half the pixels a side, until one tile holds it.
 *
 * @param noData null to declare none
 * @param names of the channels; empty for one without a name
 * @param palette colours as 0xRRGGBB by value, which make the values classes; or empty
 * @param scale with {@code offset}: value x scale + offset is the quantity
 */
public record CogLayout(
    Grid grid,
    Crs crs,
    SampleType type,
    @Nullable Double noData,
    List<String> names,
    List<Integer> palette,
    double scale,
    double offset)
    implements Serializable {
  /** The side of a tile. */
  public static final int TILE = 512;

  /** The names that make three channels of 8 bits a colour picture. */
  public static final List<String> RGB = List.of("red", "green", "blue");

  /** A tile's place in the file. Tiles are ordered as they are stored: the coarsest level first. */
  public record TileKey(int level, int column, int row)
      implements Comparable<TileKey>, Serializable {
    private static final Comparator<TileKey> ORDER =
        Comparator.comparingInt((TileKey tile) -> -tile.level)
            .thenComparingInt(TileKey::row)
            .thenComparingInt(TileKey::column);

    /** Returns the tile of the full image that starts at a window's corner. */
    public static TileKey at(Window window) {
      return new TileKey(0, window.column() / TILE, window.row() / TILE);
    }

    @Override
    public int compareTo(TileKey other) {
      return ORDER.compare(this, other);
    }
  }

  /** Returns the layout of float32 channels, with NaN for no data. */
  public static CogLayout ofMeasures(Grid grid, Crs crs, List<String> names) {
    return new CogLayout(grid, crs, SampleType.FLOAT32, Double.NaN, names, List.of(), 1, 0);
  }

  /** Returns the layout of one channel of classes, with 0 for no data. */
  public static CogLayout ofClasses(Grid grid, Crs crs, List<Integer> palette) {
    return new CogLayout(grid, crs, SampleType.UINT8, 0.0, List.of(), palette, 1, 0);
  }

  /** Returns the number of channels. */
  public int channels() {
    return Math.max(1, names.size());
  }

  /** Returns the number of levels, the full image included. */
  public int levels() {
    int level = 0;
    while (tiles(level).size() > 1) {
      level++;
    }
    return level + 1;
  }

  /** Returns all pixels of a level. */
  public Window extent(int level) {
    return new Window(0, 0, ((grid.columns() - 1) >> level) + 1, ((grid.rows() - 1) >> level) + 1);
  }

  /** Returns a level's tiles in reading order. */
  public List<TileKey> tiles(int level) {
    return extent(level).tiles(TILE, TILE).stream()
        .map(window -> new TileKey(level, window.column() / TILE, window.row() / TILE))
        .toList();
  }

  /** Returns the pixels of its level that a tile holds. */
  public Window window(TileKey tile) {
    return new Window(tile.column() * TILE, tile.row() * TILE, TILE, TILE)
        .intersection(extent(tile.level()));
  }

  /** Compresses a tile's channels, which have the size of its {@link #window}. */
  public byte[] encode(List<Tile> channels) {
    int size = type.bytes();
    int count = channels.size();
    if (count == 1 && Tiles.size(channels.get(0)) == TILE * TILE) {
      return pack(Tiles.toBytes(channels.get(0)));
    }
    byte[] raw = new byte[TILE * TILE * size * count];
    for (int channel = 0; channel < count; channel++) {
      Tile pixels = channels.get(channel);
      byte[] own = Tiles.toBytes(pixels);
      int rowBytes = Tiles.width(pixels) * size;
      for (int row = 0; row < Tiles.height(pixels); row++) {
        if (count == 1) {
          System.arraycopy(own, row * rowBytes, raw, row * TILE * size, rowBytes);
          continue;
        }
        for (int from = row * rowBytes, to = (row * TILE * count + channel) * size;
            from < (row + 1) * rowBytes;
            to += (count - 1) * size) {
          for (int part = 0; part < size; part++) {
            raw[to++] = own[from++];
          }
        }
      }
    }
    return pack(raw);
  }

  /** Floats get their predictor, with which they are both smaller and quicker to compress. */
  private byte[] pack(byte[] raw) {
    if (type.isFloating()) {
      new FloatPredictor(raw.length / TILE, channels()).apply(raw, type.bytes());
    }
    return Deflate.FASTEST.pack(raw);
  }

  /** Undoes {@link #encode}. */
  public List<Tile> decode(TileKey tile, byte[] packed) {
    try {
      byte[] raw = Deflate.FASTEST.unpack(packed, TILE * TILE * type.bytes() * channels());
      for (int row = 0, length = raw.length / TILE; type.isFloating() && row < TILE; row++) {
        new FloatPredictor(length, channels()).undo(raw, row * length, type.bytes());
      }
      Window window = window(tile);
      return IntStream.range(0, channels())
          .mapToObj(
              channel ->
                  Tiles.crop(
                      Tiles.fromBytes(
                          type,
                          TILE,
                          TILE,
                          TiffSegments.channel(raw, channel, channels(), type.bytes()),
                          0),
                      new Window(0, 0, window.width(), window.height())))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
