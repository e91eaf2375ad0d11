package org.landloom.format.image;

import geotrellis.raster.Tile;
import java.util.List;
import java.util.stream.IntStream;
import org.landloom.format.BlockCache;
import org.landloom.format.RasterFile;
import org.landloom.grid.Window;

/** An image that is computed from others, a few channels at a time. It has no overviews. */
interface ImageView extends RasterFile {
  @Override
  default List<Tile> read(Window window) {
    return read(window, IntStream.range(0, layout().channels()).boxed().toList());
  }

  @Override
  default RasterFile reduced(int columns) {
    return this;
  }

  /** Reads some channels of any window, over as many blocks as it takes. */
  static List<Tile> whole(RasterFile file, Window window, List<Integer> channels) {
    BlockCache cache = new BlockCache(file, List.of(window), channels);
    return channels.stream().map(channel -> cache.read(0, channel)).toList();
  }
}
