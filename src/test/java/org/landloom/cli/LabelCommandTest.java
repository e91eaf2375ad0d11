package org.landloom.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Outcome;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;

class LabelCommandTest {
  @TempDir Path folder;

  private Path footprints() {
    return Texts.write(
        folder.resolve("plots.csv"),
        """
        id,epsg,ulx,uly,lrx,lry
        far,32633,600000,5800020,601200,5798820
        =mixed,32633,401220,5800020,402420,5798820
        """);
  }

  private Outcome label(Path footprints, String out, Object... flags) {
    return Cli.run(
        "label",
        "--footprints",
        footprints,
        "--corine",
        Fixtures.landCover(folder),
        List.of(flags),
        "--out",
        folder.resolve(out));
  }

  @Test
  void jsonLinesHaveEveryFootprintInOrder() {
    assertThat(label(footprints(), "a.jsonl").ok().count("not covered")).isEqualTo(1);
    assertThat(Texts.read(folder.resolve("a.jsonl")).replace('"', '\''))
        .isEqualTo(
            """
            {'id':'far','corine_shares':{},'corine_labels':[],'corine_objectids':[],'labels_19':[],'countries':[],'nuts_ids':[]}
            {'id':'=mixed','corine_shares':{'211':0.25,'311':0.75},'corine_labels':['Broad-leaved forest','Non-irrigated arable land'],\
            'corine_objectids':[7,9],'labels_19':['Arable land','Broad-leaved forest'],'countries':[],'nuts_ids':[]}
            """);
  }

  @Test
  void csvHoldsJsonInItsCellsAndNoFormula() {
    label(footprints(), "a.csv").ok();
    assertThat(Texts.read(folder.resolve("a.csv")))
        .startsWith(
            "id,corine_shares,corine_labels,corine_objectids,labels_19,countries,nuts_ids\n"
                + "far,{},[],[],[],[],[]\n")
        .contains("\n'=mixed,\"{\"\"211\"\":0.25,\"\"311\"\":0.75}\",");
  }

  @Test
  void codePageIsGuessedAloud() {
    byte[] saved =
        "id;epsg;ulx;uly;lrx;lry\r\nLöss;32633,0;400020;5800020;400030,5;5800010\r\n"
            .getBytes(Charset.forName("windows-1252"));
    assertThat(label(Texts.write(folder.resolve("excel.csv"), saved), "a.jsonl").ok().err())
        .contains("read as Windows-1252");
    assertThat(Texts.read(folder.resolve("a.jsonl")))
        .startsWith("{\"id\":\"Löss\",\"corine_shares\":{\"211\":1.0}");
  }

  @Test
  void folderHoldsParquet() {
    label(footprints(), "out").ok();
    assertThat(
            TestSpark.session()
                .read()
                .parquet(folder + "/out")
                .selectExpr("id", "corine_shares['311'] AS s")
                .toJSON()
                .collectAsList())
        .containsExactly("{\"id\":\"far\"}", "{\"id\":\"=mixed\",\"s\":0.75}");
  }

  private Outcome labelWithLegend(String legend) {
    Path cover =
        Fixtures.geoJson(
            folder.resolve("cover.geojson"),
            Fixtures.EPSG,
            Fixtures.box("'class':10", 1200, 0, 1500, 1200),
            Fixtures.box("'class':80", 1500, 0, 2400, 1200));
    return label(footprints(), "a.jsonl", "--polygons", cover, "--legend", legend);
  }

  @Test
  void legendNamesTheLabelsAndLeavesTheCodesInTheShares() {
    labelWithLegend("worldcover").ok();
    assertThat(Texts.read(folder.resolve("a.jsonl")).replace('"', '\''))
        .contains(
            "'polygon_shares':{'10':0.25,'80':0.75},'polygon_labels':['Permanent water"
                + " bodies','Tree cover']");
  }

  @Test
  void unknownLegendListsTheKnownOnes() {
    labelWithLegend("modis").fails(2, "modis is no file", "cdl, clc-plus", "worldcover");
  }

  @Test
  void polygonFootprintsAndAnyOtherLayer() {
    Path plots =
        Fixtures.geoJson(
            folder.resolve("plots.geojson"),
            Fixtures.EPSG,
            Fixtures.box("'id':'p'", 0, 0, 100, 100));
    Path soil =
        Fixtures.geoJson(
            folder.resolve("soil.geojson"),
            Fixtures.EPSG,
            Fixtures.box("'Boden':'Löss'", 0, 0, 10, 100));
    label(
            plots,
            "a.jsonl",
            "--polygons",
            soil,
            "--polygons-field",
            "boden",
            "--set",
            "polygons.name=soil")
        .ok();
    assertThat(Texts.read(folder.resolve("a.jsonl")))
        .contains("\"id\":\"p\"", "\"soil_shares\":{\"Löss\":0.1}");
  }

  @Test
  void invalidPolygonsAreRepairedAndBadOnesCounted() {
    Path corine =
        Fixtures.geoJson(
            folder.resolve("odd.geojson"),
            Fixtures.EPSG,
            Fixtures.feature(
                "'code_18':'512'",
                Fixtures.wkt(
                    "POLYGON((401220 5798820,402420 5800020,402420 5798820,401220 5800020,401220"
                        + " 5798820))")),
            Fixtures.box("'code_18':'999'", 0, 0, 3000, 3000),
            Fixtures.box("'code_18':'777'", 0, 0, 3000, 3000),
            "{\"type\":\"Feature\",\"properties\":{\"code_18\":\"211\"},\"geometry\":null}");
    Outcome outcome =
        Cli.run(
                "label",
                "--footprints",
                footprints(),
                "--corine",
                corine,
                "--out",
                folder.resolve("a.jsonl"))
            .ok();
    assertThat(outcome.err())
        .contains("1 polygon, 1 repaired", "1 polygon without a CORINE code (such as '777')");
    assertThat(Texts.read(folder.resolve("a.jsonl"))).contains("\"corine_shares\":{\"512\":0.5}");
  }

  @Test
  void resultIsReplacedOnlyWhenAsked() {
    Path out = Texts.write(folder.resolve("a.jsonl"), "mine");
    label(footprints(), "a.jsonl").fails(2, "a.jsonl exists", "--overwrite");
    assertThat(out).hasContent("mine");
    label(footprints(), "a.jsonl", "--overwrite").ok();
    assertThat(Texts.read(out)).hasLineCount(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a,32633,5,9,1,1 | ulx must be less than lrx",
        "a,4326,400000,9,400010,1 | not in degrees",
        "a,99999,1,9,5,1 | EPSG:99999 cannot be used",
        "a,32633,1,9,5 | lry is empty"
      })
  void wrongFootprintNamesItsLine(String row, String message) {
    label(Texts.write(folder.resolve("bad.csv"), "id,epsg,ulx,uly,lrx,lry\n" + row), "a.jsonl")
        .fails(2, "bad.csv, line 2", message);
    assertThat(folder.resolve("a.jsonl")).doesNotExist();
  }
}
