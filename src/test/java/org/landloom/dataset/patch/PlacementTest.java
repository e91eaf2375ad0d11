package org.landloom.dataset.patch;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.cli.Cli;
import org.landloom.testing.Gdal;
import org.landloom.testing.Outcome;

/** Patches of scenes that cannot keep their own grid, against gdalwarp. */
class PlacementTest {
  private static final String WRITE =
      """
      path, crs, *place = sys.argv[1:]
      x, y, step = map(float, place)
      made = gdal.GetDriverByName('GTiff').Create(path, 200, 150, 1, gdal.GDT_UInt16)
      made.SetGeoTransform((x, step, 0, y, 0, -step)); made.SetProjection(crs)
      made.GetRasterBand(1).SetDescription('B04')
      made.WriteArray(1 + np.arange(200 * 150).reshape(150, 200))
      """;

  /**
   * Compares with gdalwarp without approximation. A centre within a millimetre of a pixel's edge
   * may fall on either side, so one pixel in a thousand may be its neighbour.
   */
  private static final String WARP =
      """
      errors = []
      for patch in sys.argv[2:]:
          epsg, x, y, own = patch.split()
          pixels = gdal.Warp('', sys.argv[1], format='MEM', dstSRS='EPSG:' + epsg, width=24, height=24, errorThreshold=0,
                             outputBounds=(int(x), int(y) - 240, int(x) + 240, int(y))).ReadAsArray()
          errors.extend(abs(pixels.ravel() - np.array(json.loads(own))))
      print(set(errors) <= {0, 1, 200}, np.count_nonzero(errors) <= len(errors) / 1000)
      """;

  @TempDir Path folder;

  private Outcome patches(String crs, double x, double y, double step, Object... flags) {
    Gdal.python(WRITE, folder.resolve("scene.tif"), crs, x, y, step);
    return Cli.run(
        "patches",
        "--input",
        folder.resolve("scene.tif"),
        "--size",
        240,
        List.of(flags),
        "--out",
        folder.resolve("out"));
  }

  private List<String> rows() {
    return Cli.lines(
        folder.resolve("out"),
        "SELECT epsg, int(ulx), int(uly), band_array(B04)"
            + " FROM patches JOIN pixels USING (patch_id) ORDER BY y, x");
  }

  @ParameterizedTest(name = "{0} to {5}")
  @CsvSource({
    "EPSG:4326,  10.5,     52.3,    0.00009, '',        32632, 0",
    "EPSG:4326,  179.9852, -16.5,   0.00009, '',        32760, 10000000",
    "EPSG:3857,  1168850,  6854550, 10,      '',        32632, 0",
    "EPSG:2263,  990000,   210000,  30,      '',        32618, 0",
    "EPSG:32632, 600000,   5800020, 10,      EPSG:3035, 3035,  0"
  })
  void equalsGdalwarp(
      String crs, double x, double y, double step, String asked, int epsg, int equator) {
    patches(crs, x, y, step, asked.isEmpty() ? List.of() : List.of("--crs", asked)).ok();
    List<String> rows = rows();
    assertThat(rows)
        .hasSizeGreaterThan(5)
        .allSatisfy(
            row -> {
              int[] corner =
                  Stream.of(row.split(" ")).limit(3).mapToInt(Integer::parseInt).toArray();
              assertThat(new int[] {corner[0], corner[1] % 240, (corner[2] - equator) % 240})
                  .containsExactly(epsg, 0, 0);
            });
    assertThat(Gdal.python(WARP, folder.resolve("scene.tif"), rows)).isEqualTo("True True");
  }

  @Test
  void utmGridHasCornersAtMultiplesOfTheStride() {
    patches("EPSG:32632", 600_010, 5_800_020, 10, "--grid", "utm").ok();
    // 600,240 and 5,799,840 are column 23 and row 18.
    assertThat(rows())
        .hasSize(7 * 5)
        .first()
        .asString()
        .startsWith("32632 600240 5799840 [" + (1 + 18 * 200 + 23));
  }

  @Test
  void resolutionAveragesByArea() {
    patches("EPSG:32632", 600_000, 5_800_020, 10, "--resolution", 30).ok();
    assertThat(
            Cli.lines(
                folder.resolve("out"),
                "SELECT B04.size, band_array(B04)[0] FROM pixels WHERE patch_id = 'scene_00_00'"))
        .containsExactly("8 202.0");
    patches("EPSG:32632", 600_000, 5_800_020, 10).fails(2, "patches.resolution is 30 there");
  }

  @Test
  void productGridKeepsWebMercator() {
    patches("EPSG:3857", 1_168_850, 6_854_550, 10, "--grid", "product").ok();
    assertThat(rows()).hasSize(8 * 6).first().asString().startsWith("3857 1168850 6854550");
  }

  @ParameterizedTest
  @CsvSource({
    "--grid, product, cannot keep its own grid",
    "--crs, EPSG:4326, a CRS in metres",
    "--resolution, 0.0001, in metres"
  })
  void refusedInDegrees(String flag, String value, String message) {
    patches("EPSG:4326", 10.5, 52.3, 0.00009, flag, value).fails(2, message);
  }
}
