package org.landloom.scene;

import geotrellis.raster.Tile;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.collections4.ListUtils;
import org.landloom.format.RasterFile;
import org.landloom.grid.TileValues;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;

/**
 * A stack that declares no no-data value, with the pixels marked that are 0 in all its spectral
 * bands. Exporters fill the ground outside their region so, while a 0 in one band is only a dark
 * pixel.
 */
record ZeroFill(RasterFile file, List<Integer> spectral) implements RasterFile {
  @Override
  public Layout layout() {
    return file.layout();
  }

  @Override
  public List<Tile> read(Window window) {
    return read(window, IntStream.range(0, layout().channels()).boxed().toList());
  }

  @Override
  public List<Tile> read(Window window, List<Integer> channels) {
    List<Tile> tiles = file.read(window, channels);
    List<Tile> own =
        IntStream.range(0, tiles.size())
            .filter(i -> spectral.contains(channels.get(i)))
            .mapToObj(tiles::get)
            .toList();
    BitSet fill = new BitSet();
    fill.set(0, own.isEmpty() ? 0 : window.size());
    own.forEach(tile -> keepZeros(fill, tile));
    List<Integer> others = ListUtils.removeAll(spectral, channels);
    if (!fill.isEmpty() && !others.isEmpty()) {
      file.read(window, others).forEach(tile -> keepZeros(fill, tile));
    }
    double noData = layout().type().spareValue();
    own.forEach(tile -> fill.stream().forEach(pixel -> Tiles.set(tile, pixel, noData)));
    return tiles;
  }

  private static void keepZeros(BitSet pixels, Tile tile) {
    if (!pixels.isEmpty()) {
      pixels.and(TileValues.cellsOf(tile, 0));
    }
  }

  @Override
  public RasterFile reduced(int columns) {
    return new ZeroFill(file.reduced(columns), spectral);
  }

  @Override
  public void close() {
    file.close();
  }
}
