package org.landloom.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.label.legend.Legend;
import org.landloom.testing.Program;
import org.landloom.testing.Shared;
import org.landloom.testing.Texts;

/** Real files against the answers that GDAL, GEOS and PROJ gave for them. */
class RealDataTest {
  private static final String BERLIN_POLYGONS = "data/berlin/berlin_corine_landcover_2018.geojson";

  @TempDir Path folder;

  private static void assertShares(List<JsonNode> found, String expectedFile) {
    List<JsonNode> expected = Texts.jsonLines(Texts.read(Shared.file("expected/" + expectedFile)));
    assertThat(found).hasSameSizeAs(expected);
    for (int i = 0; i < expected.size(); i++) {
      Map<String, Double> shares = Texts.numbers(found.get(i).get("corine_shares"));
      Map<String, Double> right = Texts.numbers(expected.get(i).get("shares"));
      assertThat(found.get(i).get("id")).isEqualTo(expected.get(i).get("id"));
      assertThat(shares.keySet()).as(expected.get(i).toString()).isEqualTo(right.keySet());
      right.forEach((code, share) -> assertThat(shares.get(code)).isCloseTo(share, within(1e-4)));
    }
  }

  @Test
  void ireland() {
    Path nuts = Shared.file("data/nuts/NUTS_RG_10M_2021_3035.shp");
    Cli.run(
            "patches",
            "--input",
            Shared.file("data/ireland"),
            "--bands",
            "B01,B09,SCL",
            "--nuts",
            nuts,
            "--out",
            folder)
        .ok();
    String query =
        """
        SELECT concat_ws(',', x, y, bigint(ulx), bigint(uly), array_join(scene_labels, ' '),
          bigint(aggregate(band_array(B01), 0D, (a, b) -> a + b)), bigint(aggregate(band_array(B09), 0D, (a, b) -> a + b)),
          array_join(filter(nuts_ids, id -> length(id) = 5), ' '))
        FROM patches JOIN pixels USING (patch_id)\
        """;
    List<String> expected =
        Texts.read(Shared.file("expected/ireland.csv")).lines().skip(1).sorted().toList();
    assertThat(Cli.lines(folder, query).stream().sorted().toList())
        .hasSize(4905)
        .isEqualTo(expected);
  }

  @Test
  void berlinStack() {
    Path stack = Shared.file("data/berlin/Berlin_S2_2024-10-24_sample.tif");
    Cli.run("patches", "--input", stack, "--out", folder)
        .fails(2, "10 bands without names", "--bands");
    Cli.run(
            "patches",
            "--input",
            stack,
            "--bands",
            "B02,B03,B04,B05,B06,B07,B08,B8A,B11,B12",
            "--corine",
            Shared.file(BERLIN_POLYGONS),
            "--out",
            folder)
        .ok();
    assertShares(
        Cli.query(
            folder,
            "SELECT format_string('berlin_%02d_%02d', x, y) id, corine_shares FROM patches ORDER BY"
                + " x, y"),
        "berlin-image.jsonl");
    assertThat(
            Cli.lines(
                folder,
                "SELECT B02.size, B05.size, B05.dtype, slice(band_array(B05), 1, 3), sensing_time"
                    + " FROM pixels JOIN patches USING (patch_id) WHERE x + y = 0"))
        .containsExactly("120 60 float64 [1128.0,1052.0,1022.0] 2024-10-24T00:00:00Z");
  }

  @ParameterizedTest
  @CsvSource({"berlin, " + BERLIN_POLYGONS, "lanjaron, data/lanjaron/clc.gpkg"})
  void labelsOfFootprints(String place, String polygons) {
    Path out = folder.resolve("labels.jsonl");
    Cli.run(
            "label",
            "--footprints",
            Shared.file("expected/" + place + ".csv"),
            "--corine",
            Shared.file(polygons),
            "--out",
            out)
        .ok();
    assertShares(Texts.jsonLines(Texts.read(out)), place + ".jsonl");
  }

  @ParameterizedTest
  @ValueSource(strings = {"NUTS_RG_10M_2021_3035.shp", "NUTS_RG_10M_2016_4326.geojson"})
  void everyNutsLevelAndEnglishNames(String file) {
    Path out = folder.resolve("labels.jsonl");
    Cli.run(
            "label",
            "--footprints",
            Shared.file("expected/berlin-image.csv"),
            "--nuts",
            Shared.file("data/nuts/" + file),
            "--out",
            out)
        .ok();
    assertThat(Texts.read(out).lines())
        .hasSize(4)
        .allMatch(
            line ->
                line.endsWith(
                    "\"countries\":[\"Germany\"],\"nuts_ids\":[\"DE\",\"DE3\",\"DE30\",\"DE300\"]}"));
  }

  @Test
  void regionsInDegreesDoNotOverlapTheirNeighbours() {
    Path nuts = folder.resolve("some.geojson");
    Path out = folder.resolve("labels.jsonl");
    Program.run(
            Shared.gdal("ogr2ogr"),
            "-where",
            "NUTS_ID IN ('LU', 'BE', 'DEB', 'DE3', 'DE4')",
            nuts,
            Shared.file("data/nuts/NUTS_RG_10M_2016_4326.geojson"))
        .ok();
    Cli.run(
            "label",
            "--footprints",
            nuts,
            "--set",
            "footprints.field=NUTS_ID",
            "--nuts",
            nuts,
            "--out",
            out)
        .ok();
    assertThat(Texts.jsonLines(Texts.read(out)))
        .hasSize(5)
        .allSatisfy(
            row ->
                assertThat(Texts.strings(row.get("nuts_ids")))
                    .containsExactly(row.get("id").asText()));
  }

  @Test
  void landsatIsNotTakenForSentinel() {
    Cli.run("patches", "--input", Shared.file("data/landsat"), "--bands", "B04", "--out", folder)
        .fails(3, "has no band B04", "blue,green,red,nir");
  }

  @Test
  void coloursAreTheLegends() {
    Texts.read(Shared.file("data/clc_legend.csv"))
        .lines()
        .skip(1)
        .map(line -> line.split(";"))
        .forEach(
            row ->
                assertThat(Legend.CORINE.find(row[1]).orElseThrow().colour())
                    .isEqualTo(
                        Stream.of(row[5].split("-"))
                            .map(part -> "%02x".formatted(Integer.parseInt(part)))
                            .collect(Collectors.joining("", "#", ""))));
  }
}
