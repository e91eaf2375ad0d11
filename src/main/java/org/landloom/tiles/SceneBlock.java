package org.landloom.tiles;

import static java.util.Objects.requireNonNull;

import geotrellis.layer.SpaceTimeKey;
import geotrellis.raster.ArrayMultibandTile;
import geotrellis.raster.ArrayTile;
import geotrellis.raster.MultibandTile;
import geotrellis.raster.MutableArrayTile;
import geotrellis.raster.Tile;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.landloom.dataset.patch.PatchCutter;
import org.landloom.dataset.patch.PatchGrid;
import org.landloom.dataset.patch.PlaceBlock;
import org.landloom.grid.Tiles;
import org.landloom.scene.Band;
import org.landloom.scene.CommonCells;
import org.landloom.scene.Scene;
import org.landloom.scene.input.SafeChecksums;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Geometry;
import scala.Tuple2;

/**
 * One task of a layer of scenes.
 *
 * @param grounds of the block's scenes, in the layer's CRS
 * @param places those of the block that become tiles
 */
record SceneBlock(
    PlaceBlock block,
    List<Geometry> grounds,
    List<PatchGrid.Place> places,
    List<String> names,
    long time)
    implements Serializable {
  /** A scene's share of the places, which are cut in order. */
  private record Part(
      List<Band> bands,
      Geometry ground,
      Map<PatchGrid.Place, Integer> positions,
      PatchCutter cutter) {}

  /** Returns the tiles, each cut when it is asked for. The files close with the task. */
  Iterator<Tuple2<SpaceTimeKey, MultibandTile>> tiles(
      Storage storage, int side, CommonCells cells) {
    List<Part> parts = new ArrayList<>();
    TaskContext.get()
        .addTaskCompletionListener(
            (TaskCompletionListener) task -> parts.forEach(part -> part.cutter.close()));
    for (int i = 0; i < grounds.size(); i++) {
      Geometry ground = grounds.get(i);
      Scene scene = block.scenes().get(i);
      List<Band> bands = names.stream().map(scene::band).toList();
      SafeChecksums.verify(storage, scene.with(bands));
      Map<PatchGrid.Place, Integer> positions = new LinkedHashMap<>();
      places.stream()
          .filter(place -> ground.intersects(square(place)))
          .forEach(place -> positions.put(place, positions.size()));
      parts.add(
          new Part(
              bands,
              ground,
              positions,
              new PatchCutter(
                  storage, block.grid(), List.copyOf(positions.keySet()), bands, band -> side)));
    }
    return IteratorUtils.transformedIterator(
        places.iterator(),
        place -> new Tuple2<>(LayerLayout.key(place, time), tile(parts, place, cells)));
  }

  private Geometry square(PatchGrid.Place place) {
    return LayerLayout.inside(block.grid().square(place));
  }

  /**
   * Scenes that hold the whole place come first. A later one is cut only if pixels are still
   * missing.
   */
  private MultibandTile tile(List<Part> parts, PatchGrid.Place place, CommonCells cells) {
    List<Part> over =
        parts.stream()
            .filter(part -> part.positions.containsKey(place))
            .sorted(Comparator.comparing(part -> !part.ground.covers(square(place))))
            .toList();
    List<Tile> result = cut(over.get(0), place, cells);
    for (Part part : over.subList(1, over.size())) {
      if (result.stream()
          .anyMatch(band -> DoubleStream.of(band.toArrayDouble()).anyMatch(Double::isNaN))) {
        List<Tile> later = cut(part, place, cells);
        IntStream.range(0, result.size())
            .forEach(band -> fillGaps(result.get(band).mutable(), later.get(band).toArrayTile()));
      }
    }
    return new ArrayMultibandTile(result.toArray(Tile[]::new));
  }

  private static List<Tile> cut(Part part, PatchGrid.Place place, CommonCells cells) {
    int position = requireNonNull(part.positions.get(place));
    return part.bands.stream()
        .flatMap(
            band ->
                Tiles.bands(part.cutter.cut(band, position)).stream()
                    .map(tile -> cells.convert(tile, band.scaling(), band.noData())))
        .toList();
  }

  private static void fillGaps(MutableArrayTile tile, ArrayTile later) {
    for (int i = 0, size = Tiles.size(tile); i < size; i++) {
      if (Double.isNaN(tile.applyDouble(i))) {
        tile.updateDouble(i, later.applyDouble(i));
      }
    }
  }
}
