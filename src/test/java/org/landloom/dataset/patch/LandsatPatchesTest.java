package org.landloom.dataset.patch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.testing.Gdal;
import org.landloom.testing.Landsat;
import org.landloom.testing.Outcome;
import org.landloom.testing.Rasters;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;
import org.landloom.tiles.TileLayers;

/** Sensors other than Sentinel-2 through the main job. {@link Landsat} describes the pixels. */
class LandsatPatchesTest {
  private static final String CREDIT = "Landsat imagery courtesy of the U.S. Geological Survey.";

  @TempDir static Path common;
  private static Path archive;
  private static Outcome made;

  @TempDir Path folder;

  @BeforeAll
  static void cutScenes() {
    archive = common.resolve("archive");
    Path oli = Landsat.write(common, Landsat.OLI);
    Path etm = Landsat.write(common, Landsat.ETM);
    Path tm = Landsat.write(common, Landsat.TM);
    made =
        Cli.run(
                "patches",
                "--input",
                oli,
                "--input",
                etm + ".tar",
                "--input",
                tm,
                "--size",
                600,
                "--out",
                archive)
            .ok();
  }

  @Test
  void patchesEqualGdalsPixelsUnderCommonNames() {
    String cells =
        Stream.of("coastal", "blue", "green", "red", "nir", "swir1", "swir2", "QA_PIXEL")
            .map(band -> "hex(%1$s.data) AS %1$s".formatted(band))
            .collect(Collectors.joining(", "));
    List<JsonNode> rows =
        Cli.query(
            archive,
            "SELECT product_id, epsg, ulx, uly, lrx, lry, "
                + cells
                + " FROM patches JOIN pixels USING (patch_id)");
    assertThat(rows).hasSize(9);
    Gdal.python(
        """
        for row in json.load(open(sys.argv[2])):
            scene = row['product_id']
            numbers = dict(blue=1, green=2, red=3, nir=4, swir1=5, swir2=7)
            if scene.startswith('LC'):
                numbers = dict(coastal=1, blue=2, green=3, red=4, nir=5, swir1=6, swir2=7)
            else:
                assert row.get('coastal') is None
            files = {band: f'SR_B{number}' for band, number in numbers.items()} | {'QA_PIXEL': 'QA_PIXEL'}
            for band, name in files.items():
                window = gdal.Translate('', f'{sys.argv[1]}/{scene}/{scene}_{name}.TIF', format='MEM',
                                        projWin=[row[key] for key in ('ulx', 'uly', 'lrx', 'lry')])
                assert window.GetGeoTransform() == (row['ulx'], 30, 0, row['uly'], 0, -30)
                assert window.GetSpatialRef().GetAuthorityCode(None) == str(row['epsg'])
                got = np.frombuffer(bytes.fromhex(row[band]), '<u2').reshape(20, 20)
                np.testing.assert_array_equal(got, window.ReadAsArray())
        """,
        common,
        Texts.write(folder.resolve("rows.json"), rows.toString()));
  }

  @Test
  void sharesComeFromQaPixelAndFillIsDropped() {
    assertThat(
            Cli.lines(
                archive,
                "SELECT DISTINCT x, y, cloud_share, snow_share FROM patches ORDER BY y, x"))
        .containsExactly("0 0 0.0 0.0", "1 0 0.3 0.0", "0 1 0.0 0.1");
    assertThat(Cli.lines(archive, "SELECT DISTINCT patches_dropped.no_data FROM products"))
        .containsExactly("1");
    assertThat(made.count("Patches kept")).isEqualTo(9);
  }

  @Test
  void limitsDropCloudAndSnow() {
    Path out = folder.resolve("archive");
    Outcome clear =
        Cli.run(
                "patches",
                "--input",
                common.resolve(Landsat.OLI),
                "--size",
                600,
                "--max-cloud",
                29,
                "--max-snow",
                9,
                "--out",
                out)
            .ok();
    assertThat(clear.count("Patches kept")).isEqualTo(1);
  }

  @Test
  void sizeMustHoldWholePixels() {
    assertThat(
            Cli.run(
                    "patches",
                    "--input",
                    common.resolve(Landsat.OLI),
                    "--size",
                    100,
                    "--out",
                    folder.resolve("archive"))
                .err())
        .contains("multiple of 30 metres");
  }

  @Test
  void archiveHasTheMtlsFactsAndTheNewFormat() {
    assertThat(
            Texts.json(Texts.read(archive.resolve("manifest.json"))).get("format_version").asInt())
        .isEqualTo(2);
    assertThat(
            Cli.lines(
                archive,
                "SELECT tile, unix_millis(sensing_time), level, scale.red, offset.red FROM products"
                    + " WHERE product_id LIKE 'LC08%'"))
        .containsExactly(
            "098084 "
                + Instant.parse("2021-05-03T00:39:15.718Z").toEpochMilli()
                + " L2SP 2.75E-5 -0.2");
    Cli.run("verify", archive).ok();
  }

  @Test
  void layersHaveTheBandsThatAllThreeSensorsShare() {
    SparkSession spark = TestSpark.session();
    for (TileLayers source :
        List.of(
            TileLayers.archive(spark, archive.toString()),
            TileLayers.scenes(spark, common + "/*.tar").size(600))) {
      assertThat(source.load().toJavaRDD().map(tile -> tile._2().bandCount()).collect())
          .containsOnly(6);
    }
  }

  @Test
  void reportHasPicturesAndTheCredit() {
    Path page = folder.resolve("report.html");
    Cli.run("report", archive, "--out", page).ok();
    assertThat(Texts.read(page))
        .contains(CREDIT, "data:image/")
        .doesNotContain("Copernicus Sentinel");
  }

  @Test
  void webDatasetHasThePixelsAndTheCredit() {
    Path out = folder.resolve("shards");
    Cli.run("export", archive, "--format", "webdataset", "--out", out).ok();
    assertThat(Texts.read(out.resolve("README.md")))
        .contains(CREDIT)
        .doesNotContain("Copernicus Sentinel");
    String reflectance =
        Gdal.python(
            """
            import glob, io, tarfile
            for shard in glob.glob(sys.argv[1] + '/shards/*.tar'):
                with tarfile.open(shard) as tar:
                    if sys.argv[2] in tar.getnames():
                        red = np.load(io.BytesIO(tar.extractfile(sys.argv[2]).read()))
                        print(red.size, red.flat[0])
            """,
            out,
            Landsat.OLI + "_01_00.red.npy");
    // 20020 x 0.0000275 - 0.2 is 0.35055, which may be rounded either way.
    assertThat(reflectance).matches("400 350[56]");
  }

  /** Both kinds have red 500 and nir 3500, and a cloud over 1 of 4 pixels in the second patch. */
  @Test
  void hlsGoesThroughIndexAndPatches() {
    Path in = folder.resolve("in");
    Gdal.python(
        """
        import os
        os.mkdir(sys.argv[1])
        for kind, day, nir, other in ('L30', 165, 'B05', 'B06'), ('S30', 166, 'B8A', 'B08'):
            bands = {'B04': 500, nir: 3500, other: 9000, 'Fmask': 64}
            for band, value in bands.items():
                flags = band == 'Fmask'
                values, fill = np.full((2, 6), value), 255 if flags else -9999
                values[0, 2], values[0, 4] = 66 if flags else value, fill
                image = gdal.GetDriverByName('GTiff').Create(
                    f'{sys.argv[1]}/HLS.{kind}.T33UVS.2022{day}T100031.v2.0.{band}.tif',
                    6, 2, 1, gdal.GDT_Byte if flags else gdal.GDT_Int16)
                image.SetProjection('EPSG:32633')
                image.SetGeoTransform([399960, 30, 0, 5600040, 0, -30])
                image.WriteArray(values)
                image.GetRasterBand(1).SetNoDataValue(fill)
                image.GetRasterBand(1).SetScale(1 if flags else 0.0001)
                image = None
        """,
        in);
    Cli.run("index", "--input", in, "--out", folder.resolve("ndvi")).ok();
    for (String day : List.of("14", "15")) {
      double[] ndvi = Rasters.read(folder.resolve("ndvi/ndvi_2022-06-" + day + ".tif"));
      assertThat(ndvi[0]).isCloseTo(0.75, within(1e-6));
      assertThat(new double[] {ndvi[2], ndvi[4]}).containsOnly(Double.NaN);
    }
    Path out = folder.resolve("archive");
    Cli.run("patches", "--input", in, "--size", 60, "--out", out).ok();
    assertThat(
            Cli.lines(
                out,
                "SELECT tile, day(sensing_time), x, cloud_share, band_stats.red.mean,"
                    + " band_stats.nir.mean, nir.dtype, nir.scale FROM patches JOIN pixels USING"
                    + " (patch_id) ORDER BY 2, 3"))
        .containsExactly(
            "33UVS 14 0 0.0 500.0 3500.0 int16 1.0E-4",
            "33UVS 14 1 0.25 500.0 3500.0 int16 1.0E-4",
            "33UVS 15 0 0.0 500.0 3500.0 int16 1.0E-4",
            "33UVS 15 1 0.25 500.0 3500.0 int16 1.0E-4");
  }
}
