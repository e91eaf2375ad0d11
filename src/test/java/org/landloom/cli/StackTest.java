package org.landloom.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.testing.Outcome;
import org.landloom.testing.Program;
import org.landloom.testing.Shared;

/** GeoTIFF stacks as other programs write them. Channel n holds n times a step. */
class StackTest {
  private static final String WRITE =
      """
      import sys, numpy, rasterio
      path, step, no_data, *names = sys.argv[1:]
      with rasterio.open(path, "w", "GTiff", 120, 120, len(names), "EPSG:32633",
                         rasterio.Affine(10, 0, 400020, 0, -10, 5800020), "float32", float(no_data)) as out:
          for n, name in enumerate(names, 1):
              out.write(numpy.full((120, 120), n * float(step), "float32"), n)
              out.set_band_description(n, name)
      """;

  @TempDir Path folder;

  private Outcome patches(String bands, double step, double noData, String... descriptions) {
    Path stack = folder.resolve("stack.tif");
    Program.run(Shared.python(), "-c", WRITE, stack, step, noData, List.of(descriptions)).ok();
    return Cli.run("patches", "--input", stack, "--bands", bands, "--out", folder.resolve("out"));
  }

  @Test
  void ownNamesWinOverTheOrderOfBands() {
    patches("B02,B04", 100, 0, "B4, central wavelength 665 nm", "B2, central wavelength 490 nm")
        .ok();
    assertThat(
            Cli.lines(
                folder.resolve("out"),
                "SELECT band_stats.B04.max, band_stats.B02.max FROM patches"))
        .containsExactly("100.0 200.0");
  }

  @Test
  void otherChannelsAreLeftOut() {
    patches("", 100, 0, "QA60", "B8A").ok();
    assertThat(
            Cli.lines(
                folder.resolve("out"),
                "SELECT map_keys(band_stats), band_stats.B8A.max FROM patches"))
        .containsExactly("[B8A] 200.0");
  }

  @Test
  void sceneClassesHaveTheDeclaredNoData() {
    assertThat(patches("", 255, 255, "SCL", "B4").ok().count("no-data pixels")).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"0.25, 0.25", "2500, 0.25"})
  void floatsAreReflectanceOrCountsByTheirSize(double stored, String reflectance) {
    assertThat(patches("", stored, 0, "B4").ok().err()).doesNotContain("warning");
    assertThat(Cli.lines(folder.resolve("out"), "SELECT reflectance(B04)[0] FROM pixels"))
        .containsExactly(reflectance);
  }
}
