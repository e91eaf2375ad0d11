package org.landloom.dataset.patch;

import geotrellis.raster.Tile;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.landloom.dataset.archive.BandImage;
import org.landloom.dataset.archive.DropReason;
import org.landloom.dataset.archive.Recipe;
import org.landloom.dataset.archive.Screening;
import org.landloom.grid.Grid;
import org.landloom.label.geometry.Cover;
import org.landloom.label.geometry.Coverage;
import org.landloom.label.geometry.Footprint;
import org.landloom.label.legend.LabelLayer;
import org.landloom.scene.sensor.Scaling;
import org.locationtech.jts.geom.Envelope;

/** Labels the places of one block, says which of them to drop, and draws their class maps. */
final class PlaceLabels {
  /** Percentages are typed as decimals, and shares are rounded. */
  private static final double SLACK = 1e-9;

  private final List<LabelLayer> layers;
  private final List<String> names;
  private final List<Integer> own;
  private final Recipe recipe;
  private final PatchGrid grid;
  private final Cover cover;

  /** Takes the layers in the order of the cover's. */
  PlaceLabels(List<LabelLayer> layers, Recipe recipe, PatchGrid grid, Cover cover) {
    this.layers = layers;
    this.names = layers.stream().map(LabelLayer::name).toList();
    this.own =
        IntStream.range(0, layers.size()).filter(i -> layers.get(i).isOwn()).boxed().toList();
    this.recipe = recipe;
    this.grid = grid;
    this.cover = cover;
  }

  List<Coverage> measure(PatchGrid.Place place) {
    return cover.measure(footprint(place), layers.size());
  }

  private Footprint footprint(PatchGrid.Place place) {
    return Footprint.of(grid.crs(), grid.square(place));
  }

  /** Returns why a place is not wanted, if it is not. */
  Optional<DropReason> flaw(PatchGrid.Place place, List<Coverage> coverages) {
    int area = names.indexOf(LabelLayer.AREA.name());
    int landCover = names.indexOf(LabelLayer.CORINE.name());
    Screening screening = recipe.screeningOrNone();
    if (area >= 0 && coverages.get(area).ids().isEmpty()) {
      return Optional.of(DropReason.OUTSIDE_AREA);
    } else if (landCover >= 0 && coverages.get(landCover).ids().isEmpty()) {
      return Optional.of(DropReason.NO_LAND_COVER);
    } else if (landCover >= 0
        && coverages.get(landCover).total() < recipe.minLandCover() / 100 - SLACK) {
      return Optional.of(DropReason.LITTLE_LAND_COVER);
    } else if (own.isEmpty()) {
      return Optional.empty();
    } else if (own.stream().allMatch(layer -> coverages.get(layer).ids().isEmpty())) {
      return screening.keeps(grid.crs(), grid.square(place), recipe.split().seed())
          ? Optional.empty()
          : Optional.of(DropReason.UNLABELLED);
    }
    double least = screening.minLabelled() / 100 - SLACK;
    return least < 0
            || own.stream()
                .anyMatch(
                    layer ->
                        coverages.get(layer).total() >= least
                            && cover.covered(footprint(place), layer, coverages.get(layer))
                                >= least)
        ? Optional.empty()
        : Optional.of(DropReason.LITTLE_LABELLED);
  }

  /** Returns the anchors of the polygons that reach into a place from outside it, as x, y pairs. */
  List<Double> anchors(PatchGrid.Place place, List<Coverage> coverages) {
    Envelope square = grid.square(place);
    return own.stream()
        .filter(layer -> layers.get(layer).hasInstances())
        .flatMap(layer -> cover.anchors(layer, square, coverages.get(layer).ids()).stream())
        .filter(anchor -> !square.contains(anchor))
        .flatMap(anchor -> Stream.of(anchor.x, anchor.y))
        .toList();
  }

  /**
   * Returns the class and instance maps by column.
   *
   * @param finest how many pixels a side the finest band has
   */
  Map<String, BandImage> maps(PatchGrid.Place place, List<Coverage> coverages, int finest) {
    Map<String, BandImage> maps = new HashMap<>();
    for (int layer = 0; layer < layers.size(); layer++) {
      LabelLayer.ClassMap map = layers.get(layer).map();
      if (map != null) {
        Grid pixels =
            Grid.over(grid.square(place), map.metres() > 0 ? grid.cells(map.metres()) : finest);
        maps.put(
            map.column(),
            image(
                cover.map(layer, pixels, map.classes()::valueOf, map.uncovered()),
                pixels,
                map.uncovered()));
        if (map.instances() != null) {
          maps.put(
              map.instances(),
              image(cover.instances(layer, pixels, coverages.get(layer).ids()), pixels, 0));
        }
      }
    }
    return maps;
  }

  private BandImage image(Tile map, Grid pixels, int noData) {
    return new BandImage(
        List.of(map), grid.crs().epsg().orElseThrow(), pixels, Scaling.NONE, noData);
  }
}
