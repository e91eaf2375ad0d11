package org.landloom.tiles;

import geotrellis.layer.SpaceTimeKey;
import geotrellis.layer.TileLayerMetadata;
import geotrellis.raster.MultibandTile;
import geotrellis.spark.ContextRDD;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.landloom.grid.Crs;
import org.landloom.scene.sensor.BandNames;
import scala.Tuple2;

/**
 * Loads scenes or an archive as a GeoTrellis tile layer. Immutable.
 *
 * <pre>{@code
 * ContextRDD<SpaceTimeKey, MultibandTile, TileLayerMetadata<SpaceTimeKey>> layer =
 *     TileLayers.scenes(spark, "downloads/").bands("B04", "B08").load();
 * }</pre>
 *
 * <ul>
 *   <li>Tiles are patches, cut as {@code landloom patches} cuts them, with the stored values in a
 *       cell type that has the bands' no-data value. Nothing is masked, and a remainder that fills
 *       no whole patch is dropped.
 *   <li>Bands come in the order asked for, and coarser ones are brought to the finest.
 *   <li>A layer has one layout. Scenes that share a grid keep it. Others go on the grid {@code
 *       utm}, whose corners lie at multiples of the size from easting 0 and from the equator. It is
 *       moved by less than a pixel if that keeps the pixels of all scenes whole.
 *   <li>Each key occurs once: where scenes of one time overlap, the first valid pixel counts. An
 *       undated scene has the time 0.
 *   <li>Pixels are read only by an action on the layer, and none is shuffled.
 * </ul>
 */
public final class TileLayers {
  private final SparkSession spark;
  private final List<String> inputs;
  private final boolean ofArchive;
  private final LayerChoice choice;

  private TileLayers(
      SparkSession spark, List<String> inputs, boolean ofArchive, LayerChoice choice) {
    this.spark = spark;
    this.inputs = inputs;
    this.ofArchive = ofArchive;
    this.choice = choice;
  }

  /** Takes the scenes of any inputs that {@code landloom patches} takes. */
  public static TileLayers scenes(SparkSession spark, String... inputs) {
    if (inputs.length == 0) {
      throw new IllegalArgumentException("scenes needs an input");
    }
    return new TileLayers(spark, List.of(inputs), false, LayerChoice.DEFAULT);
  }

  /** Takes the patches of an archive. Its {@code reference_map} can be asked for as a band. */
  public static TileLayers archive(SparkSession spark, String path) {
    return new TileLayers(spark, List.of(path), true, LayerChoice.DEFAULT);
  }

  /**
   * Returns the ground of any layer's tiles, for {@link org.landloom.label.Labeller}: the columns
   * {@code col}, {@code row}, for space-time keys {@code time}, then {@code epsg}, {@code ulx},
   * {@code uly}, {@code lrx} and {@code lry}. An action on the result computes the layer for its
   * keys.
   *
   * @param layer a {@code ContextRDD} with {@code TileLayerMetadata}, keyed by {@code SpatialKey}
   *     or {@code SpaceTimeKey}
   */
  public static <K, V> Dataset<Row> footprints(SparkSession spark, RDD<Tuple2<K, V>> layer) {
    return TileFootprints.of(spark, layer);
  }

  /**
   * Chooses bands by their own names, such as B04, or by common ones, such as red. By default the
   * spectral ones that all products have. An archive also has its maps: {@code reference_map},
   * {@code <name>_map} and {@code <name>_instances}.
   */
  public TileLayers bands(String... names) {
    List<String> known = Stream.of(names).map(name -> BandNames.asked(name).orElse(name)).toList();
    return with(
        new LayerChoice(
            known,
            choice.size(),
            choice.area(),
            choice.reflectance(),
            choice.crs(),
            choice.tile()));
  }

  /**
   * Sets the side of a tile, which must hold whole pixels of each band. By default 1200, or an
   * archive's own.
   */
  public TileLayers size(int metres) {
    if (metres <= 0) {
      throw new IllegalArgumentException("size must be positive, not " + metres);
    }
    return with(
        new LayerChoice(
            choice.bands(),
            metres,
            choice.area(),
            choice.reflectance(),
            choice.crs(),
            choice.tile()));
  }

  /** Keeps only the tiles that share area with the polygons of a file. */
  public TileLayers area(String path) {
    return with(
        new LayerChoice(
            choice.bands(),
            choice.size(),
            path,
            choice.reflectance(),
            choice.crs(),
            choice.tile()));
  }

  /**
   * Gives value x scale + offset as float32, with NaN for no-data, in place of the stored values.
   */
  public TileLayers reflectance() {
    return with(
        new LayerChoice(
            choice.bands(), choice.size(), choice.area(), true, choice.crs(), choice.tile()));
  }

  /**
   * Brings scenes into a CRS with metres, such as {@code EPSG:3035}; each pixel takes the one under
   * its centre. Scenes in several CRSs, or in degrees, need it.
   */
  public TileLayers crs(String crs) {
    return with(
        new LayerChoice(
            choice.bands(),
            choice.size(),
            choice.area(),
            choice.reflectance(),
            Crs.parse(crs),
            choice.tile()));
  }

  /**
   * Keeps only the products of one tile, such as 33UUU, or the one with this id. An archive of
   * several grids needs it.
   */
  public TileLayers tile(String name) {
    return with(
        new LayerChoice(
            choice.bands(),
            choice.size(),
            choice.area(),
            choice.reflectance(),
            choice.crs(),
            name));
  }

  private TileLayers with(LayerChoice changed) {
    return new TileLayers(spark, inputs, ofArchive, changed);
  }

  /**
   * Reads the metadata, and returns the layer.
   *
   * @throws org.landloom.run.BadInputException if an input cannot be used, lacks a band, or leaves
   *     no tile
   */
  public ContextRDD<SpaceTimeKey, MultibandTile, TileLayerMetadata<SpaceTimeKey>> load() {
    return ofArchive
        ? ArchiveLayer.load(spark, inputs.get(0), choice)
        : SceneLayer.load(spark, inputs, choice);
  }
}
