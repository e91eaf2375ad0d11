package org.landloom.tiles;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.landloom.testing.Fixtures.ULX;
import static org.landloom.testing.Fixtures.ULY;
import static org.landloom.tiles.LayerInputs.box;
import static org.landloom.tiles.LayerInputs.landsat;
import static org.landloom.tiles.LayerInputs.tiff;
import static org.landloom.tiles.LayerInputs.tile;
import static org.landloom.tiles.LayerInputs.values;

import geotrellis.layer.SpaceTimeKey;
import geotrellis.layer.TileLayerMetadata;
import geotrellis.raster.MultibandTile;
import geotrellis.spark.ContextRDD;
import geotrellis.vector.Extent;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.JavaSerializer;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.serializer.Serializer;
import org.apache.spark.serializer.SerializerInstance;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.label.Labeller;
import org.landloom.label.PolygonLayer;
import org.landloom.run.BadInputException;
import org.landloom.run.Parcel;
import org.landloom.testing.Bands;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Rasters;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;
import scala.reflect.ClassTag;

/** Layers of generated scenes. Tiles have 120 m, so that a product has 3 x 3 and a remainder. */
class TileLayersTest {
  @TempDir static Path common;
  private static Path product;

  private final SparkSession spark = TestSpark.session();

  @TempDir Path folder;

  @BeforeAll
  static void writeProduct() {
    product = LayerInputs.product(common, 1);
  }

  private TileLayers scenes(Path... inputs) {
    return TileLayers.scenes(spark, Stream.of(inputs).map(Path::toString).toArray(String[]::new))
        .size(120);
  }

  private static void assertRefused(TileLayers choice, String... parts) {
    assertThatThrownBy(choice::load)
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(parts);
  }

  @Test
  void bandsComeInTheOrderAskedFor() {
    LoadedLayer layer = LoadedLayer.of(scenes(product).bands("nir", "b4", "B08"));
    assertThat(layer.tiles()).hasSize(9);
    assertThat(layer.extent()).isEqualTo(box(0, 0, 360, 360));
    assertThat(layer.rdd().metadata().crs().epsgCode().get()).isEqualTo(32_633);
    layer.assertHolds(0, values(Bands.B08));
    layer.assertHolds(1, values(Bands.B04));
    layer.assertHolds(2, values(Bands.B08));
  }

  @Test
  void spectralBandsAreTheDefaultAndComeAtTheFinestResolution() {
    LoadedLayer layer = LoadedLayer.of(scenes(product));
    assertThat(layer.side()).isEqualTo(12);
    assertThat(layer.pixel(0, 0)).hasSize(12);
    layer.assertHolds(0, values(Bands.B01));
    layer.assertHolds(10, values(Bands.B11));
    assertThat(LoadedLayer.of(scenes(product).bands("B01", "B11")).side()).isEqualTo(6);
  }

  @Test
  void sceneClassesShareTheTypeOfABand() {
    Path gap =
        Fixtures.write(
            Fixtures.product("L2A", 1, Fixtures.EPSG, ULX, ULY, 120),
            folder,
            List.of(Bands.B04, Bands.SCL),
            (band, column, row) -> column == 0 ? 0 : band.equals(Bands.SCL) ? 9 : 40_000);
    LoadedLayer layer = LoadedLayer.of(scenes(gap).bands("B04", "SCL"));
    assertThat(layer.cellType()).isEqualTo("uint16");
    assertThat(layer.pixel(0, 0)).containsExactly(NaN, NaN);
    assertThat(layer.pixel(2, 0)).containsExactly(40_000.0, 9.0);
    assertThat(LoadedLayer.of(scenes(gap).bands("SCL")).cellType()).isEqualTo("uint8");
    assertThat(LoadedLayer.of(scenes(gap).bands("B04", "SCL").reflectance()).pixel(0, 0))
        .containsExactly(NaN, NaN);
  }

  @Test
  void bandsWithDifferentNoDataBecomeInt32() {
    Extent ground = box(0, 0, 120, 120);
    // Each band holds the other's no-data value as a valid one.
    tiff(
        folder.resolve(landsat(folder, 1) + "SR_B4.TIF"),
        "uint16",
        ground,
        (x, y) -> x < ULX + 30 ? 0 : 1);
    tiff(
        folder.resolve(landsat(folder, 1) + "QA_PIXEL.TIF"),
        "uint16ud1",
        ground,
        (x, y) -> x < ULX + 30 ? 1 : x < ULX + 60 ? 0 : 54_596);
    LoadedLayer layer = LoadedLayer.of(scenes(folder).bands("red", "QA_PIXEL"));
    assertThat(layer.cellType()).isEqualTo("int32");
    assertThat(layer.pixel(0, 0)).containsExactly(NaN, NaN);
    assertThat(layer.pixel(1, 0)).containsExactly(1.0, 0.0);
    assertThat(layer.pixel(2, 0)).containsExactly(1.0, 54_596.0);
  }

  @ParameterizedTest
  @CsvSource({
    "float32, float32, float32",
    "float32ud-9999, float32ud-9999, float32ud-9999.0",
    "float32ud-9999, uint16, float32",
    "float64, float32, float64",
    "int16ud-9999, int16ud-9999, int16ud-9999",
    "int16ud-9999, uint16, int32"
  })
  void cellTypeHoldsBothBandsAndTheirGaps(String red, String nir, String expected) {
    DoubleBinaryOperator value = (x, y) -> x < ULX + 30 ? NaN : 700;
    tiff(folder.resolve("field_red.tif"), red, box(0, 0, 120, 120), value);
    tiff(folder.resolve("field_nir.tif"), nir, box(0, 0, 120, 120), value);
    LoadedLayer layer = LoadedLayer.of(scenes(folder).bands("red", "nir"));
    assertThat(layer.cellType()).isEqualTo(expected);
    layer.assertHolds(0, value);
    layer.assertHolds(1, value);
  }

  @Test
  void reflectanceHasTheProductsOffset() {
    LoadedLayer layer = LoadedLayer.of(scenes(product).bands("B04", "SCL").reflectance());
    assertThat(layer.cellType()).isEqualTo("float32");
    // The stored value is 12004.
    assertThat(layer.pixel(0, 0).get(0)).isCloseTo(1.1004, within(1e-6));
    assertThat(layer.pixel(0, 0).get(1)).isEqualTo(4);
  }

  @Test
  void sizeMustHoldWholePixelsAndFit() {
    LoadedLayer layer = LoadedLayer.of(scenes(product).bands("B04").size(210));
    assertThat(layer.tiles()).hasSize(4);
    layer.assertHolds(0, values(Bands.B04));
    assertRefused(scenes(product).size(210), "multiple of 60");
    assertRefused(TileLayers.scenes(spark, product.toString()), "no whole tile of 1200 m");
  }

  @Test
  void areaKeepsTheTilesThatItSharesAreaWith() {
    Path area =
        Fixtures.geoJson(
            folder.resolve("area.geojson"), Fixtures.EPSG, Fixtures.box("", 120, 130, 250, 240));
    LoadedLayer layer = LoadedLayer.of(scenes(product).bands("B04").area(area.toString()));
    assertThat(layer.extent()).isEqualTo(box(120, 120, 360, 240));
    layer.assertHolds(0, values(Bands.B04));
  }

  @Test
  void absentBandAndTileAreRefused() {
    assertRefused(scenes(product).bands("B10"), "B10");
    assertRefused(scenes(product).tile("29UNU"), "29UNU");
  }

  @Test
  void eachDateHasItsKeys() {
    LoadedLayer layer =
        LoadedLayer.of(scenes(product, LayerInputs.product(folder, 6)).bands("B04"));
    assertThat(layer.tiles()).hasSize(18);
    assertThat(
            layer.tiles().keySet().stream()
                .map(key -> Instant.ofEpochMilli(key.instant()).toString()))
        .containsOnly("2024-06-01T10:15:00Z", "2024-06-06T10:15:00Z");
    assertThat(layer.extent()).isEqualTo(box(0, 0, 360, 360));
  }

  @Test
  void undatedSceneHasTheTimeZero() {
    Path stack =
        Rasters.stack(
            folder.resolve("field.tif"),
            Rasters.utm(2, 2),
            List.of("red", "nir"),
            (band, column, row) -> band + 0.25);
    LoadedLayer layer = LoadedLayer.of(scenes(stack).size(200).bands("nir", "red"));
    assertThat(layer.tiles()).containsOnlyKeys(new SpaceTimeKey(0, 0, 0));
    assertThat(layer.pixel(1, 1)).containsExactly(1.25, 0.25);
  }

  /** In the south the equator has the northing 10,000,000, which is no multiple of 120. */
  @ParameterizedTest
  @CsvSource({"32633, 5800020, 5799960", "32733, 6099940, 6099880"})
  void neighboursGoOnTheGridUtm(int epsg, int uly, int top) {
    tile(folder, "33UUU", epsg, 400_020, uly, LayerInputs::ofGround);
    tile(folder, "33UVU", epsg, 400_380, uly, LayerInputs::ofGround);
    tile(folder, "33UWU", epsg, 400_680, uly, LayerInputs::ofGround);
    LoadedLayer layer = LoadedLayer.of(scenes(folder).bands("B04"));
    assertThat(layer.extent()).isEqualTo(new Extent(400_080, top - 360, 401_040, top));
    assertThat(layer.tiles()).hasSize(24);
    layer.assertHolds(0, LayerInputs::ofGround);
    assertThat(LoadedLayer.of(scenes(folder).bands("B04").tile("33UVU")).extent())
        .isEqualTo(new Extent(400_380, uly - 360, 400_740, uly));
  }

  @Test
  void neighbourFillsGapsAndChangesNothingElse() {
    tile(folder, "33UUU", 32_633, ULX, ULY, (x, y) -> x > ULX + 350 ? 0 : 1);
    tile(folder, "33UVU", 32_633, ULX + 300, ULY, (x, y) -> 2);
    LoadedLayer.of(scenes(folder).bands("B04")).assertHolds(0, (x, y) -> x > ULX + 350 ? 2 : 1);
  }

  /** Landsat's corners move from date to date, and lie half a pixel off the multiples of 30 m. */
  @Test
  void landsatDatesKeepTheirPixels() {
    tiff(
        folder.resolve(landsat(folder, 1) + "SR_B4.TIF"),
        "uint16",
        box(15, 15, 375, 375),
        LayerInputs::ofGround);
    tiff(
        folder.resolve(landsat(folder, 9) + "SR_B4.TIF"),
        "uint16",
        box(45, 105, 405, 465),
        LayerInputs::ofGround);
    LoadedLayer layer = LoadedLayer.of(scenes(folder));
    assertThat(layer.extent().xmin()).isEqualTo(400_095);
    layer.assertHolds(0, LayerInputs::ofGround);
  }

  @Test
  void undatedScenesOfOnePlaceAreRefused() {
    tiff(folder.resolve("spring/red.tif"), "uint16", box(0, 0, 120, 120), (x, y) -> 1);
    tiff(folder.resolve("summer/red.tif"), "uint16", box(0, 0, 120, 120), (x, y) -> 2);
    assertRefused(scenes(folder), "the same time");
  }

  @Test
  void severalCrssNeedTheOptionCrs() {
    tile(folder, "32UQD", 32_632, 704_400, 5_765_400, LayerInputs::ofGround);
    tile(folder, "33UUT", 32_633, 294_000, 5_765_400, LayerInputs::ofGround);
    assertRefused(scenes(folder).bands("B04"), "EPSG:32632", "EPSG:32633", "option crs");
    assertRefused(scenes(folder).bands("B04").crs("EPSG:4326"), "metres");
  }

  @Test
  void loadDecodesNoPixel() {
    Path own = LayerInputs.product(folder, 1);
    Texts.tree(own).values().stream()
        .filter(file -> file.toString().endsWith(".jp2"))
        .forEach(file -> Texts.cutOff(file, 0.6));
    ContextRDD<SpaceTimeKey, MultibandTile, TileLayerMetadata<SpaceTimeKey>> layer =
        scenes(own).bands("B04").reflectance().load();
    assertThatThrownBy(layer::count).hasMessageContaining("B04_10m.jp2");
  }

  @Test
  void nothingIsShuffled() {
    assertThat(scenes(product).load().toDebugString())
        .contains("ParallelCollectionRDD")
        .doesNotContain("+-");
  }

  @Test
  void tilesAndTasksSurviveBothSerializers() {
    LoadedLayer layer = LoadedLayer.of(scenes(product));
    SparkConf settings = new SparkConf();
    ClassTag<Object> any = ClassTag.apply(Object.class);
    for (Serializer kind : List.of(new JavaSerializer(settings), new KryoSerializer(settings))) {
      SerializerInstance serializer = kind.newInstance();
      for (MultibandTile tile : layer.tiles().values()) {
        assertThat(serializer.deserialize(serializer.serialize(tile, any), any)).isEqualTo(tile);
      }
    }
    // Spark sends tasks and closures with Java's serializer, whatever the session's.
    assertThat(new Parcel<>(layer.rdd().metadata()).open()).isEqualTo(layer.rdd().metadata());
  }

  @Test
  void footprintsAreLabelled() {
    Path soil =
        Fixtures.geoJson(
            folder.resolve("soil.geojson"),
            Fixtures.EPSG,
            Fixtures.box("'kind':'clay'", -50, 120, 150, 240));
    List<Row> clay =
        Labeller.with(PolygonLayer.file("soil", soil.toString()).field("kind"))
            .label(TileLayers.footprints(spark, scenes(product).bands("B04").load()))
            .selectExpr("col", "row", "soil_shares.clay")
            .where("clay > 0")
            .collectAsList();
    assertThat(clay).containsExactly(RowFactory.create(0, 1, 1.0), RowFactory.create(1, 1, 0.25));
  }
}
