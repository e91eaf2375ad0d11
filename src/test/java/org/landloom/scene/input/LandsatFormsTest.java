package org.landloom.scene.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.testing.Gdal;
import org.landloom.testing.Landsat;
import org.landloom.testing.Shared;
import org.landloom.testing.Texts;

/** Which of Landsat's values count, and what its bands are called. */
class LandsatFormsTest {
  /**
   * In every band: fill, dark water, 0, 1, above 1, saturated, flagged in band 3, flagged in band
   * 4.
   */
  private static final String WRITE =
      """
      for scene in sys.argv[2:]:
          layers = {f'SR_B{n}': [0, 6000, 7273, 43636, 43637, 65535, 20000, 20000] for n in (3, 4, 5)}
          layers |= {'QA_PIXEL': [21824] * 8, 'QA_RADSAT': [0] * 6 + [4, 8]}
          for name, values in layers.items():
              made = gdal.GetDriverByName('GTiff').Create(f'{sys.argv[1]}/{scene}/{scene}_{name}.TIF', 8, 1, 1, gdal.GDT_UInt16)
              made.SetProjection('EPSG:32653'); made.SetGeoTransform([609585, 30, 0, -3713985, 0, -30])
              made.WriteArray(np.array([values]))
              made = None
      """;

  @TempDir static Path folder;

  @BeforeAll
  static void write() {
    for (String id : List.of(Landsat.OLI, Landsat.TM)) {
      String mtl = id + "/" + id + "_MTL.txt";
      Texts.write(folder.resolve(mtl), Texts.bytes(Shared.file("data/landsat/" + mtl)));
    }
    Gdal.python(WRITE, folder, Landsat.OLI, Landsat.TM);
  }

  private static String row(String scene, SceneOptions options, String band) {
    return Described.row(Described.only(folder.resolve(scene), options).band(band));
  }

  @Test
  void patchesKeepAllButFillAndSaturation() {
    assertThat(row(Landsat.OLI, Described.selecting(), "red")).isEqualTo("- -0.035 0 1 1 - 0.35 -");
    assertThat(row(Landsat.TM, Described.selecting(), "red")).isEqualTo("- -0.035 0 1 1 - - 0.35");
  }

  @Test
  void reflectanceAboveOneIsMasked() {
    assertThat(row(Landsat.OLI, Described.MASKED, "nir")).isEqualTo("- -0.035 0 1 - - 0.35 0.35");
  }

  @Test
  void givenNoDataKeepsSaturatedPixels() {
    SceneOptions options =
        SceneOptions.selecting(List.of(), null, new ValueOverride(null, null, 0.0));

    assertThat(row(Landsat.OLI, options, "red")).isEqualTo("- -0.035 0 1 1 1.6022 0.35 0.35");
  }

  @Test
  void numberMeansEachSatellitesOwnBand(@TempDir Path out) {
    Cli.run("patches", "--input", folder, "--bands", "sr_b4", "--size", 30, "--out", out).ok();

    assertThat(
            Cli.lines(
                out,
                "SELECT left(product_id, 4), count(red), count(nir) FROM patches JOIN pixels USING"
                    + " (patch_id) GROUP BY 1 ORDER BY 1"))
        .containsExactly("LC08 5 0", "LT05 0 5");
    Cli.run("verify", out).ok();
  }
}
