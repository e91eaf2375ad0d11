package org.landloom.label.raster;

import geotrellis.raster.Tile;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.landloom.format.BlockCache;
import org.landloom.format.RasterFile;
import org.landloom.grid.Grid;
import org.landloom.grid.TileValues;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.storage.Storage;

/** The codes in a class raster, or in a sample of it, and whether they lie as classes do. */
public final class CodeSurvey {
  private static final int SAMPLED_TILES = 4;
  private static final int SAMPLED_SIDE = 256;

  private final Set<String> codes = new HashSet<>();
  private long pairs;
  private long equalAcross;
  private long equalDown;

  private CodeSurvey() {}

  /** Looks at nine windows in each of a few files, which is all of a small one. */
  public static CodeSurvey sample(Storage storage, ClassTiles raster) {
    CodeSurvey survey = new CodeSurvey();
    List<ClassTile> tiles = raster.tiles();
    for (int i = 0; i < tiles.size(); i += Math.max(1, tiles.size() / SAMPLED_TILES)) {
      Grid grid = tiles.get(i).frame().grid();
      List<Window> windows = new ArrayList<>();
      for (Window third : grid.all().tiles((grid.columns() + 2) / 3, (grid.rows() + 2) / 3)) {
        Window middle =
            new Window(
                third.column() + (third.width() - SAMPLED_SIDE) / 2,
                third.row() + (third.height() - SAMPLED_SIDE) / 2,
                SAMPLED_SIDE,
                SAMPLED_SIDE);
        windows.add(middle.intersection(third));
      }
      try (RasterFile file = tiles.get(i).pixels(storage)) {
        BlockCache blocks = new BlockCache(file, windows, List.of(tiles.get(i).channel()));
        for (int window = 0; window < windows.size(); window++) {
          survey.add(tiles.get(i), blocks.read(window, tiles.get(i).channel()));
        }
      }
    }
    return survey;
  }

  /** Reads every pixel, or stops when there are more than {@code most} codes. */
  public static Set<String> allCodes(Storage storage, ClassTiles raster, int most) {
    Set<String> codes = new HashSet<>();
    for (ClassTile tile : raster.tiles()) {
      Set<Double> values = new HashSet<>();
      try (RasterFile file = tile.pixels(storage)) {
        Window chunk = ClassTile.chunk(file.layout());
        for (Window window : tile.frame().grid().all().tiles(chunk.width(), chunk.height())) {
          if (values.size() <= most + 1) {
            ValueRuns.forEach(tile.read(file, window), (from, to, value) -> values.add(value));
          }
        }
      }
      values.forEach(value -> Stream.ofNullable(tile.code(value)).forEach(codes::add));
    }
    return codes;
  }

  private void add(ClassTile tile, Tile pixels) {
    double[] values =
        TileValues.toDoubles(pixels, 1, 0, tile.noData(), -Double.MAX_VALUE, Double.MAX_VALUE);
    int width = Tiles.width(pixels);
    for (int i = 0; i < values.length; i++) {
      if (!Double.isNaN(values[i])) {
        if (i == 0 || values[i] != values[i - 1]) {
          codes.add(tile.code(values[i]));
        }
        if (i % width > 0 && i >= width) {
          pairs++;
          equalAcross += values[i] == values[i - 1] ? 1 : 0;
          equalDown += values[i] == values[i - width] ? 1 : 0;
        }
      }
    }
  }

  /** Returns the codes that were seen. */
  public Set<String> codes() {
    return codes;
  }

  /** Tells measurements from classes: they take many values, and neighbours seldom share one. */
  public boolean looksMeasured() {
    return codes.size() > 100 && Math.min(equalAcross, equalDown) < 0.4 * pairs;
  }
}
