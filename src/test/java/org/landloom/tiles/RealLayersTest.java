package org.landloom.tiles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import geotrellis.raster.MultibandTile;
import geotrellis.raster.Raster;
import geotrellis.raster.RasterSource;
import geotrellis.raster.io.geotiff.MultibandGeoTiff$;
import geotrellis.vector.Extent;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipEntry;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.cli.Cli;
import org.landloom.run.BadInputException;
import org.landloom.run.Parcel;
import org.landloom.testing.Gdal;
import org.landloom.testing.Landsat;
import org.landloom.testing.Shared;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;
import org.landloom.testing.Workload;

/** Tile layers and the raster sources of products, against GDAL. */
class RealLayersTest {
  private static final String MODIS = "data/mod09ga/MOD09GA.A2008296.h14v17.006.2015181011753.hdf";

  private final SparkSession spark = TestSpark.session();

  @TempDir Path folder;

  private static Path image(String band) {
    return Texts.tree(Workload.product()).values().stream()
        .filter(file -> file.toString().endsWith("_" + band + ".jp2"))
        .findFirst()
        .orElseThrow();
  }

  /** Asserts that each band of some GeoTIFFs on one grid is what gdalwarp -r near puts there. */
  private static void assertEqualGdal(List<Path> files, Object... sourcesOfBands) {
    Gdal.python(
        """
        files = [gdal.Open(name) for name in sys.argv[1].split('|')]
        grid = files[0]
        x, width, _, y, _, height = grid.GetGeoTransform()
        assert grid.RasterCount == len(sys.argv) - 2
        for band, sources in enumerate(sys.argv[2:], 1):
            expected = gdal.Warp(
                '', sources.split('|'), format='MEM', resampleAlg='near', errorThreshold=0,
                srcNodata=0, dstSRS=grid.GetProjection(), width=grid.RasterXSize, height=grid.RasterYSize,
                outputBounds=[x, y + height * grid.RasterYSize, x + width * grid.RasterXSize, y],
            ).ReadAsArray()
            assert expected.std() > 0
            for file in files:
                assert file.GetGeoTransform() == grid.GetGeoTransform()
                np.testing.assert_array_equal(file.GetRasterBand(band).ReadAsArray(), expected)
        """,
        StringUtils.join(files, "|"),
        List.of(sourcesOfBands));
  }

  @Test
  void productAndItsArchiveStitchToTheSource() {
    Path archive = folder.resolve("archive");
    Cli.run(
            "patches",
            "--input",
            Workload.product(),
            "--bands",
            "B01,B04,B11",
            "--set",
            "patches.drop-no-data=false",
            "--out",
            archive)
        .ok();
    List<Path> stitched = new ArrayList<>();
    for (TileLayers source :
        List.of(
            TileLayers.scenes(spark, Workload.product().toString()),
            TileLayers.archive(spark, archive.toString()))) {
      LoadedLayer layer = LoadedLayer.of(source.bands("B11", "B04", "SCL", "B01"));
      assertThat(layer.tiles()).hasSize(144);
      // 40 patches east and 30 south of the corner of 29UNU.
      assertThat(layer.extent()).isEqualTo(new Extent(547_980, 5_849_640, 562_380, 5_864_040));
      stitched.add(layer.stitch(folder.resolve(stitched.size() + ".tif")));
    }
    assertEqualGdal(
        stitched, image("B11_20m"), image("B04_10m"), image("SCL_20m"), image("B01_60m"));
  }

  /** The two meet at 12 degrees east, and overlap by 100 m or so. */
  @ParameterizedTest
  @ValueSource(strings = {"EPSG:3035", "EPSG:32633"})
  void scenesOfTwoZonesEqualGdalwarp(String crs) {
    Path in = folder.resolve("in");
    Path west = LayerInputs.tile(in, "32UQD", 32_632, 705_540, 5_765_400, LayerInputs::ofGround);
    Path east =
        LayerInputs.tile(
            in, "33UUT", 32_633, 294_060, 5_765_400, (x, y) -> 20_000 + LayerInputs.ofGround(x, y));
    LoadedLayer layer =
        LoadedLayer.of(TileLayers.scenes(spark, in.toString()).bands("B04").size(60).crs(crs));
    String image = "GRANULE/SYNTHETIC/IMG_DATA/SYNTHETIC_B04.jp2";
    Path stitched = layer.stitch(folder.resolve("layer.tif"));
    // A tile that lies whole in one scene is that scene's, so either may be right in the overlap.
    String counts =
        Gdal.python(
            """
            layer = gdal.Open(sys.argv[1])
            x, _, _, y, _, _ = layer.GetGeoTransform()
            got = layer.ReadAsArray()
            def warped(path, epsg, left):
                placed = gdal.Translate('', path, format='MEM', outputSRS=epsg,
                                        outputBounds=[left, 5765400, left + 420, 5764980])
                return gdal.Warp('', placed, format='MEM', dstSRS=sys.argv[4], xRes=10, yRes=10,
                                 outputBounds=[x, y - 10 * got.shape[0], x + 10 * got.shape[1], y],
                                 resampleAlg='near', errorThreshold=0).ReadAsArray()
            west, east = warped(sys.argv[2], 'EPSG:32632', 705540), warped(sys.argv[3], 'EPSG:32633', 294060)
            assert ((got == west) | (got == east) | (got == 0)).all()
            assert ((west > 0) & (east > 0)).any() and 0 < got[got > 0].min() < 20000 < got.max()
            print((got > 0).sum())
            """,
            stitched,
            west.resolve(image),
            east.resolve(image),
            crs);
    assertThat(Integer.parseInt(counts))
        .isEqualTo(layer.tiles().size() * 36)
        .isGreaterThan(42 * 42);
  }

  private Path written(RasterSource source, String name) {
    Raster<MultibandTile> all = source.read().get();
    Path file = folder.resolve(name);
    MultibandGeoTiff$.MODULE$
        .apply(all.tile(), all.extent(), source.crs())
        .write(file.toString(), false);
    return file;
  }

  @Test
  void bandOfASafeFolderAndOfItsZip() {
    Path product = Workload.product();
    Path zip = Texts.zip(product, folder.resolve("product.zip"), ZipEntry.STORED);
    Path image = image("B11_20m");
    List<Path> files = new ArrayList<>();
    for (RasterSource source :
        List.of(
            RasterSources.band(spark, product.toString(), "B11"),
            RasterSources.band(spark, zip.toString(), "swir1"),
            RasterSources.open(spark, image.toString()),
            RasterSources.open(spark, zip + "!/" + product.getParent().relativize(image)))) {
      assertThat(source.cellType()).hasToString("uint16");
      assertThat(source.extent()).isEqualTo(new Extent(547_980, 5_849_640, 562_380, 5_864_040));
      files.add(written(new Parcel<>(source).open(), files.size() + ".tif"));
    }
    assertEqualGdal(files, image);
  }

  @Test
  void bandAndLayerOfALandsatTar() {
    Path scene = Landsat.write(folder, Landsat.OLI);
    String tar = scene + ".tar";
    Path nir = scene.resolve(Landsat.OLI + "_SR_B5.TIF");
    RasterSource source = RasterSources.band(spark, tar, "nir");
    assertThat(source.extent()).isEqualTo(new Extent(609_585, -3_715_335, 611_085, -3_713_985));
    LoadedLayer layer = LoadedLayer.of(TileLayers.scenes(spark, tar).bands("nir").size(30 * 5));
    assertEqualGdal(
        List.of(written(source, "band.tif"), layer.stitch(folder.resolve("layer.tif"))), nir);
    assertThatThrownBy(() -> RasterSources.band(spark, tar, "rededge1"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("swir1");
  }

  @Test
  void modisTileThatLeavesTheGlobeCannotChangeItsCrs() {
    TileLayers polar =
        TileLayers.scenes(spark, Shared.file(MODIS).toString())
            .bands("red", "state")
            .crs("EPSG:3031");
    assertThatThrownBy(polar::load)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("reaches beyond");
  }

  @Test
  void bandOfAModisTile() {
    Path hdf = Shared.file(MODIS);
    RasterSource red = RasterSources.band(spark, hdf.toString(), "red");
    assertThat(red.cellType()).hasToString("int16ud-28672");
    Gdal.python(
        """
        got = gdal.Open(sys.argv[1])
        source = gdal.Open(f'HDF4_EOS:EOS_GRID:"{sys.argv[2]}":MODIS_Grid_500m_2D:sur_refl_b01_1')
        np.testing.assert_allclose(got.GetGeoTransform(), source.GetGeoTransform(), atol=1e-3)
        np.testing.assert_array_equal(got.ReadAsArray(), source.ReadAsArray())
        """,
        written(red, "red.tif"),
        hdf);
    assertThat(red.crs().toProj4String()).contains("+proj=sinu", "6371007.181");
  }
}
