package org.landloom.format;

import geotrellis.raster.Tile;
import java.util.List;
import org.landloom.grid.SampleType;
import org.landloom.grid.Window;
import org.landloom.run.Limits;

/** An open image file that is decoded a piece at a time. Not for use by several threads. */
public interface RasterFile extends AutoCloseable {
  /** The size of an image and of the blocks that it is best read in. */
  record Layout(
      int columns, int rows, int channels, SampleType type, int blockWidth, int blockHeight) {
    /** Returns this, or throws if the file {@code name} claims an impossible size. */
    public Layout checked(String name) {
      Limits.check(name, Math.max(columns, rows), Limits.RASTER_SIDE, "pixels a side");
      Limits.check(name, channels, Limits.RASTER_CHANNELS, "bands");
      return this;
    }

    /** Returns this with another type of values. */
    public Layout withType(SampleType other) {
      return new Layout(columns, rows, channels, other, blockWidth, blockHeight);
    }

    /** Returns all blocks in reading order. */
    public List<Window> blocks() {
      return new Window(0, 0, columns, rows).tiles(blockWidth, blockHeight);
    }
  }

  /** Returns the layout. */
  Layout layout();

  /** Decodes every channel of a window that lies within one block. */
  List<Tile> read(Window window);

  /** The same for some channels. */
  default List<Tile> read(Window window, List<Integer> channels) {
    return channels.stream().map(read(window)::get).toList();
  }

  /**
   * Returns a cheaper view of the same ground with at least this many columns, or the file itself.
   * Closing the file closes its views.
   */
  RasterFile reduced(int columns);

  @Override
  void close();
}
