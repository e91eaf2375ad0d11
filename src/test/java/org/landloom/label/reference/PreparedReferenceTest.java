package org.landloom.label.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.format.table.ParquetInput;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Outcome;
import org.landloom.testing.Program;
import org.landloom.testing.Shared;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/** A layer 600 km wide: a sea with islands, a lattice of small polygons, and a bow tie. */
class PreparedReferenceTest {
  @TempDir static Path folder;
  private static Path raw;
  private static Path prepared;
  private static Path footprints;
  private static Outcome preparation;

  @BeforeAll
  static void prepare() {
    GeometryFactory factory = new GeometryFactory();
    List<String> features = new ArrayList<>();
    List<LinearRing> islands = new ArrayList<>();
    for (int i = 0; i < 400; i++) {
      Geometry island =
          factory
              .createPoint(new Coordinate(4_220_000 + i % 20 * 20_000, 3_020_000 + i / 20 * 20_000))
              .buffer(7000, 16);
      islands.add(((Polygon) island).getExteriorRing());
      features.add(Fixtures.feature("'code_18':" + (i % 2 == 0 ? 211 : 311), island));
    }
    Polygon sea =
        (Polygon) factory.createPoint(new Coordinate(4_410_000, 3_210_000)).buffer(300_000, 5000);
    features.add(
        Fixtures.feature(
            "'code_18':523",
            factory.createPolygon(sea.getExteriorRing(), islands.toArray(LinearRing[]::new))));
    features.add(
        Fixtures.feature(
            "'code_18':111",
            Fixtures.wkt(
                "POLYGON((4000000 3200000,4020000 3220000,4020000 3200000,4000000 3220000,4000000"
                    + " 3200000))")));
    raw = Fixtures.geoJson(folder.resolve("raw.geojson"), 3035, features.toArray(String[]::new));
    prepared = folder.resolve("prepared");
    preparation = Cli.run("reference", "prepare", "--corine", raw, "--out", prepared).ok();
    Random random = new Random(1);
    StringBuilder table = new StringBuilder("id,epsg,ulx,uly,lrx,lry\n");
    for (int i = 0; i < 3000; i++) {
      int x = random.nextInt(150_000, 850_000);
      int y = random.nextInt(5_450_000, 6_100_000);
      table.append(
          Stream.of(i, 32632 + i % 2, x, y, x + 1200, y - 1200)
              .map(String::valueOf)
              .collect(Collectors.joining(",", "", "\n")));
    }
    footprints = Texts.write(folder.resolve("footprints.csv"), table.toString());
  }

  private static Outcome label(Path corine, Path out, Object... flags) {
    return Cli.run(
            "label", "--footprints", footprints, "--corine", corine, List.of(flags), "--out", out)
        .ok();
  }

  @Test
  void polygonsAreCountedAndSpreadOverFiles() {
    assertThat(Stream.of("Polygons", "repaired").map(preparation::count)).containsExactly(402L, 1L);
    assertThat(preparation.count("Files")).isGreaterThan(3);
  }

  @Test
  void preparedOrRawInBatchesOrNotTheAnswerIsTheSame(@TempDir Path out) {
    assertThat(label(raw, out.resolve("raw.jsonl")).count("labelled")).isGreaterThan(1000);
    assertThat(
            label(prepared, out.resolve("batches.jsonl"), "--set", "labels.broadcast-budget=400k")
                .out())
        .contains("batches");
    assertThat(out.resolve("batches.jsonl")).hasSameBinaryContentAs(out.resolve("raw.jsonl"));
  }

  @Test
  void answerIsThatOfGeos(@TempDir Path out) {
    label(prepared, out.resolve("a.jsonl"));
    List<JsonNode> expected =
        Program.run(
                Shared.python(), Shared.file("tools/expected-labels"), footprints, raw, "code_18")
            .ok()
            .rows();
    Map<JsonNode, JsonNode> found =
        Texts.jsonLines(Texts.read(out.resolve("a.jsonl"))).stream()
            .collect(Collectors.toMap(row -> row.get("id"), row -> row.get("corine_shares")));
    assertThat(expected).hasSize(3000);
    for (JsonNode row : expected) {
      Map<String, Double> shares = Texts.numbers(found.get(row.get("id")));
      assertThat(shares.keySet()).isEqualTo(Texts.numbers(row.get("shares")).keySet());
      shares.forEach(
          (code, share) ->
              assertThat(share)
                  .as(row.toString())
                  .isCloseTo(row.get("shares").get(code).asDouble(), within(1e-4)));
    }
  }

  @Test
  void onlyWhatLiesUnderTheFootprintsIsRead(@TempDir Path out) {
    Path one =
        Texts.write(
            out.resolve("one.csv"),
            "id,epsg,ulx,uly,lrx,lry\na,3035,4220000,3020100,4220100,3020000");
    for (Path corine : List.of(raw, prepared)) {
      assertThat(
              Cli.run(
                      "label",
                      "--footprints",
                      one,
                      "--corine",
                      corine,
                      "--overwrite",
                      "--out",
                      out.resolve("a.csv"))
                  .ok()
                  .err())
          .contains("corine: 2 polygons, 0 repaired");
    }
  }

  @Test
  void unfinishedFolderIsRefusedAndCanBeFinished(@TempDir Path out) {
    Path half = out.resolve("half");
    Cli.run(
            "reference",
            "prepare",
            "--corine",
            Fixtures.landCover(out),
            "--corine-field",
            "OBJECTID",
            "--out",
            half)
        .fails(2, "CORINE code");
    Cli.run("label", "--footprints", footprints, "--corine", half, "--out", out.resolve("a.csv"))
        .fails(2, "half was not prepared to the end");
    Cli.run("reference", "prepare", "--corine", Fixtures.landCover(out), "--out", half).ok();
    Cli.run("reference", "prepare", "--corine", Fixtures.landCover(out), "--out", half)
        .fails(2, "--overwrite");
  }

  @Test
  void everyPartDeclaresItsCrsAsProjJson() throws IOException {
    for (Path part : Texts.tree(prepared).values()) {
      if (part.toString().endsWith(".parquet")) {
        try (ParquetFileReader reader =
            ParquetInput.open(TestSpark.STORAGE, TestSpark.hadoop(part))) {
          JsonNode crs =
              Texts.json(reader.getFileMetaData().getKeyValueMetaData().get("geo"))
                  .at("/columns/geometry/crs");
          assertThat(crs.path("type").asText()).isEqualTo("ProjectedCRS");
          assertThat(crs.at("/id/code").asInt()).isEqualTo(3035);
        }
      }
    }
  }
}
