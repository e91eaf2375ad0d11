package org.landloom.scene;

import static java.util.Objects.requireNonNull;

import geotrellis.raster.ArrayMultibandTile;
import geotrellis.raster.MultibandTile;
import geotrellis.raster.Tile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.landloom.grid.Frame;
import org.landloom.grid.Tiles;
import org.landloom.storage.Storage;

/**
 * Reads bands onto a planned series of grids, as GeoTrellis tiles of the stored values or as the
 * quantities themselves. Only what the plan covers is decoded, and only once if the steps are taken
 * in order; see {@link BlockCache}. Not for use by several threads.
 */
public final class SceneReader implements AutoCloseable {
  private final List<Frame> plan;
  private final Map<BandSource, SourceReader> readers = new HashMap<>();
  private final ValueTables tables = new ValueTables();

  private SceneReader(
      Storage storage, List<Band> bands, List<Frame> plan, boolean byArea, int columns) {
    this.plan = plan;
    Map<BandSource, List<Integer>> channels = new LinkedHashMap<>();
    bands.forEach(
        band ->
            channels
                .computeIfAbsent(band.source(), unused -> new ArrayList<>())
                .addAll(band.channels()));
    Warps warps = new Warps();
    try {
      channels.forEach(
          (source, wanted) ->
              readers.put(
                  source, new SourceReader(storage, source, wanted, plan, byArea, columns, warps)));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Prepares for {@link #tile}. Opens and checks the files, even if the plan is empty. */
  public static SceneReader ofTiles(Storage storage, List<Band> bands, List<Frame> plan) {
    return new SceneReader(storage, bands, plan, true, Integer.MAX_VALUE);
  }

  /** The same from the files' overviews, where they have any with at least so many columns. */
  public static SceneReader ofOverviews(
      Storage storage, List<Band> bands, List<Frame> plan, int columns) {
    return new SceneReader(storage, bands, plan, true, columns);
  }

  /** Prepares for {@link #values}. Opens only the files that the plan touches. */
  public static SceneReader ofValues(Storage storage, List<Band> bands, List<Frame> plan) {
    return new SceneReader(storage, bands, plan, false, Integer.MAX_VALUE);
  }

  private SourceReader reader(Band band) {
    return requireNonNull(readers.get(band.source()));
  }

  /** Tells whether a band has any pixel under a step. */
  public boolean touches(Band band, int step) {
    return reader(band).touches(step);
  }

  /**
   * Returns a band's stored values over the ground of a step, in so many columns and rows. The cell
   * type has the band's no-data value, which also stands for invalid pixels and those beyond the
   * scene. Measures in the same CRS are averaged by area; otherwise the nearest pixel counts. The
   * result must not be changed.
   */
  public MultibandTile tile(Band band, int step, int columns, int rows) {
    Frame target = new Frame(plan.get(step).grid().withSize(columns, rows), plan.get(step).crs());
    return new ArrayMultibandTile(
        band.channels().stream()
            .map(
                channel ->
                    Tiles.withNoData(reader(band).tile(band, channel, step, target), band.noData()))
            .toArray(Tile[]::new));
  }

  /**
   * Returns the quantity under each pixel centre of a step, with NaN where it is missing; in {@code
   * spare} if that has the right length.
   */
  public double[] values(Band band, int step, double[] spare) {
    return reader(band)
        .values(band, step, spare, (tile, into) -> tables.quantity(band, tile, into));
  }

  /** The same for a quality band, with 1 where a pixel shows the ground, and else NaN. */
  public double[] mask(Band band, int step, double[] spare) {
    return reader(band).values(band, step, spare, (tile, into) -> tables.mask(band, tile, into));
  }

  @Override
  public void close() {
    readers.values().forEach(SourceReader::close);
  }
}
