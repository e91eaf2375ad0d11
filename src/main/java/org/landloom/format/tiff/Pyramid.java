package org.landloom.format.tiff;

import geotrellis.raster.Tile;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.SampleType;
import org.landloom.grid.TileValues;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;

/**
 * Makes overviews from tiles as they arrive, in any order. A tile is held only until the others
 * under the same coarser tile have come. Classes take the first of four pixels, and measures the
 * mean of the valid ones.
 */
public final class Pyramid {
  private static final class Parent {
    private final List<Tile> channels;
    private int missing;

    Parent(List<Tile> channels, int missing) {
      this.channels = channels;
      this.missing = missing;
    }
  }

  private final CogLayout layout;
  private final int topLevel;
  private final BiConsumer<CogLayout.TileKey, byte[]> sink;
  private final Map<CogLayout.TileKey, Parent> parents = new HashMap<>();

  /** A compressed tile without a value, as under sea or cloud. */
  private byte @Nullable [] blank;

  /** Hands each compressed tile to {@code sink}, up to a level or the layout's last. */
  public Pyramid(CogLayout layout, int topLevel, BiConsumer<CogLayout.TileKey, byte[]> sink) {
    this.layout = layout;
    this.topLevel = Math.min(topLevel, layout.levels() - 1);
    this.sink = sink;
  }

  /** Stores a tile, and any overview tiles that it completes. */
  public void add(CogLayout.TileKey tile, List<Tile> channels) {
    if (channels.stream()
        .allMatch(
            channel ->
                Tiles.size(channel) == CogLayout.TILE * CogLayout.TILE
                    && TileValues.isAllNaN(channel))) {
      blank = blank == null ? layout.encode(channels) : blank;
      sink.accept(tile, blank);
    } else {
      sink.accept(tile, layout.encode(channels));
    }
    reduce(tile, channels);
  }

  /** The same for a tile that is stored already. */
  public void reduce(CogLayout.TileKey tile, List<Tile> channels) {
    if (tile.level() >= topLevel) {
      return;
    }
    int half = CogLayout.TILE / 2;
    CogLayout.TileKey above =
        new CogLayout.TileKey(tile.level() + 1, tile.column() / 2, tile.row() / 2);
    Window window = layout.window(above);
    Parent parent =
        parents.computeIfAbsent(
            above,
            unused ->
                new Parent(
                    channels.stream()
                        .map(channel -> Tiles.blank(layout.type(), window.width(), window.height()))
                        .toList(),
                    window.tiles(half, half).size()));
    for (int channel = 0; channel < channels.size(); channel++) {
      Tile small =
          layout.palette().isEmpty() ? means(channels.get(channel)) : firsts(channels.get(channel));
      Tiles.paste(
          parent.channels.get(channel),
          window,
          small,
          new Window(
              tile.column() * half, tile.row() * half, Tiles.width(small), Tiles.height(small)));
    }
    if (--parent.missing == 0) {
      parents.remove(above);
      add(above, parent.channels);
    }
  }

  private static Tile firsts(Tile source) {
    int across = Tiles.width(source);
    int width = (across + 1) / 2;
    int height = (Tiles.height(source) + 1) / 2;
    byte[] from = Tiles.toBytes(source);
    byte[] to = new byte[width * height];
    for (int row = 0; row < height; row++) {
      for (int column = 0, start = 2 * row * across; column < width; column++) {
        to[row * width + column] = from[start + 2 * column];
      }
    }
    return Tiles.fromBytes(SampleType.UINT8, width, height, to, 0);
  }

  private Tile means(Tile source) {
    double noData = Objects.requireNonNullElse(layout.noData(), Double.NaN);
    int across = Tiles.width(source);
    int width = (across + 1) / 2;
    int height = (Tiles.height(source) + 1) / 2;
    float[] to = new float[width * height];
    if (TileValues.isAllNaN(source)) {
      Arrays.fill(to, Float.NaN);
      return Tiles.of(to, width, height);
    }
    float[] from = TileValues.toFloats(source, 1, 0, noData);
    for (int row = 0; row < height; row++) {
      int top = 2 * row * across;
      int bottom = Math.min(2 * row + 1, Tiles.height(source) - 1) * across;
      for (int column = 0; column < across / 2; column++) {
        to[row * width + column] =
            mean(
                from[top + 2 * column],
                from[top + 2 * column + 1],
                from[bottom + 2 * column],
                from[bottom + 2 * column + 1]);
      }
      if (across % 2 == 1) {
        to[row * width + width - 1] =
            mean(from[top + across - 1], Float.NaN, from[bottom + across - 1], Float.NaN);
      }
    }
    return TileValues.convert(Tiles.of(to, width, height), layout.type(), noData);
  }

  private static float mean(float a, float b, float c, float d) {
    float all = (a + b + c + d) / 4;
    if (!Float.isNaN(all)) {
      return all;
    }
    int count = count(a) + count(b) + count(c) + count(d);
    return count == 0 ? Float.NaN : (orZero(a) + orZero(b) + orZero(c) + orZero(d)) / count;
  }

  private static float orZero(float value) {
    return Float.isNaN(value) ? 0 : value;
  }

  private static int count(float value) {
    return Float.isNaN(value) ? 0 : 1;
  }
}
