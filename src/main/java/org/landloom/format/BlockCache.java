package org.landloom.format;

import static java.util.Objects.requireNonNull;

import geotrellis.raster.Tile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;

/**
 * Reads a planned series of windows from an image, decoding no pixel twice and few in vain.
 *
 * <p>A block is decoded when a window first needs it, only as far as the plan covers it, and is
 * forgotten after the last window that touches it. With windows in reading order, about one row of
 * blocks is in memory.
 */
public final class BlockCache {
  private static final class Block {
    private Window needed;
    private int lastUse;
    private @Nullable List<Tile> channels;

    Block(Window needed) {
      this.needed = needed;
    }
  }

  private final RasterFile file;
  private final List<Window> plan;
  private final List<Integer> wanted;
  private final List<List<Block>> blocksOfWindow = new ArrayList<>();
  private final List<Block> decoded = new ArrayList<>();

  /** Plans to read the given windows, in this order. */
  public BlockCache(RasterFile file, List<Window> plan) {
    this(file, plan, IntStream.range(0, file.layout().channels()).boxed().toList());
  }

  /** The same for some of the file's channels only. */
  public BlockCache(RasterFile file, List<Window> plan, List<Integer> wanted) {
    this.wanted = wanted;
    this.file = file;
    this.plan = plan;
    int width = file.layout().blockWidth();
    int height = file.layout().blockHeight();
    Map<Window, Block> blocks = new HashMap<>();
    for (Window window : plan) {
      List<Block> touched = new ArrayList<>();
      for (int top = window.row() / height * height; top < window.bottom(); top += height) {
        for (int left = window.column() / width * width; left < window.right(); left += width) {
          Window place = new Window(left, top, width, height);
          Window part = place.intersection(window);
          Block block = blocks.computeIfAbsent(place, unused -> new Block(part));
          block.needed = block.needed.union(part);
          block.lastUse = blocksOfWindow.size();
          touched.add(block);
        }
      }
      blocksOfWindow.add(touched);
    }
  }

  /**
   * Returns one channel of the plan's window {@code index}. Windows may be skipped. The result must
   * not be changed.
   */
  public Tile read(int index, int channel) {
    for (Iterator<Block> blocks = decoded.iterator(); blocks.hasNext(); ) {
      Block block = blocks.next();
      if (block.lastUse < index) {
        block.channels = null;
        blocks.remove();
      }
    }
    Window window = plan.get(index);
    Tile pixels = null;
    for (Block block : blocksOfWindow.get(index)) {
      if (block.channels == null) {
        block.channels = file.read(block.needed, wanted);
        decoded.add(block);
      }
      Tile part = block.channels.get(wanted.indexOf(channel));
      if (block.needed.equals(window)) {
        return part;
      }
      pixels =
          pixels == null
              ? Tiles.blank(SampleType.of(part), window.width(), window.height())
              : pixels;
      Tiles.paste(pixels, window, part, block.needed);
    }
    return requireNonNull(pixels);
  }
}
