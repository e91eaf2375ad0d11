package org.landloom.scene.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.cli.Cli;
import org.landloom.scene.Band;
import org.landloom.scene.Scene;
import org.landloom.scene.sensor.Scaling;
import org.landloom.testing.Gdal;
import org.landloom.testing.TestSpark;

/** Stacks whose names, descriptions and --bands each tell a part, or mislead. */
class StackFormsTest {
  private static final String PRODUCT =
      "S2B_MSIL2A_20230601T100029_N0509_R122_T33UVR_20230601T120000";
  private static final String LANDSAT = "LC08_L2SP_190026_20200601_20200824_02_T1";

  /** Each band has its value, and then a saturated pixel. */
  private static final String WRITE =
      """
      import os
      os.chdir(sys.argv[1]); product, landsat = sys.argv[2:]
      def write(path, names, values=(1400, 4000), kind=gdal.GDT_UInt16):
          os.makedirs(os.path.dirname(path) or '.', exist_ok=True)
          made = gdal.GetDriverByName('MEM').Create('', 2, 1, len(values), kind)
          made.SetProjection('EPSG:32633'); made.SetGeoTransform((400020, 10, 0, 5800020, 0, -10))
          for n, value in enumerate(values, 1):
              if names: made.GetRasterBand(n).SetDescription(names.split()[n - 1])
              made.GetRasterBand(n).WriteArray(np.array([[value, 65535 if kind == gdal.GDT_UInt16 else value]]))
          gdal.Translate(path, made, creationOptions=['REVERSIBLE=YES', 'QUALITY=100'] if path.endswith('jp2') else [])
      write(f'{product}_unnamed.tif', '')
      write(f'{product}_common.tif', 'red nir')
      write(f'{product}_own.tif', 'B04 B08')
      write(f'{product}/stack.tif', 'red nir')
      write(f'{landsat}.tif', '', (10000, 20000))
      write(f'{landsat}/B4.tif', '', (10000,))
      write('own.tif', 'B04 B08')
      write('turned_2020-06-01.tif', 'B08 B04', (4000, 1400))
      write('edge.tif', 'B04 B8A')
      write('seven.tif', 'B1 B2 B3 B4 B5 B6 B7', (1000,) * 7)
      write('warm.tif', 'B4 B8 B10', (0.04, 0.4, 295), gdal.GDT_Float32)
      write('lake.tif', 'B4 B8 B11', (150, 12, 3), gdal.GDT_Float32)
      for name in 'n_b8a', 'n_rededge', 'plain': write(f'worded/{name}.tif', 'B4 B8')
      for name in 'n_b8a', 'plain': write(f'unnamed/{name}.tif', '')
      write('jp2/stack.jp2', 'B04 B08')
      for band, value in ('B04', 1400), ('B08', 4000): write(f'jp2/T33UVR_20200101T100000_{band}.jp2', '', (value,))
      """;

  private static final SceneOptions PATCHES = Described.selecting("red", "nir");
  private static final SceneOptions INDEX =
      SceneOptions.needing(
          List.of(), List.of("red", "nir"), ValueOverride.NONE, DateList.NONE, true);

  @TempDir static Path folder;

  @BeforeAll
  static void write() {
    Gdal.python(WRITE, folder, PRODUCT, LANDSAT);
  }

  private static List<SceneInput> find(String names) {
    return new SceneFinder(TestSpark.STORAGE)
        .find(Stream.of(names.split(" ")).map(name -> folder + "/" + name).toList());
  }

  private static String nir(String name, SceneOptions options) {
    return Described.row(Described.only(folder.resolve(name), options).band("nir"));
  }

  @ParameterizedTest
  @CsvSource({
    PRODUCT + "_unnamed.tif, 0.3 -",
    PRODUCT + "_common.tif, 0.3 -",
    PRODUCT + "_own.tif, 0.3 -",
    PRODUCT + "/stack.tif, 0.3 -",
    LANDSAT + ".tif, 0.35 -",
    "own.tif, 0.4 -",
    "turned_2020-06-01.tif, 0.4 -"
  })
  void commonNamesKeepTheSensorInEveryCommand(String name, String expected) {
    assertThat(nir(name, PATCHES)).isEqualTo(expected);
    assertThat(nir(name, INDEX)).isEqualTo(expected);
  }

  @Test
  void indexWarnsOfAnotherOrder(@TempDir Path out) {
    assertThat(
            Cli.run(
                    "index",
                    "--input",
                    folder.resolve("turned_2020-06-01.tif"),
                    "--bands",
                    "red,nir",
                    "--out",
                    out)
                .ok()
                .err())
        .contains("band 1 as B08, but --bands calls it red. The descriptions were followed");
  }

  @Test
  void bandsRenamesWithAWarning() {
    List<String> warnings = new ArrayList<>();
    Scene scene = find("edge.tif").get(0).read(TestSpark.STORAGE, INDEX, warnings::add).get(0);

    assertThat(scene.band("nir").channel()).isEqualTo(1);
    assertThat(warnings).singleElement().asString().contains("B8A", "--bands was followed");
  }

  @ParameterizedTest
  @CsvSource({"seven.tif, which Landsat", LANDSAT + "/B4.tif, lies in a product of Landsat 8"})
  void landsatsNumbersAreNotSentinels(String name, String message) {
    assertThatThrownBy(() -> nir(name, Described.MASKED)).hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({"warm.tif, 0.4 0.4", "lake.tif, 0.0012 0.0012"})
  void oneOddBandDoesNotScaleTheOthers(String name, String expected) {
    assertThat(nir(name, Described.selecting("B04", "B08"))).isEqualTo(expected);
  }

  @Test
  void warningsOfAScalingAdviseAnother() {
    Scene scene = Described.only(folder.resolve("own.tif"), PATCHES);
    Band red = scene.band("red");

    assertThat(ScaleCheck.ofRange(scene, red, 0.4).orElseThrow()).contains("--scale 1 ");
    assertThat(
            ScaleCheck.ofRange(
                    scene, red.scaled(new Scaling(0.0001, -1000), Band.Origin.USER), 1400)
                .orElseThrow())
        .contains("added after the scale");
  }

  @ParameterizedTest
  @CsvSource({
    "worded, n_b8a n_rededge plain",
    "worded/n_b8a.tif worded/n_rededge.tif, n_b8a n_rededge",
    "unnamed, n_b8a plain"
  })
  void stackNamedLikeABandIsASceneAndHidesNone(String names, String ids) {
    assertThat(find(names).stream().map(input -> input.readFirst(TestSpark.STORAGE, PATCHES).id()))
        .containsExactly(ids.split(" ", -1));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "jp2/stack.jp2",
        "jp2/T33UVR_20200101T100000_B04.jp2 jp2/T33UVR_20200101T100000_B08.jp2"
      })
  void looseJpeg2000NeedsNoManifest(String names) {
    Scene scene = find(names).get(0).readFirst(TestSpark.STORAGE, PATCHES);
    SafeChecksums.verify(TestSpark.STORAGE, scene);

    assertThat(Described.row(scene.band("nir"))).isEqualTo("0.4 -");
  }
}
