package org.landloom.dataset.patch;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.cli.Cli;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Gdal;
import org.landloom.testing.Outcome;
import org.landloom.testing.Rasters;
import org.landloom.testing.Texts;

/** Users' own label layers on a scene of 3 x 3 patches with 12 pixels a side. */
class OwnLabelsTest {
  @TempDir Path folder;

  private Path scene(String day, Frame frame) {
    return Rasters.stack(
        folder.resolve("in/scene_" + day + ".tif"),
        frame,
        List.of("B02", "B03", "B04"),
        (band, column, row) -> 0.1);
  }

  private Outcome patches(Object... flags) {
    if (!folder.resolve("in").toFile().exists()) {
      scene("2024-06-01", Rasters.utm(36, 36));
    }
    return Cli.run(
        "patches",
        "--input",
        folder.resolve("in"),
        "--resolution",
        100,
        "--out",
        folder.resolve("archive"),
        List.of(flags));
  }

  private List<String> sql(String query) {
    return Cli.lines(folder.resolve("archive"), query);
  }

  /** The first row of a map in the upper left patch. */
  private List<String> firstRow(String column) {
    return sql(
        "SELECT concat_ws(',', transform(slice(band_array(%1$s), 1, 12), v -> if(v = %1$s.no_data, '-', string(int(v))))) FROM pixels WHERE patch_id LIKE '%%_00_00'"
            .formatted(column));
  }

  private Path fields(String first, String second) {
    return Fixtures.geoJson(
        folder.resolve("fields.geojson"),
        Fixtures.EPSG,
        Fixtures.box("'OBJECTID': 9, 'class': " + first, 0, 0, 300, 1200),
        Fixtures.box("'OBJECTID': 4, 'class': " + second, 600, 0, 1320, 1200));
  }

  private Path raster(String name, double... codes) {
    return Rasters.stack(
        folder.resolve(name),
        Rasters.utm(12, 12),
        List.of("class"),
        (band, column, row) -> codes[column * codes.length / 12]);
  }

  @Test
  void polygonsGiveSharesLabelsAndBothMaps() {
    Outcome outcome = patches("--labels", fields("'maize'", "'barley'"), "--instances").ok();
    assertThat(outcome.count("no label")).isEqualTo(7);
    assertThat(
            sql(
                "SELECT x, to_json(class_shares), to_json(class_labels), to_json(class_ids) FROM"
                    + " patches ORDER BY x"))
        .containsExactly(
            "0 {\"barley\":0.5,\"maize\":0.25} [\"barley\",\"maize\"] [4,9]",
            "1 {\"barley\":0.1} [\"barley\"] [4]");
    assertThat(sql("SELECT layer, value, code, name FROM classes"))
        .containsExactly("class 1 barley barley", "class 2 maize maize");
    assertThat(firstRow("class_map")).containsExactly("2,2,2,-,-,-,1,1,1,1,1,1");
    assertThat(firstRow("class_instances")).containsExactly("2,2,2,-,-,-,1,1,1,1,1,1");
    assertThat(Texts.read(folder.resolve("archive/manifest.json")))
        .contains("\"format_version\" : 2");
    Cli.run("verify", folder.resolve("archive")).ok();
  }

  @ParameterizedTest
  @CsvSource({
    "0, 65534, '0,0,0,-,-,-,65534'",
    "65535, 7, '2,2,2,-,-,-,1'",
    "3301010600, 900, '2,2,2,-,-,-,1'",
    "-1, 0, '1,1,1,-,-,-,2'"
  })
  void valueIsTheCodeOrElseItsPlace(String first, String second, String values) {
    patches("--labels", fields(first, second)).ok();
    assertThat(firstRow("class_map").get(0)).startsWith(values + ",");
  }

  @Test
  void twoLayersEachWithItsLegend() {
    Path legend =
        Texts.write(
            folder.resolve("crops.csv"), "Code;Name;Color\n1;cereal;#AA8800\n2;cereal;\n3;;\n");
    patches(
            "--labels",
            "crop=" + fields("2", "3"),
            "--labels",
            "cover=" + raster("ESA_WorldCover_10m.tif", 10, 0, 40),
            "--legend",
            "crop=" + legend)
        .ok();
    assertThat(
            sql(
                "SELECT to_json(crop_shares), to_json(crop_labels), to_json(cover_labels),"
                    + " to_json(cover_ids) FROM patches"))
        .containsExactly("{\"1\":0.25} [\"cereal\"] [\"Cropland\",\"Tree cover\"] [10,40]");
    assertThat(firstRow("cover_map")).containsExactly("10,10,10,10,-,-,-,-,40,40,40,40");
    assertThat(sql("SELECT * FROM classes WHERE value < 20"))
        .containsExactly("crop 1 1 cereal #aa8800", "cover 10 10 Tree cover #006400");
  }

  @Test
  void rasterWithoutEvidenceGoesByItsCodesAndZeroIsAClass() {
    patches("--labels", raster("map.tif", 0, 10, 30)).ok();
    assertThat(sql("SELECT value, name FROM classes")).containsExactly("0 0", "10 10", "30 30");
    assertThat(firstRow("class_map")).containsExactly("0,0,0,0,10,10,10,10,30,30,30,30");
  }

  @Test
  void renumberedMapKeepsItsNameButNotItsLegend() {
    assertThat(patches("--labels", raster("worldcover.tif", 1, 2)).ok().err())
        .contains("lacks its code 1");
    assertThat(sql("SELECT name FROM classes")).containsExactly("1", "2");
  }

  @Test
  void namesAndPaletteOfTheFile() {
    Path map = folder.resolve("map.tif");
    Gdal.python(
        """
        made = gdal.Translate(sys.argv[2], sys.argv[1], outputType=gdal.GDT_Byte, noData='none')
        colours = gdal.ColorTable(); colours.SetColorEntry(1, (0, 128, 255))
        made.GetRasterBand(1).SetColorTable(colours); made.GetRasterBand(1).SetCategoryNames(['', 'lake'])
        """,
        raster("float.tif", 1, 2),
        map);
    patches("--labels", map).ok();
    assertThat(sql("SELECT value, name, colour FROM classes"))
        .hasSize(2)
        .startsWith("1 lake #0080ff");
    assertThat(sql("SELECT to_json(class_labels) FROM patches"))
        .containsExactly("[\"2\",\"lake\"]");
  }

  @Test
  void leastLabelledShareCountsOverlapsOnce() {
    Path layer =
        Fixtures.geoJson(
            folder.resolve("a.geojson"),
            Fixtures.EPSG,
            Fixtures.box("'class':1", 0, 0, 1680, 1200),
            Fixtures.box("'class':2", 0, 0, 1680, 1200));
    Outcome outcome = patches("--labels", layer, "--min-labelled", 50).ok();
    assertThat(outcome.count("Patches kept")).isOne();
    assertThat(outcome.count("too little labelled")).isOne();
  }

  @Test
  void negativesAreTheSamePlacesOnEveryDate() {
    scene("2024-06-01", Rasters.utm(240, 240));
    scene("2024-07-01", Rasters.utm(240, 240));
    patches("--labels", fields("1", "2"), "--keep-unlabelled", 25).ok();
    assertThat(sql("SELECT count(*) FROM patches WHERE size(class_ids) = 0 GROUP BY x, y"))
        .hasSizeBetween(75, 125)
        .containsOnly("2");
  }

  @ParameterizedTest
  @CsvSource({"split.seed=0", "split.seed=5", "split.method=ring"})
  void noPolygonHasPixelsInTwoSplits(String rule) {
    scene("2024-06-01", Rasters.utm(360, 240));
    String[] strips =
        IntStream.range(0, 120)
            .mapToObj(
                i ->
                    Fixtures.box(
                        "'class':1",
                        i % 6 * 6000,
                        i / 6 * 1200 + 100,
                        i % 6 * 6000 + 5900,
                        i / 6 * 1200 + 900))
            .toArray(String[]::new);
    patches(
            "--labels",
            Fixtures.geoJson(folder.resolve("a.geojson"), Fixtures.EPSG, strips),
            "--instances",
            "--set",
            "split.block-size=5000")
        .ok();
    String query =
        "SELECT max(splits), count_if(splits = 1) > 30 FROM (SELECT count(DISTINCT split) AS splits"
            + " FROM patches LATERAL VIEW explode(class_ids) AS id GROUP BY id)";
    assertThat(
            Cli.run(
                    "sql",
                    "--archive",
                    folder.resolve("archive"),
                    "--set",
                    rule,
                    "--format",
                    "csv",
                    query)
                .ok()
                .out())
        .endsWith("1,true\n");
  }

  @Test
  void tilesCanBeAddedButNotChanged() {
    raster("tiles/a.tif", 1);
    patches("--labels", folder.resolve("tiles")).ok();
    scene("2024-07-01", Rasters.utm(36, 36));
    Rasters.stack(
        folder.resolve("tiles/b.tif"),
        Rasters.utm(24, 12).part(new org.landloom.grid.Window(12, 0, 12, 12)),
        List.of("class"),
        (band, column, row) -> 5);
    assertThat(patches("--labels", folder.resolve("tiles")).ok().count("Patches kept"))
        .isEqualTo(2);
    assertThat(sql("SELECT value FROM classes")).containsExactly("1", "5");
    raster("tiles/a.tif", 2);
    patches("--labels", folder.resolve("tiles")).fails(2, "class is tiles");
  }

  @Test
  void tilesMustAgreeOnTheirNames() {
    String names =
        "<PAMDataset><PAMRasterBand"
            + " band='1'><CategoryNames><Category>%s</Category></CategoryNames></PAMRasterBand></PAMDataset>";
    raster("tiles/a.tif", 0);
    Rasters.stack(
        folder.resolve("tiles/b.tif"),
        Rasters.utm(24, 12).part(new org.landloom.grid.Window(12, 0, 12, 12)),
        List.of("class"),
        (band, column, row) -> 0);
    Texts.write(folder.resolve("tiles/a.tif.aux.xml"), names.formatted("water"));
    Texts.write(folder.resolve("tiles/b.tif.aux.xml"), names.formatted("forest"));
    patches("--labels", folder.resolve("tiles"))
        .fails(2, "b.tif calls the code 0 'forest'", "'water'");
  }

  @Test
  void reclassifiedProductHasNotItsLegend() {
    patches("--corine", raster("corine.tif", 1, 2, 3, 5)).fails(2, "five main ones");
    patches("--labels", raster("cdl_reclassified.tif", 0, 1)).ok();
    assertThat(sql("SELECT name FROM classes")).containsExactly("0", "1");
  }

  @Test
  void layerWithoutAnyClassIsWarnedOf() {
    assertThat(patches("--labels", raster("empty.tif", Double.NaN)).ok().err())
        .contains("no patch was kept");
  }

  @Test
  void changedLegendIsNoticed() {
    Path legend = Texts.write(folder.resolve("l.csv"), "code,name\n1,a\n2,b\n");
    patches("--labels", fields("1", "2"), "--legend", legend).ok();
    Texts.write(legend, "code,name\n1,b\n2,a\n");
    patches("--labels", fields("1", "2"), "--legend", legend)
        .fails(2, "the legend l.csv of class has changed");
  }

  @Test
  void polygonsOfAConfigLeaveAnOlderArchiveAlone() {
    patches().ok();
    scene("2024-07-01", Rasters.utm(36, 36));
    Outcome outcome = patches("--set", "polygons.path=" + fields("1", "2")).ok();
    assertThat(outcome.err()).contains("polygons.path is ignored");
    assertThat(outcome.count("Patches kept")).isEqualTo(9);
    patches("--polygons", fields("1", "2")).fails(2, "polygon is not given there");
  }

  @Test
  void badInputIsNamedBeforeAnyWork() {
    Path fields = fields("1", "77");
    patches("--labels", fields, "--labels", fields)
        .fails(2, "Two label layers have the name class");
    patches("--labels", fields, "--labels-field", "crop")
        .fails(2, "has no field crop", "OBJECTID, class");
    patches("--labels", fields, "--legend", "other=cdl").fails(2, "labels.legend");
    patches("--labels", fields, "--legend", "worldcover")
        .fails(2, "codes 1, 77, which the legend worldcover lacks");
    patches("--labels", raster("a.tif", 1, 2.5)).fails(2, "a.tif holds fractions, such as 2.5");
    patches("--labels", raster("a.tif", 1), "--instances").fails(2, "--instances");
    patches(
            "--labels",
            Rasters.stack(
                folder.resolve("b.tif"),
                Rasters.utm(36, 36),
                List.of("x"),
                (band, column, row) -> column * 37 + row * row))
        .fails(2, "b.tif looks like an image");
    patches(
            "--labels",
            Rasters.stack(
                folder.resolve("c.tif"),
                new Frame(new Grid(0, 1, 1, 1, 1, 1), Crs.WGS84),
                List.of("x"),
                (band, column, row) -> 1))
        .fails(2, "c.tif touches no input");
    patches("--corine", raster("map.tif", 10, 30, 40))
        .fails(2, "map.tif is not CORINE's raster", "--labels");
    assertThat(folder.resolve("archive")).doesNotExist();
  }

  @Test
  void shadowIsStoredFilteredAndDerivedForOlderArchives() {
    // A quarter of the first patch and all of the second are shadow.
    Path product =
        Fixtures.write(
            Fixtures.product(1),
            folder.resolve("in"),
            Fixtures.product(1).bands(),
            (band, column, row) ->
                band.name().equals("SCL") && row < 60 && column >= 45 && column < 120
                    ? 3
                    : Fixtures.value(band, column, row));
    assertThat(
            Cli.run(
                    "patches",
                    "--input",
                    product,
                    "--max-shadow",
                    25,
                    "--out",
                    folder.resolve("clean"))
                .ok()
                .count("too much shadow"))
        .isOne();
    Cli.run("patches", "--input", product, "--out", folder.resolve("archive")).ok();
    String query = "SELECT shadow_share FROM patches WHERE y = 0 ORDER BY x";
    assertThat(sql(query)).containsExactly("0.25", "1.0", "0.0");
    Path manifest = folder.resolve("archive/manifest.json");
    ObjectNode older = (ObjectNode) Texts.json(Texts.read(manifest));
    assertThat(older.get("format_version").asInt()).isOne();
    Texts.write(manifest, older.without("columns").toString());
    assertThat(sql(query)).containsExactly("0.25", "1.0", "0.0");
    assertThat(String.join("", sql("EXPLAIN SELECT patch_id, cloud_share FROM patches")))
        .doesNotContain("SCL");
  }
}
