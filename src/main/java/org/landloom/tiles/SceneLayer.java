package org.landloom.tiles;

import static java.util.Objects.requireNonNullElse;

import geotrellis.layer.SpaceTimeKey;
import geotrellis.layer.TileLayerMetadata;
import geotrellis.raster.MultibandTile;
import geotrellis.spark.ContextRDD;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.landloom.dataset.patch.PatchGrid;
import org.landloom.dataset.patch.PlaceBlock;
import org.landloom.format.polygons.Wkb;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.Outline;
import org.landloom.grid.Window;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Parcel;
import org.landloom.run.TaskResults;
import org.landloom.scene.Band;
import org.landloom.scene.CommonCells;
import org.landloom.scene.Scene;
import org.landloom.scene.input.ScaleCheck;
import org.landloom.scene.input.SceneFinder;
import org.landloom.scene.input.SceneOptions;
import org.landloom.scene.input.ValueOverride;
import org.landloom.scene.sensor.Scaling;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Plans a tile layer of scenes: its layout, and a block of places for each task. */
final class SceneLayer {
  private static final int DEFAULT_SIZE = 1200;
  private static final int INPUTS_PER_TASK = 8;
  private static final double SOUTHERN_EQUATOR = 10_000_000;

  private SceneLayer() {}

  static ContextRDD<SpaceTimeKey, MultibandTile, TileLayerMetadata<SpaceTimeKey>> load(
      SparkSession spark, List<String> inputs, LayerChoice choice) {
    Storage storage = Storage.of(spark);
    List<Scene> scenes = read(spark, storage, inputs, choice);
    List<String> names =
        choice.bands().isEmpty()
            ? scenes.get(0).bands().stream()
                .filter(band -> band.type().isSpectral())
                .map(Band::name)
                .filter(name -> scenes.stream().allMatch(scene -> scene.has(List.of(name))))
                .toList()
            : choice.bands();
    if (names.isEmpty()) {
      throw new BadInputException(
          "The scenes of %s have no spectral band in common. Load fewer of them."
              .formatted(String.join(", ", inputs)));
    }
    List<Band> bands = scenes.stream().flatMap(scene -> names.stream().map(scene::band)).toList();
    int size = choice.size() == 0 ? DEFAULT_SIZE : choice.size();
    PatchGrid.checkLength(
        "size", size, bands.stream().map(Band::type).toList(), scenes.get(0).shown());
    PatchGrid grid = grid(scenes, names, crs(bands, choice), size);
    LayerLayout layout =
        new LayerLayout(
            grid, grid.cells(bands.stream().mapToDouble(Band::metres).min().orElseThrow()));
    CommonCells cells =
        CommonCells.of(
            bands.stream()
                .map(band -> new CommonCells.Stored(band.source().type(), band.noData()))
                .toList(),
            choice.reflectance());
    boolean joins = bands.stream().allMatch(band -> band.source().type().holds(band.noData()));
    Optional<PreparedGeometry> area =
        choice.areaIn(storage, grid.crs()).map(PreparedGeometryFactory::prepare);
    List<SceneBlock> blocks = new ArrayList<>();
    scenes.stream()
        .collect(Collectors.groupingBy(SceneLayer::time, TreeMap::new, Collectors.toList()))
        .forEach(
            (time, own) ->
                blocks.addAll(blocks(grid, checked(own, names), names, time, area, joins)));
    if (blocks.isEmpty()) {
      throw new BadInputException(
          "%s has no whole tile of %s m%s"
              .formatted(
                  String.join(", ", inputs),
                  size,
                  area.isPresent()
                      ? " in " + choice.area() + ". Check the area, or choose a smaller size."
                      : ". Choose a smaller size."));
    }
    return layout.layer(
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(blocks.stream().map(Parcel::new).toList(), blocks.size())
            .flatMap(block -> block.open().tiles(storage, layout.cells(), cells)),
        cells.cellType(),
        blocks.stream()
            .flatMap(block -> block.places().stream())
            .map(PatchGrid.Place::window)
            .reduce(Window::union)
            .orElseThrow(),
        blocks.stream().map(SceneBlock::time).toList());
  }

  private static List<Scene> read(
      SparkSession spark, Storage storage, List<String> inputs, LayerChoice choice) {
    SceneOptions options =
        SceneOptions.selecting(
            choice.bands().stream().distinct().toList(),
            Scaling.TEN_THOUSANDTHS,
            ValueOverride.NONE);
    Logger log = LoggerFactory.getLogger(TileLayers.class);
    List<Scene> scenes = new ArrayList<>();
    TaskResults.map(
        spark,
        new SceneFinder(storage).find(inputs, new Journal(line -> log.warn("{}", line))),
        INPUTS_PER_TASK,
        input -> input.read(storage, options),
        scenes::addAll);
    scenes.removeIf(scene -> !choice.takes(scene.id(), scene.acquisition().tile()));
    if (scenes.isEmpty()) {
      throw new BadInputException(
          String.join(", ", inputs)
              + " has no scene of the tile "
              + choice.tile()
              + ". Check its name.");
    }
    scenes.sort(Comparator.comparing(Scene::id).thenComparing(Scene::location));
    if (choice.reflectance()) {
      scenes.forEach(
          scene ->
              ScaleCheck.ofOffset(scene, scene.bands().get(0), ValueOverride.NONE, Double.NaN)
                  .ifPresent(log::warn));
    }
    return scenes;
  }

  private static long time(Scene scene) {
    return requireNonNullElse(scene.acquisition().sensingTime(), Instant.EPOCH).toEpochMilli();
  }

  private static Crs crs(List<Band> bands, LayerChoice choice) {
    List<Crs> own = bands.stream().map(band -> band.frame().crs()).distinct().toList();
    Crs crs = requireNonNullElse(choice.crs(), own.get(0));
    if (choice.crs() == null && own.size() > 1) {
      throw new BadInputException(
          "The scenes are in %s, and a layer has one CRS. Choose it with the option crs."
              .formatted(StringUtils.join(own, " and ")));
    } else if (crs.isGeographic() || crs.metresPerUnit() != 1) {
      throw new BadInputException(
          "Tiles are squares in metres, which "
              + crs
              + " does not have. Choose another with the option crs.");
    }
    return crs;
  }

  private static PatchGrid grid(List<Scene> scenes, List<String> names, Crs crs, int size) {
    List<Frame> frames = scenes.stream().map(scene -> scene.frame(names)).distinct().toList();
    Grid first = frames.get(0).grid();
    Envelope ground = new Envelope();
    frames.forEach(frame -> ground.expandToInclude(frame.boundsIn(crs)));
    if (ground.isNull()) {
      throw new BadInputException(
          "The scenes lie outside " + crs + ". Choose another with the option crs.");
    }
    if (areAligned(frames, crs, size)) {
      return LayerLayout.around(crs, ground, first.ulx(), first.uly(), size);
    }
    double x = 0;
    double y = crs.epsg().orElse(0) / 100 == 327 ? SOUTHERN_EQUATOR : 0;
    double pixel = first.cellWidth();
    if (areAligned(frames, crs, pixel)) {
      // Landsat's pixels lie half a pixel off the grid utm, where each would be a mean of four.
      x += pastMultiple(first.ulx() - x, pixel);
      y += pastMultiple(first.uly() - y, pixel);
    }
    return LayerLayout.around(crs, ground, x, y, size);
  }

  /** Tells whether all are in a CRS, with corners that lie whole steps apart. */
  private static boolean areAligned(List<Frame> frames, Crs crs, double step) {
    Grid first = frames.get(0).grid();
    return frames.stream()
        .allMatch(
            frame ->
                frame.crs().equals(crs)
                    && LayerLayout.isAligned(frame.grid().ulx(), first.ulx(), step)
                    && LayerLayout.isAligned(frame.grid().uly(), first.uly(), step));
  }

  private static double pastMultiple(double length, double step) {
    return length - step * Math.floor((length + LayerLayout.SLACK) / step);
  }

  /** Scenes of one time become one image, which only the parts of one acquisition may. */
  private static List<Scene> checked(List<Scene> scenes, List<String> names) {
    Scene first = scenes.get(0);
    for (Scene other : scenes.subList(1, scenes.size())) {
      boolean alike =
          Objects.equals(first.acquisition().level(), other.acquisition().level())
              && names.stream()
                  .allMatch(name -> first.band(name).scaling().equals(other.band(name).scaling()));
      if (!alike || (other.date().isEmpty() && other.frame(names).equals(first.frame(names)))) {
        throw new BadInputException(
            "%s and %s have the same time, and are not parts of one image. Load one of them, or put the dates in their names."
                .formatted(first.shown(), other.shown()));
      }
    }
    return scenes;
  }

  /**
   * Returns the blocks of one time.
   *
   * @param joins whether a tile may be put together from several scenes, which needs a no-data
   *     value
   */
  private static List<SceneBlock> blocks(
      PatchGrid grid,
      List<Scene> scenes,
      List<String> names,
      long time,
      Optional<PreparedGeometry> area,
      boolean joins) {
    Map<Scene, Geometry> grounds = new LinkedHashMap<>();
    scenes.forEach(scene -> grounds.put(scene, ground(scene, names, grid.crs())));
    List<PreparedGeometry> covers =
        (joins
                ? Stream.of(Wkb.GEOMETRY.buildGeometry(grounds.values()).union())
                : grounds.values().stream())
            .map(PreparedGeometryFactory::prepare)
            .toList();
    List<SceneBlock> blocks = new ArrayList<>();
    for (PlaceBlock block : PlaceBlock.over(grid, grounds)) {
      List<PatchGrid.Place> places =
          block.places().stream()
              .filter(
                  place -> {
                    Geometry square = LayerLayout.inside(grid.square(place));
                    return covers.stream().anyMatch(cover -> cover.covers(square))
                        && area.map(own -> own.intersects(square)).orElse(true);
                  })
              .toList();
      if (!places.isEmpty()) {
        blocks.add(
            new SceneBlock(
                block, block.scenes().stream().map(grounds::get).toList(), places, names, time));
      }
    }
    return blocks;
  }

  /** Returns the ground that all of some bands have. */
  private static Geometry ground(Scene scene, List<String> names, Crs crs) {
    return names.stream()
        .map(name -> scene.band(name).frame())
        .distinct()
        .map(frame -> outline(scene, frame, crs))
        .reduce(Geometry::intersection)
        .orElseThrow();
  }

  /** An outline that leaves the globe, as some of MODIS's do, winds over itself without end. */
  private static Geometry outline(Scene scene, Frame frame, Crs crs) {
    Geometry outline =
        Outline.convert(Wkb.GEOMETRY.toGeometry(frame.grid().bounds()), frame.crs(), crs);
    if (!outline.isValid()) {
      throw new BadInputException(
          "%s reaches beyond what %s can hold. Choose another with the option crs, or crop the scene."
              .formatted(scene.shown(), crs));
    }
    return outline;
  }
}
