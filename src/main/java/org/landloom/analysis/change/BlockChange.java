package org.landloom.analysis.change;

import geotrellis.raster.Tile;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SortedMap;
import org.apache.hadoop.fs.Path;
import org.landloom.analysis.mosaic.BlockRun;
import org.landloom.analysis.mosaic.Zoning;
import org.landloom.format.tiff.CogLayout;
import org.landloom.format.tiff.CogPart;
import org.landloom.grid.Frame;
import org.landloom.grid.PixelAreas;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.scene.composite.Composite;
import org.landloom.scene.composite.Sampler;
import org.landloom.scene.composite.Timeline;
import org.landloom.storage.Storage;

/**
 * Takes one block through all dates. Only the classes of the date to compare with stay in memory.
 */
record BlockChange(Storage storage, Path work, ChangeRules rules) implements Serializable {
  record Done(List<CogPart.Receipt> parts, Transitions transitions) implements BlockRun.Done {
    @Override
    public List<String> files() {
      return parts.stream().map(CogPart.Receipt::file).toList();
    }
  }

  /** What holds for a tile on every date. */
  private static final class Square {
    private final Window window;
    private final BitSet outside;
    private final SortedMap<String, int[]> zones;
    private final double[] areas;
    private byte[] before = new byte[0];

    Square(Window window, PixelAreas areas, Zoning zoning) {
      this.window = window;
      this.outside = zoning.outside(window);
      this.zones = zoning.zones(window);
      this.areas = areas.of(window);
    }

    Tile pixels(byte[] values) {
      return Tiles.of(values, window.width(), window.height());
    }
  }

  static CogLayout layout(Frame frame, String name) {
    return CogLayout.ofClasses(
        frame.grid(),
        frame.crs(),
        name.startsWith("classes") ? LandClass.palette() : LandClass.changePalette());
  }

  Done run(BlockRun.Task<Timeline> task, Zoning zoning) {
    Timeline timeline = task.content();
    List<Window> windows = task.window().tiles(CogLayout.TILE, CogLayout.TILE);
    PixelAreas areas = new PixelAreas(timeline.frame());
    List<Square> tiles = windows.stream().map(window -> new Square(window, areas, zoning)).toList();
    List<Composite> dates = timeline.composites();
    Done done = new Done(new ArrayList<>(), new Transitions());
    for (int position = 0; position < dates.size(); position++) {
      Composite date = dates.get(position);
      int before = rules.before(position, dates.size());
      Transitions.Key pair =
          before < 0 ? null : new Transitions.Key(null, dates.get(before).date(), date.date());
      try (Sampler sampler = new Sampler(storage, timeline.reading(), List.of(date), windows);
          CogPart classPart = part(task, "classes_" + date.date());
          CogPart changePart = pair == null ? null : part(task, pair.name())) {
        for (int i = 0; i < tiles.size(); i++) {
          Square tile = tiles.get(i);
          byte[] classes = rules.classify(sampler.read(date, i));
          tile.outside.stream().forEach(pixel -> classes[pixel] = 0);
          classPart.add(tile.window, tile.pixels(classes));
          if (pair != null && changePart != null) {
            changePart.add(
                tile.window, tile.pixels(compare(tile, classes, pair, done.transitions)));
          }
          tile.before = position == 0 || rules.consecutive() ? classes : tile.before;
        }
        done.parts.add(classPart.commit());
        if (changePart != null) {
          done.parts.add(changePart.commit());
        }
      }
    }
    return done;
  }

  private CogPart part(BlockRun.Task<Timeline> task, String name) {
    return new CogPart(
        storage, work, name + ".tif", layout(task.content().frame(), name), task.window());
  }

  private static byte[] compare(
      Square tile, byte[] after, Transitions.Key pair, Transitions transitions) {
    byte[] before = tile.before;
    byte[] codes = new byte[after.length];
    for (int i = 0; i < codes.length; i++) {
      codes[i] = (byte) (before[i] * after[i] == 0 ? 0 : 10 * before[i] + after[i]);
    }
    transitions.count(pair, codes, new int[] {0, codes.length}, tile.areas);
    tile.zones.forEach(
        (zone, runs) ->
            transitions.count(
                new Transitions.Key(zone, pair.from(), pair.to()), codes, runs, tile.areas));
    return codes;
  }
}
