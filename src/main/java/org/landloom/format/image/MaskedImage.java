package org.landloom.format.image;

import geotrellis.raster.Tile;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.landloom.format.RasterFile;
import org.landloom.grid.SampleType;
import org.landloom.grid.TileValues;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;

/**
 * An image in a type that has a value to spare, with that value under its mask.
 *
 * @param noData by channel
 */
record MaskedImage(RasterFile file, Mask mask, SampleType type, IntToDoubleFunction noData)
    implements ImageView {
  @Override
  public Layout layout() {
    return file.layout().withType(type);
  }

  @Override
  public List<Tile> read(Window window, List<Integer> channels) {
    List<Tile> tiles =
        file.read(window, channels).stream()
            .map(tile -> TileValues.convert(tile, type, Double.NaN))
            .toList();
    List<BitSet> missing = mask.missing(window, channels);
    for (int i = 0; i < tiles.size(); i++) {
      Tile tile = tiles.get(i);
      double value = noData.applyAsDouble(channels.get(i));
      missing.get(i).stream().forEach(pixel -> Tiles.set(tile, pixel, value));
    }
    return tiles;
  }

  @Override
  public void close() {
    file.close();
  }
}
