package org.landloom.scene;

import static java.util.Objects.requireNonNull;

import geotrellis.raster.Tile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.landloom.format.BlockCache;
import org.landloom.format.RasterFile;
import org.landloom.grid.Grid;
import org.landloom.grid.Resampling;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Envelope;

/**
 * Cuts a planned series of squares out of some bands of a scene, each band at its native
 * resolution. Only what the plan covers is decoded, see {@link BlockCache}.
 */
public final class SceneReader implements AutoCloseable {
  private final List<Envelope> squares;
  private final List<RasterFile> files = new ArrayList<>();
  private final Map<FileLocation, BlockCache> caches = new HashMap<>();

  /** Opens and checks the bands' files, even if there is nothing to cut. */
  public SceneReader(Storage storage, List<SceneBand> bands, List<Envelope> squares) {
    this.squares = squares;
    try {
      for (SceneBand band : bands) {
        caches.computeIfAbsent(band.file(), unused -> open(storage, band));
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private BlockCache open(Storage storage, SceneBand band) {
    RasterFile file = band.open(storage);
    files.add(file);
    return new BlockCache(file, squares.stream().map(band.grid()::window).toList());
  }

  /** Returns the channels of a band in the plan's square {@code index}. */
  public List<Tile> read(SceneBand band, int index) {
    BlockCache cache = requireNonNull(caches.get(band.file()));
    Envelope square = squares.get(index);
    Grid stored = band.grid().part(band.grid().window(square));
    Grid wanted = Grid.over(square, (int) Math.round(square.getWidth() / band.band().resolution()));
    Resampling resampling = band.band() == Band.SCL ? Resampling.NEAREST : Resampling.AVERAGE;
    return band.channels().stream()
        .map(channel -> resampling.apply(cache.read(index, channel), stored, wanted, band.noData()))
        .toList();
  }

  @Override
  public void close() {
    files.forEach(RasterFile::close);
  }
}
