package org.landloom.acquire.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.format.RasterFile;
import org.landloom.grid.TileValues;
import org.landloom.grid.Window;
import org.landloom.testing.Bands;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Gdal;
import org.landloom.testing.Rasters;
import org.landloom.testing.Shared;
import org.landloom.testing.Texts;

class RgbTest {
  @TempDir Path folder;

  private BufferedImage draw(Path product, Object... flags) throws IOException {
    Path out = Files.createTempDirectory(folder, "out");
    Cli.run("rgb", "--input", product, "--format", "png", "--out", out, List.of(flags)).ok();
    return ImageIO.read(Texts.tree(out).values().iterator().next().toFile());
  }

  @Test
  void bandsGoToTheirColoursAndNoDataIsClear() throws IOException {
    Path product =
        Fixtures.write(
            Fixtures.product(1),
            folder,
            List.of(Bands.B02, Bands.B03, Bands.B04, Bands.B08),
            (band, column, row) ->
                row < 64 ? 0 : band == (column < 190 ? Bands.B04 : Bands.B08) ? 3000 : 1200);
    BufferedImage plain = draw(product, "--size", 90);
    assertThat(plain.getWidth()).isEqualTo(90);
    assertThat(plain.getRGB(40, 3)).isZero();
    assertThat(new Color(plain.getRGB(10, 50)))
        .matches(red -> red.getRed() > 150 && red.getGreen() < 30 && red.getBlue() < 30);
    assertThat(new Color(draw(product, "--colours", "false").getRGB(300, 200)))
        .matches(red -> red.getRed() > 150 && red.getGreen() < 30);
  }

  @Test
  void irelandFromItsSixtyMetreBands() throws IOException {
    BufferedImage picture = draw(Shared.file("data/ireland"), "--size", 400, "--colours", "false");
    // Its metadata gives 39.9% no-data.
    assertThat(
            IntStream.of(picture.getRGB(0, 0, 400, 400, null, 0, 400))
                    .filter(colour -> colour == 0)
                    .count()
                / 1600.0)
        .isCloseTo(40, within(1.5));
  }

  @Test
  void geoTiffIsCloudOptimizedAndInPlace() {
    Cli.run(
            "rgb",
            "--input",
            Shared.file("data/ireland"),
            "--format",
            "cog",
            "--size",
            915,
            "--out",
            folder)
        .ok();
    JsonNode info = Gdal.validCog(Texts.tree(folder).values().iterator().next());
    assertThat(info.get("geoTransform").toString())
        .isEqualTo("[499980.0,120.0,0.0,5900040.0,0.0,-120.0]");
    assertThat(info.get("bands").findValuesAsText("colorInterpretation"))
        .containsExactly("Red", "Green", "Blue");
  }

  @Test
  void reducedDecodingEqualsGdalsOverview() {
    Path file =
        Texts.tree(Shared.file("data/ireland")).values().stream()
            .filter(path -> path.toString().endsWith("B04_60m.jp2"))
            .findFirst()
            .orElseThrow();
    double sum = 0;
    try (RasterFile whole = Rasters.open(file)) {
      RasterFile small = whole.reduced(400);
      assertThat(small.layout().columns()).isEqualTo(458);
      for (Window block : small.layout().blocks()) {
        sum += TileValues.statistics(small.read(block).get(0), Double.NaN).sum();
      }
    }
    assertThat(sum)
        .isEqualTo(
            Double.parseDouble(
                Gdal.python(
                    "print(gdal.OpenEx(sys.argv[1],"
                        + " open_options=['OVERVIEW_LEVEL=1']).ReadAsArray().sum())",
                    file)));
  }
}
