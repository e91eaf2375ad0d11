package org.landloom.format.image;

import geotrellis.raster.Tile;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.collections4.ListUtils;
import org.landloom.format.RasterFile;
import org.landloom.grid.TileValues;
import org.landloom.grid.Window;

/** Tells which pixels of an image are missing, other than by a channel's no-data value. */
interface Mask {
  /** Channels may share a tile, so several are read at a time, but too few to fill the memory. */
  int CHANNELS_AT_ONCE = 16;

  /** Returns for each channel the missing pixels of a window, row by row. Do not change them. */
  List<BitSet> missing(Window window, List<Integer> channels);

  /** Returns the mask of all channels that is 0 in one channel of a file, such as an alpha band. */
  static Mask shared(RasterFile file, int channel) {
    return (window, channels) ->
        Collections.nCopies(channels.size(), ofEach(file).missing(window, List.of(channel)).get(0));
  }

  /** Returns the mask that is 0 in the same channel of another file. */
  static Mask ofEach(RasterFile file) {
    return (window, channels) ->
        ImageView.whole(file, window, channels).stream()
            .map(tile -> TileValues.cellsOf(tile, 0))
            .toList();
  }

  /** Returns the mask of the pixels at which every channel of an image has its own given value. */
  static Mask ofValues(RasterFile image, double[] values) {
    List<Integer> all = IntStream.range(0, values.length).boxed().toList();
    return (window, channels) -> {
      BitSet missing = new BitSet();
      missing.set(0, window.size());
      for (List<Integer> some : ListUtils.partition(all, CHANNELS_AT_ONCE)) {
        List<Tile> tiles = missing.isEmpty() ? List.of() : ImageView.whole(image, window, some);
        for (int i = 0; i < tiles.size(); i++) {
          double value = image.layout().type().asStored(values[some.get(i)]);
          missing.and(TileValues.cellsOf(tiles.get(i), value));
        }
      }
      return Collections.nCopies(channels.size(), missing);
    };
  }

  /** Returns the mask of what either lacks. */
  default Mask or(Mask other) {
    return (window, channels) -> {
      List<BitSet> own = missing(window, channels);
      List<BitSet> more = other.missing(window, channels);
      return IntStream.range(0, channels.size())
          .mapToObj(
              i -> {
                BitSet either = (BitSet) own.get(i).clone();
                either.or(more.get(i));
                return either;
              })
          .toList();
    };
  }
}
