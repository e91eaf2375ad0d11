package org.landloom.tiles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import geotrellis.layer.LayoutDefinition;
import geotrellis.layer.SpatialKey;
import geotrellis.proj4.CRS;
import geotrellis.raster.BitCellType$;
import geotrellis.raster.DefaultTarget$;
import geotrellis.raster.DoubleConstantNoDataCellType$;
import geotrellis.raster.GridBounds;
import geotrellis.raster.MultibandTile;
import geotrellis.raster.Raster;
import geotrellis.raster.RasterExtent;
import geotrellis.raster.RasterSource;
import geotrellis.raster.Tile;
import geotrellis.raster.TileLayout;
import geotrellis.raster.UShortCellType$;
import geotrellis.raster.UShortUserDefinedNoDataCellType;
import geotrellis.raster.io.geotiff.Base$;
import geotrellis.raster.io.geotiff.OverviewStrategy;
import geotrellis.raster.resample.Average$;
import geotrellis.raster.resample.Bilinear$;
import geotrellis.raster.resample.NearestNeighbor$;
import geotrellis.raster.resample.ResampleMethod;
import geotrellis.spark.RasterSourceRDD;
import geotrellis.vector.Extent;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.format.RasterFile;
import org.landloom.format.jpeg2000.Jpeg2000File;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.Window;
import org.landloom.run.BadInputException;
import org.landloom.run.Parcel;
import org.landloom.storage.ByteSource;
import org.landloom.testing.Gdal;
import org.landloom.testing.Shared;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;
import scala.Tuple2;
import scala.collection.JavaConverters;
import scala.collection.Seq;

class RasterSourcesTest {
  private static final Extent EXTENT = new Extent(400_000, 5_799_100, 411_000, 5_800_000);
  private static final ResampleMethod NEAREST = NearestNeighbor$.MODULE$;
  private static final OverviewStrategy BASE = Base$.MODULE$;

  @TempDir static Path folder;

  /** The files have two bands of 1100 x 90 pixels, which is wider than one part of a warp. */
  private static int value(int band, int column, int row) {
    return 1 + 4 * column + 200 * row + 5000 * band;
  }

  @BeforeAll
  static void writeFiles() {
    Gdal.python(
        """
        import os
        os.chdir(sys.argv[1])
        gdal.SetConfigOption('GDAL_PAM_ENABLED', 'NO')
        band, row, column = np.indices((2, 90, 1100))
        image = gdal.GetDriverByName('MEM').Create('', 1100, 90, 2, gdal.GDT_UInt16)
        image.WriteArray(1 + 4 * column + 200 * row + 5000 * band)
        lossless = ['REVERSIBLE=YES', 'QUALITY=100', 'BLOCKXSIZE=64', 'BLOCKYSIZE=64']
        gdal.Translate('nowhere.jp2', image, creationOptions=lossless)
        image.SetProjection('EPSG:32633')
        image.SetGeoTransform([400000, 10, 0, 5800000, 0, -10])
        gdal.Translate('a.jp2', image, creationOptions=lossless)
        gdal.Translate('15-bit.tif', image, creationOptions=['NBITS=15'])
        gdal.Translate('zstd.tif', image, noData=5,
                       creationOptions=['COMPRESS=ZSTD', 'TILED=YES', 'BLOCKXSIZE=64', 'BLOCKYSIZE=64'])
        for method in ['near', 'bilinear']:
            gdal.Warp(method + '.tif', 'zstd.tif', dstSRS='EPSG:4326', resampleAlg=method,
                      outputBounds=[13.5, 52.33, 13.72, 52.35], width=2200, height=300,
                      errorThreshold=0, warpOptions=['XSCALE=1', 'YSCALE=1'])
        """,
        folder);
    Texts.write(
        folder.resolve("a.zip"),
        Texts.zip(Map.of("a.jp2", Texts.bytes(folder.resolve("a.jp2"))), ZipEntry.DEFLATED));
  }

  private static RasterSource open(String name) {
    return RasterSources.open(folder.resolve(name).toString());
  }

  private static Seq<Object> bands(Object... numbers) {
    return JavaConverters.asScalaBuffer(List.of(numbers));
  }

  private static Tile all(RasterSource source) {
    return source.read(bands(0)).get().tile().band(0);
  }

  private static void assertHolds(Tile tile, int band, Window window) {
    assertThat(tile.toArray())
        .isEqualTo(
            IntStream.range(0, window.size())
                .map(
                    i ->
                        value(
                            band,
                            window.column() + i % window.width(),
                            window.row() + i / window.width()))
                .toArray());
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.jp2", "15-bit.tif", "zstd.tif", "a.zip!/a.jp2"})
  void windowsHaveTheFilesPixelsInTheirPlace(String name) {
    RasterSource source = new Parcel<>(open(name)).open();
    assertThat(source.crs().epsgCode().get()).isEqualTo(32_633);
    assertThat(source.extent()).isEqualTo(EXTENT);
    assertThat(List.of(source.cols(), source.rows())).containsExactly(1100L, 90L);
    Raster<MultibandTile> corner =
        source.read(new Extent(410_005, 5_700_000, 500_000, 5_799_500), bands(1, 0)).get();
    assertThat(corner.extent()).isEqualTo(new Extent(410_000, 5_799_100, 411_000, 5_799_500));
    assertHolds(corner.tile().band(0), 1, new Window(1000, 50, 100, 40));
    assertHolds(corner.tile().band(1), 0, new Window(1000, 50, 100, 40));
    assertThat(source.read(GridBounds.apply(1100L, 0L, 1200L, 5L)).isEmpty()).isTrue();
    assertThatThrownBy(() -> source.read(bands(2))).isInstanceOf(IndexOutOfBoundsException.class);
  }

  @Test
  void cellTypeHasTheFilesNoData() {
    RasterSource source = open("zstd.tif");
    assertThat(source.cellType()).isEqualTo(new UShortUserDefinedNoDataCellType((short) 5));
    assertThat(all(source).cellType()).isEqualTo(source.cellType());
    assertThat(all(source).get(1, 0)).isEqualTo(Integer.MIN_VALUE);
    assertThat(open("a.jp2").cellType().name()).isEqualTo("uint16raw");
  }

  @Test
  void geoTrellisFindsTheProviderAndReadsEsasFileAsGdalDoes() {
    Path file =
        Texts.tree(Shared.file("data/ireland")).values().stream()
            .filter(path -> path.toString().endsWith("B04_60m.jp2"))
            .findFirst()
            .orElseThrow();
    Raster<MultibandTile> window =
        RasterSource.apply(file.toString()).read(GridBounds.apply(900L, 1000L, 1199L, 1099L)).get();
    assertThat(window.extent()).isEqualTo(new Extent(553_980, 5_834_040, 571_980, 5_840_040));
    String expected =
        Gdal.python(
            "print(gdal.Open(sys.argv[1]).ReadAsArray(900, 1000, 300, 100).ravel().tolist())",
            file);
    assertThat(window.cellType()).hasToString("uint16");
    assertThat(
            Arrays.toString(
                window.tile().band(0).toArrayTile().interpretAs(UShortCellType$.MODULE$).toArray()))
        .isEqualTo(expected);
  }

  /** Notes what is done to a file. */
  private record Watched(RasterFile file, List<Object> events) implements RasterFile {
    @Override
    public Layout layout() {
      return file.layout();
    }

    @Override
    public List<Tile> read(Window window) {
      events.add(window);
      return file.read(window);
    }

    @Override
    public RasterFile reduced(int columns) {
      return this;
    }

    @Override
    public void close() {
      events.add("closed");
    }
  }

  @Test
  void readDecodesOnlyItsBlocksAndClosesTheFile() {
    byte[] bytes = Texts.bytes(folder.resolve("nowhere.jp2"));
    List<Object> events = new ArrayList<>();
    BandRasterSource.Opener opener =
        () -> new Watched(new Jpeg2000File(ByteSource.of("B08", bytes)), events);
    Frame frame = new Frame(new Grid(0, 0, 10, 10, 1100, 90), Crs.epsg(32_633));
    RasterSource source = new BandRasterSource("B08", opener, frame, List.of(1), 0);
    MultibandTile tile = source.read(GridBounds.apply(60L, 2L, 69L, 4L)).get().tile();
    assertHolds(tile.band(0), 1, new Window(60, 2, 10, 3));
    assertThat(events)
        .containsExactly("closed", new Window(60, 2, 4, 3), new Window(64, 2, 6, 3), "closed");
    Frame smaller = new Frame(frame.grid().withSize(550, 45), frame.crs());
    assertThatThrownBy(() -> new BandRasterSource("B08", opener, smaller, List.of(0), 0))
        .hasMessageContaining("B08 has 1100 x 90 pixels");
    assertThatThrownBy(() -> new BandRasterSource("B08", opener, frame, List.of(2), 0))
        .hasMessageContaining("B08 has no band 3");
  }

  /** The values are a plane, which averaging and interpolation keep. */
  @Test
  void resamplingHasNoSeams() {
    RasterSource source = open("a.jp2");
    Tile coarse = all(source.resample(550, 45, Average$.MODULE$, BASE));
    assertThat(coarse.toArray())
        .isEqualTo(
            IntStream.range(0, 550 * 45)
                .map(i -> value(0, i % 550 * 2, i / 550 * 2) + 102)
                .toArray());
    Tile fine =
        source
            .resample(2200, 180, Bilinear$.MODULE$, BASE)
            .read(GridBounds.apply(1L, 11L, 2198L, 11L))
            .get()
            .tile()
            .band(0);
    assertThat(fine.toArray()).isEqualTo(IntStream.range(0, 2198).map(i -> 1052 + 2 * i).toArray());
  }

  @Test
  void conversionsApplyInTheirOrder() {
    RasterSource source =
        open("a.jp2")
            .interpretAs(new UShortUserDefinedNoDataCellType((short) 1))
            .convert(DoubleConstantNoDataCellType$.MODULE$);
    assertThat(all(source).getDouble(0, 0)).isNaN();
    Tile coarse = all(source.resample(550, 45, Average$.MODULE$, BASE));
    assertThat(coarse.getDouble(0, 0)).isCloseTo((5 + 201 + 205) / 3.0, within(1e-9));
    assertThat(
            all(open("a.jp2").convert(BitCellType$.MODULE$).resample(11, 3, NEAREST, BASE))
                .toArray())
        .containsOnly(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"near", "bilinear"})
  void reprojectionIsGdals(String method) {
    RasterSource gdal = open(method + ".tif");
    RasterExtent region = gdal.gridExtent().toRasterExtent();
    RasterSource ours =
        open("zstd.tif")
            .reprojectToRegion(
                gdal.crs(), region, method.equals("near") ? NEAREST : Bilinear$.MODULE$, BASE);
    int[] expected = all(gdal).toArray();
    Tile made = all(ours);
    int[] actual = made.toArray();
    long filled = IntStream.of(expected).filter(value -> value > 0).count();
    // A centre may stray by a hundredth of a pixel, which is 2 in value, or across an edge.
    long different =
        IntStream.range(0, expected.length)
            .filter(i -> Math.abs((long) expected[i] - actual[i]) > 3)
            .count();
    assertThat(filled).isBetween(100_000L, 400_000L);
    assertThat(different).isLessThan(filled / 100);
    Tile column = ours.read(GridBounds.apply(1000L, 150L, 1000L, 151L)).get().tile().band(0);
    assertThat(column.get(0, 1)).isPositive().isCloseTo(made.get(1000, 151), within(2));
  }

  @Test
  void reprojectedGridIsThatOfGeoTrellisOwnSource() {
    CRS target = CRS.fromEpsgCode(3857);
    RasterSource own = RasterSource.apply(folder.resolve("near.tif").toString());
    assertThat(own).isNotInstanceOf(BandRasterSource.class);
    assertThat(
            open("near.tif").reproject(target, DefaultTarget$.MODULE$, NEAREST, BASE).gridExtent())
        .isEqualTo(own.reproject(target, DefaultTarget$.MODULE$, NEAREST, BASE).gridExtent());
  }

  @Test
  void sparkTilesItToALayout() {
    SparkSession spark = TestSpark.session();
    RasterSource source = RasterSources.open(spark, folder.resolve("a.jp2").toString());
    Extent ground = new Extent(399_000, 5_799_000, 411_000, 5_800_000);
    List<Tuple2<SpatialKey, MultibandTile>> tiles =
        RasterSourceRDD.spatial(
                source,
                new LayoutDefinition(ground, new TileLayout(6, 2, 200, 50)),
                spark.sparkContext())
            .toJavaRDD()
            .collect();
    assertThat(tiles).hasSize(12);
    assertThat(tiles)
        .filteredOn(tile -> tile._1().equals(new SpatialKey(2, 0)))
        .singleElement()
        .satisfies(tile -> assertHolds(tile._2().band(1), 1, new Window(300, 0, 200, 50)));
    // This route shuffles the resampled source itself, with Kryo.
    Tile coarse =
        RasterSourceRDD.tiledLayerRDD(
                JavaSparkContext.fromSparkContext(spark.sparkContext())
                    .parallelize(List.of(source.convert(DoubleConstantNoDataCellType$.MODULE$)), 1)
                    .rdd(),
                new LayoutDefinition(ground, new TileLayout(1, 1, 600, 50)),
                Average$.MODULE$,
                spark.sparkContext())
            .first()
            ._2()
            .band(0);
    assertThat(coarse.getDouble(49, 0)).isNaN();
    assertThat(coarse.getDouble(50, 0)).isEqualTo(103);
  }

  @ParameterizedTest
  @ValueSource(strings = {"missing.jp2", "nowhere.jp2", "cut.jp2", "empty.tif", "text.tif", "."})
  void badFilesAreNamed(String name) {
    Texts.cutOff(Texts.write(folder.resolve("cut.jp2"), Texts.bytes(folder.resolve("a.jp2"))), 0.9);
    Texts.write(folder.resolve("empty.tif"), "");
    Texts.write(folder.resolve("text.tif"), "<html>The page was not found.</html>");
    assertThatThrownBy(() -> open(name))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(folder.resolve(name).normalize().toString());
  }
}
