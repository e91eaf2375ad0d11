package org.landloom.dataset.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.dataset.archive.Archive;
import org.landloom.label.legend.Legend;
import org.landloom.page.Html;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Program;
import org.landloom.testing.Shared;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;

class ReportTest {
  private static final String ODD_NAME = "<img src=x onerror=document.title=1>&amp;";

  @TempDir static Path folder;
  private static Path archive;
  private static Path page;

  @BeforeAll
  static void writeReport() {
    Path inputs = folder.resolve("in");
    Fixtures.write(Fixtures.product(1), inputs);
    Texts.write(inputs.resolve(ODD_NAME + ".zip"), "not a zip");
    archive = folder.resolve("archive");
    page = folder.resolve("report.html");
    Cli.run("patches", "--input", inputs, "--corine", Fixtures.landCover(folder), "--out", archive)
        .fails(3);
    Cli.run("report", archive, "--out", page).ok();
  }

  /** Returns the page as Chromium holds it after its script has run. */
  private static String inChromium(String fragment) {
    List<String> sandbox =
        System.getProperty("user.name").equals("root") ? List.of("--no-sandbox") : List.of();
    return Program.run(
            Shared.program("/usr/bin/chromium", "chromium"),
            sandbox,
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            "--user-data-dir=" + folder.resolve("profile"),
            "--dump-dom",
            page.toUri() + fragment)
        .ok()
        .out();
  }

  private static long occurrences(String text, String pattern) {
    return Pattern.compile(pattern).matcher(text).results().count();
  }

  @Test
  void countsAreThoseOfTheArchive() {
    String text = Texts.read(page).replaceAll("<[^>]*>", " ").replaceAll("\\s+", " ");
    // Arable land is in the first two columns and forest in the last two, of two rows.
    assertThat(text)
        .contains(
            "6 patches of 1200 m from 1 product",
            "Non-irrigated arable land 2 Broad-leaved forest 4",
            "1. Arable land 50",
            "no land cover 3",
            "no country 6");
  }

  @Test
  void pageLoadsNothing() {
    assertThat(Texts.read(page).replace(Html.text(ODD_NAME).markup(), ""))
        .doesNotContainPattern("(src|href)=\"(?!data:)|url\\(|https?:");
  }

  @Test
  void galleryFiltersInABrowserAndNamesStayText() {
    String shown = inChromium("#class=0");
    assertThat(
            occurrences(
                shown, "<figure [^>]*><img alt=\"true colour\"[^>]*><img alt=\"reference map\""))
        .isEqualTo(6);
    assertThat(occurrences(shown, "<figure [^>]*hidden")).isEqualTo(2);
    assertThat(shown)
        .contains(
            "<title>archive - landloom</title>",
            "&lt;img src=x onerror=document.title=1&gt;&amp;amp;")
        .doesNotContain("<img src=\"x\"");
  }

  @Test
  void earlierPageIsNotOverwritten() {
    Cli.run("report", archive, "--out", page).fails(2, "--overwrite");
  }

  @Test
  void millionPatchesGiveASmallPage() {
    String groups =
        Legend.CORINE.classes().values().stream()
            .map(Legend.Entry::group)
            .filter(Objects::nonNull)
            .distinct()
            .collect(Collectors.joining("','", "array('", "')"));
    Dataset<Row> patches =
        TestSpark.session()
            .range(0, 1_000_000, 1, 2)
            .selectExpr(
                "id",
                "id % 1000 / 50 AS west",
                "40 + id DIV 1000 / 70 AS south",
                "int(pmod(hash(id), 19)) AS draw")
            .selectExpr(
                "ST_AsBinary(ST_PolygonFromEnvelope(west, south, west + 0.02, south + 0.014)) AS"
                    + " geometry",
                "string(id) AS patch_id",
                "'p' AS product_id",
                "0 AS y",
                "array('train', 'validation', 'test')[draw % 3] AS split",
                "draw / 19D AS cloud_share",
                "draw / 38D AS shadow_share",
                "map(array('112', '211', '231', '311', '312', '512')[draw % 6], 1D) AS"
                    + " corine_shares",
                "array(" + groups + "[draw]) AS labels_19",
                "array('Austria') AS countries");
    Archive opened = Archive.open(TestSpark.STORAGE, archive.toString());
    Survey survey = ReportJob.survey(patches, opened);
    // Far more than a pair of thumbnails takes.
    Map<String, String> pictures =
        survey.examples().stream()
            .collect(Collectors.toMap(Survey.Example::patchId, example -> "x".repeat(40_000)));
    String markup = new ReportPage(opened, survey, pictures).render().markup();
    assertThat(markup).contains("1,000,000").hasSizeLessThan(10_000_000);
  }

  @Test
  void mapAcrossTheAntimeridianStaysNarrow() {
    MapFrame.Extent extent = MapFrame.Extent.empty();
    extent.add(Fixtures.wkt("MULTIPOINT(179.5 0, -179.5 1)"));
    assertThat(MapFrame.around(extent).caption()).startsWith("Longitude 179.48° to -179.48°");
  }
}
