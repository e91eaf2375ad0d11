package org.landloom.format.image;

import java.util.BitSet;
import java.util.List;
import org.landloom.format.RasterFile;
import org.landloom.grid.TileValues;
import org.landloom.grid.Window;

/** A channel of some image that is 0 where pixels are missing: a mask or an alpha band. */
record Mask(RasterFile file, int channel) {
  /** Returns the missing pixels of a window, row by row. */
  BitSet missing(Window window) {
    return TileValues.cellsOf(ImageView.whole(file, window, List.of(channel)).get(0), 0);
  }
}
