package org.landloom.dataset.patch;

import geotrellis.raster.ArrayMultibandTile;
import geotrellis.raster.CroppedTile;
import geotrellis.raster.GridBounds;
import geotrellis.raster.MultibandTile;
import geotrellis.raster.Tile;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.ToIntFunction;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.scene.Band;
import org.landloom.scene.SceneReader;
import org.landloom.storage.Storage;

/**
 * Cuts the patches at some places out of some bands, as GeoTrellis tiles. It serves the main job
 * and the tile layers, and knows nothing of Spark.
 *
 * <p>Neighbours in a row are read as one tile, and cropped from it. Only what the places cover is
 * decoded, and only once if they are cut in order.
 */
public final class PatchCutter implements AutoCloseable {
  /** Bounds the memory of a run of neighbours. */
  private static final int MAX_RUN_PIXELS = 1 << 18;

  private record Run(int number, MultibandTile tile) {}

  private final PatchGrid grid;
  private final List<PatchGrid.Place> places;
  private final ToIntFunction<Band> cells;
  private final List<Window> runs = new ArrayList<>();
  private final int[] runOfPlace;
  private final IdentityHashMap<Band, Run> current = new IdentityHashMap<>();
  private final SceneReader reader;

  /**
   * Opens and checks the bands' files, even if there is nothing to cut.
   *
   * @param cells how many pixels a side a band's patches are to have
   */
  public PatchCutter(
      Storage storage,
      PatchGrid grid,
      List<PatchGrid.Place> places,
      List<Band> bands,
      ToIntFunction<Band> cells) {
    this.grid = grid;
    this.places = places;
    this.cells = cells;
    this.runOfPlace = new int[places.size()];
    int finest = bands.stream().mapToInt(cells).max().orElse(1);
    boolean joinable =
        grid.stride() <= grid.size()
            && bands.stream()
                .allMatch(band -> (long) grid.stride() * cells.applyAsInt(band) % grid.size() == 0);
    int longest = joinable ? MAX_RUN_PIXELS / finest / finest : 1;
    for (int i = 0; i < places.size(); i++) {
      Window place = places.get(i).window();
      Window last = runs.isEmpty() ? null : runs.get(runs.size() - 1);
      if (last != null
          && last.row() == place.row()
          && last.right() == place.column()
          && last.width() < longest) {
        runs.set(runs.size() - 1, last.union(place));
      } else {
        runs.add(place);
      }
      runOfPlace[i] = runs.size() - 1;
    }
    this.reader =
        SceneReader.ofTiles(
            storage,
            bands,
            runs.stream()
                .map(run -> new Frame(Grid.over(grid.bounds(run), 1), grid.crs()))
                .toList());
  }

  /**
   * Returns a band's patch at the place {@code index}, as {@link SceneReader#tile} describes it.
   */
  public MultibandTile cut(Band band, int index) {
    int side = cells.applyAsInt(band);
    int step = (int) ((long) grid.stride() * side / grid.size());
    int number = runOfPlace[index];
    Window run = runs.get(number);
    Run read = current.get(band);
    if (read == null || read.number != number) {
      read = new Run(number, reader.tile(band, number, (run.width() - 1) * step + side, side));
      current.put(band, read);
    }
    GridBounds<Object> patch =
        Tiles.bounds(new Window((places.get(index).column() - run.column()) * step, 0, side, side));
    return new ArrayMultibandTile(
        Tiles.bands(read.tile).stream()
            .map(tile -> Tiles.detached(new CroppedTile(tile, patch)))
            .toArray(Tile[]::new));
  }

  @Override
  public void close() {
    reader.close();
  }
}
