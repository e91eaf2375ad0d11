package org.landloom.scene.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.cli.Cli;
import org.landloom.testing.Outcome;
import org.landloom.testing.Program;
import org.landloom.testing.Rasters;
import org.landloom.testing.Shared;
import org.landloom.testing.Texts;

/**
 * Which stored values are missing, and what the others mean, is the same for every command. The
 * files are 24 x 12 pixels of 10 m, so two patches of 120 m, and only their first pixel is special.
 */
class StoredValuesTest {
  private static final String WRITE =
      """
      import sys, numpy, rasterio
      path, *bands = sys.argv[1:]
      with rasterio.open(path, "w", "GTiff", 24, 12, len(bands), "EPSG:32633",
                         rasterio.Affine(10, 0, 400020, 0, -10, 5800020), "uint16") as out:
          for n, band in enumerate(bands, 1):
              name, first = band.split("=")
              pixels = numpy.full((12, 24), {"B04": 1000, "B08": 3000}[name], "uint16")
              pixels[0, 0] = int(first)
              out.write(pixels, n)
              out.set_band_description(n, name)
      """;

  @TempDir Path folder;

  private Path write(String name, String... bands) {
    Path file = Texts.write(folder.resolve("20200601/" + name), "");
    Program.run(Shared.python(), "-c", WRITE, file, List.of(bands)).ok();
    return file;
  }

  private Path stack(int red, int nir) {
    return write("stack_20200601.tif", "B04=" + red, "B08=" + nir);
  }

  private Path bandFiles(int nir) {
    write("B04.tif", "B04=1000");
    return write("B08.tif", "B08=" + nir).getParent();
  }

  private Outcome patches(Path input, Object... flags) {
    return Cli.run(
        "patches",
        "--input",
        input,
        "--size",
        120,
        List.of(flags),
        "--out",
        folder.resolve("archive"));
  }

  private List<String> query(String sql) {
    return Cli.lines(folder.resolve("archive"), sql);
  }

  private double firstNdvi(Path input, Object... flags) {
    Cli.run("index", "--input", input, List.of(flags), "--out", folder.resolve("ndvi")).ok();
    return Rasters.read(folder.resolve("ndvi/ndvi_2020-06-01.tif"))[0];
  }

  private int formatVersion() {
    return Texts.json(Texts.read(folder.resolve("archive/manifest.json")))
        .get("format_version")
        .asInt();
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "65535, 3000"})
  void zeroInAllBandsAndSaturationAreMissingInAStack(int red, int nir) {
    Path stack = stack(red, nir);
    patches(stack).ok();
    assertThat(query("SELECT x FROM patches")).containsExactly("1");
    assertThat(firstNdvi(stack)).isNaN();
  }

  @Test
  void zeroInOneBandOfAStackIsADarkPixel() {
    Path stack = stack(1000, 0);
    patches(stack).ok();
    assertThat(query("SELECT band_stats.B08.min FROM patches ORDER BY x"))
        .containsExactly("0.0", "3000.0");
    assertThat(firstNdvi(stack)).isEqualTo(-1);
    assertThat(formatVersion()).isEqualTo(1);
  }

  @Test
  void zeroInABandFileIsMissing() {
    Path files = bandFiles(0);
    patches(files).ok();
    assertThat(query("SELECT x FROM patches")).containsExactly("1");
    assertThat(firstNdvi(files)).isNaN();
  }

  @Test
  void noDataNoneKeepsEveryValue() {
    Path files = bandFiles(0);
    patches(files, "--no-data", "none").ok();
    assertThat(
            query(
                "SELECT band_stats.B08.min, B08.no_data IS NULL FROM patches JOIN pixels USING"
                    + " (patch_id) ORDER BY x"))
        .containsExactly("0.0 true", "3000.0 true");
    assertThat(firstNdvi(files, "--no-data", "none")).isEqualTo(-1);
  }

  @Test
  void givenNoDataIsTheOnlyMissingValue() {
    Path stack = stack(7, 3000);
    patches(stack, "--no-data", 7).ok();
    assertThat(query("SELECT x, B04.no_data FROM patches JOIN pixels USING (patch_id)"))
        .containsExactly("1 7.0");
    assertThat(firstNdvi(stack, "--no-data", 7)).isNaN();
  }

  @Test
  void givenScalingIsStoredInFormat2AndMustBeRepeated() {
    Path stack = stack(1000, 3000);
    patches(stack, "--scale", 0.0002, "--offset", -0.1).ok();
    assertThat(query("SELECT DISTINCT reflectance(B08)[0] FROM pixels")).containsExactly("0.5");
    assertThat(formatVersion()).isEqualTo(2);
    patches(stack).fails(2, "patches.override.scale is 0.0002 there and not set here");
  }
}
