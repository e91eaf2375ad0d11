package org.landloom.scene;

import geotrellis.raster.Tile;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import org.landloom.format.RasterFile;
import org.landloom.grid.SampleType;
import org.landloom.grid.TileValues;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.storage.Storage;

/**
 * A band of 16 bits whose saturated pixels are flagged in another image, as in Landsat's QA_RADSAT.
 * The band itself then holds a value that looks like any other.
 *
 * @param bit the one of {@code flags} that is set for this band
 */
public record Saturation(BandSource flags, int bit) implements Serializable {
  /**
   * Returns the band with the value for saturation, 65535, in these pixels. It owns {@code band}.
   */
  RasterFile mark(Storage storage, RasterFile band) {
    try {
      return new Marked(band, flags.open(storage, 0), bit);
    } catch (RuntimeException e) {
      band.close();
      throw e;
    }
  }

  private record Marked(RasterFile band, RasterFile flags, int bit) implements RasterFile {
    @Override
    public Layout layout() {
      return band.layout();
    }

    @Override
    public List<Tile> read(Window window) {
      List<Tile> tiles = band.read(window);
      Tile set = flags.read(window).get(0);
      BitSet flagged = TileValues.cellsOf(set, 0);
      flagged.flip(0, window.size());
      flagged.stream()
          .filter(pixel -> ((int) Tiles.get(set, pixel) >> bit & 1) == 1)
          .forEach(pixel -> Tiles.set(tiles.get(0), pixel, SampleType.UINT16.spareValue()));
      return tiles;
    }

    /** Overviews are for pictures, in which a saturated pixel is only bright. */
    @Override
    public RasterFile reduced(int columns) {
      return band.reduced(columns);
    }

    @Override
    public void close() {
      try (flags) {
        band.close();
      }
    }
  }
}
