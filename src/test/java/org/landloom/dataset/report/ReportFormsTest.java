package org.landloom.dataset.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.testing.Bands;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Rasters;
import org.landloom.testing.Texts;

/** Reports of archives with several layers, with none, and of the first release. */
class ReportFormsTest {
  @TempDir Path folder;

  /** Returns the page for a scene of 3 x 3 patches of 144 ha, which are all for training. */
  private String page(Object... flags) {
    Path scene =
        Rasters.stack(
            folder.resolve("scene_2024-06-01.tif"),
            Rasters.utm(36, 36),
            List.of("B02", "B03", "B04"),
            (band, column, row) -> 0.1);
    Path archive = folder.resolve("archive");
    Cli.run(
            "patches",
            "--input",
            scene,
            "--resolution",
            100,
            "--set",
            "split.test=0",
            "--set",
            "split.validation=0",
            "--out",
            archive,
            List.of(flags))
        .ok();
    return report(archive);
  }

  private String report(Path archive) {
    Cli.run("report", archive, "--overwrite", "--out", folder.resolve("report.html")).ok();
    return Texts.read(folder.resolve("report.html"));
  }

  private static String text(String page) {
    return page.replaceAll("<[^>]*>", " ").replaceAll("\\s+", " ");
  }

  private Path layer(String name, String... boxes) {
    return Fixtures.geoJson(folder.resolve(name + ".geojson"), Fixtures.EPSG, boxes);
  }

  @Test
  void eachLayerHasItsClassesAndItsMaps() throws IOException {
    Path crops =
        layer(
            "crops",
            Fixtures.box("'class':1", 0, 0, 600, 1200),
            Fixtures.box("'class':0", 900, 0, 1320, 1200));
    Path legend =
        Texts.write(
            folder.resolve("crops.csv"), "code,name,colour\n0,<b>rye %s,#102030\n1,oats,#aa8800\n");
    Path soils = layer("soils", Fixtures.box("'class':'clay'", 0, 0, 1200, 1800));
    String page =
        page(
            "--labels",
            "crop=" + crops,
            "--legend",
            "crop=" + legend,
            "--labels",
            "soil=" + soils,
            "--keep-unlabelled",
            100,
            "--set",
            "labels.min-share=0.2");
    // The tenth of a patch that rye has further east counts as area, but not as a label.
    assertThat(text(page))
        .contains(
            "Classes of crop 2 classes on 122.40 ha",
            "oats 1 1 1 0 0 0 72.00 72.00 0 0 0",
            "&lt;b&gt;rye %s 0 1 1 0 0 0 50.40 50.40 0 0 0",
            "clay clay 2 2 0 0 0 216.00 216.00 0 0 0",
            "Main class: crop &lt;b&gt;rye %s 1 oats 1 no label 7",
            "kept 9 unlabelled negatives 6 train 6 dropped 0")
        .doesNotContain("CORINE");
    assertThat(page).doesNotContain("<b>rye");
    assertThat(StringUtils.countMatches(page, "alt=\"soil map\"")).isEqualTo(9);
    byte[] first =
        Base64.getDecoder()
            .decode(
                StringUtils.substringBetween(
                    page, "alt=\"crop map\" src=\"data:image/png;base64,", "\""));
    int[] row = ImageIO.read(new ByteArrayInputStream(first)).getRGB(0, 0, 120, 1, null, 0, 120);
    assertThat(List.of(row[59], row[60], row[90]))
        .containsExactly(0xFFAA8800, 0xFF8A9096, 0xFF102030);
  }

  @Test
  void thousandsOfClassesGiveASmallPage() {
    String[] plots =
        IntStream.range(0, 3000)
            .mapToObj(
                i ->
                    Fixtures.box(
                        "'class':'%s %s'".formatted(i, "long name ".repeat(30)),
                        i % 60 * 60,
                        i / 60 * 40,
                        i % 60 * 60 + 50,
                        i / 60 * 40 + 20))
            .toArray(String[]::new);
    String page = page("--labels", layer("plots", plots));
    assertThat(text(page))
        .contains(
            "3,000 classes on 300.00 ha",
            "the others cover 295.00 ha",
            "594 more",
            "dropped 3 no label 3");
    assertThat(page).hasSizeLessThan(150_000);
  }

  @Test
  void withoutALayerThereAreOnlyPictures() {
    String page = page();
    assertThat(text(page))
        .contains("Shadow unknown 9")
        .doesNotContain("Main class", "Classes of", "negatives");
    assertThat(StringUtils.countMatches(page, "alt=\"true colour\"")).isEqualTo(9);
  }

  /** SCL says shadow in the west of the first patch, and the stored column is then taken away. */
  @Test
  void shadowIsShownWhetherOrNotItIsStored() {
    Path input =
        Fixtures.write(
            Fixtures.product("L2A", 1, Fixtures.EPSG, Fixtures.ULX, Fixtures.ULY, 2400),
            folder,
            List.of(Bands.B04, Bands.SCL),
            (band, column, row) ->
                !band.equals(Bands.SCL) ? 1500 : column < (row < 60 ? 20 : 60) ? 3 : 4);
    Path archive = folder.resolve("archive");
    Cli.run("patches", "--input", input, "--bands", "B04", "--max-shadow", 90, "--out", archive)
        .ok();
    String expected = "Cloud no cloud 3 Shadow no shadow 2 up to 50% 1";
    assertThat(text(report(archive))).contains(expected, "too much shadow 1");
    ObjectNode manifest = (ObjectNode) Texts.json(Texts.read(archive.resolve("manifest.json")));
    Texts.write(archive.resolve("manifest.json"), manifest.without("columns").toString());
    assertThat(text(report(archive))).contains(expected);
  }

  @Test
  void archiveOfTheFirstRelease() {
    assertThat(text(report(Path.of("src/test/resources/released/e855761/archive"))))
        .contains("Shadow no shadow", "Classes of CORINE");
  }
}
