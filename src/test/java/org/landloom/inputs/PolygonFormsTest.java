package org.landloom.inputs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.zip.ZipEntry;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.cli.Cli;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Outcome;
import org.landloom.testing.Program;
import org.landloom.testing.Rasters;
import org.landloom.testing.Shared;
import org.landloom.testing.Texts;

/** One plot, a quarter in 211 and the rest in 311, against the same polygons in every form. */
class PolygonFormsTest {
  private static final Map<String, Double> CLEAN = Map.of("211", 0.25, "311", 0.75);

  @TempDir Path folder;

  private Outcome label(Object... flags) {
    Path plots =
        Texts.write(
            folder.resolve("plots.csv"),
            """
            id,epsg,ulx,uly,lrx,lry
            europe,32633,401220,5800020,402420,5798820
            guadeloupe,32620,650000,1790000,651000,1789000
            """);
    return Cli.run(
        "label",
        "--footprints",
        plots,
        List.of(flags),
        "--out",
        folder.resolve("out.jsonl"),
        "--overwrite");
  }

  private JsonNode row(int index) {
    return Texts.jsonLines(Texts.read(folder.resolve("out.jsonl"))).get(index);
  }

  private void assertClean(Path corine, double tolerance, Object... flags) {
    label("--corine", corine, List.of(flags)).ok();
    assertThat(Texts.numbers(row(0).get("corine_shares")))
        .containsOnlyKeys(CLEAN.keySet())
        .allSatisfy(
            (code, share) -> assertThat(share).isCloseTo(CLEAN.get(code), within(tolerance)));
  }

  private Path converted(String name, Object... options) {
    return convert(Fixtures.landCover(folder), name, options);
  }

  private Path convert(Path source, String name, Object... options) {
    Path target = folder.resolve(name);
    target.getParent().toFile().mkdirs();
    Program.run(Shared.gdal("ogr2ogr"), List.of(options), target, source).ok();
    return target;
  }

  private Path zipped(String name) {
    return Texts.zip(folder.resolve(name), folder.resolve(name + ".zip"), ZipEntry.DEFLATED);
  }

  @ParameterizedTest
  @CsvSource({
    "clc.gpkg,GPKG",
    "clc.shp,ESRI Shapefile",
    "clc.geojson,GeoJSON",
    "clc.gdb,OpenFileGDB"
  })
  void zipInAZipAndTheFolderUnpacked(String name, String format) {
    converted("inner/DATA/" + name, "-f", format, "-nlt", "MULTIPOLYGON");
    Texts.write(folder.resolve("inner/DATA/._" + name), "a resource fork");
    Texts.write(folder.resolve("inner/Legend/legend.tif"), "a picture");
    Texts.write(folder.resolve("Résultats [1]/Results/clc 2018.zip"), Texts.bytes(zipped("inner")));
    Texts.write(
        folder.resolve("Résultats [1]/Documents.zip"),
        Texts.zip(Map.of("readme.txt", new byte[1]), ZipEntry.STORED));

    assertClean(zipped("Résultats [1]"), 0);
    assertThat(row(0).get("corine_objectids").toString()).isEqualTo("[7,9]");
    assertClean(folder.resolve("inner"), 0);
    assertClean(folder.resolve("inner/DATA/" + name), 0);
    assertClean(folder.resolve("inner.zip!/inner/DATA/" + name), 0);
  }

  @Test
  void zipWithoutPolygons() {
    Texts.write(folder.resolve("docs/readme.txt"), "text");
    label("--corine", zipped("docs"))
        .fails(2, "docs.zip holds no GeoPackage", "name the file in it");
  }

  @Test
  void giscosBundleGivesAllLevelsOrTheChosenOne() {
    Path regions =
        Fixtures.geoJson(
            folder.resolve("r.geojson"),
            Fixtures.EPSG,
            Fixtures.box("'NUTS_ID':'DE'", 0, -100, 5000, 5000),
            Fixtures.box("'NUTS_ID':'DE400'", 0, -100, 5000, 5000));
    for (String name :
        List.of(
            "RG_01M_2021_3035",
            "RG_01M_2021_4326",
            "RG_01M_2021_3035_LEVL_3",
            "BN_01M_2021_3035")) {
      convert(
          regions,
          name + "/NUTS_" + name + ".shp",
          "-t_srs",
          name.contains("4326") ? "EPSG:4326" : "EPSG:3035",
          "-where",
          name.contains("LEVL") ? "NUTS_ID = 'DE400'" : "1 = 1",
          "-nlt",
          name.startsWith("BN") ? "MULTILINESTRING" : "POLYGON");
      Texts.write(folder.resolve("ref-nuts/NUTS_" + name + ".shp.zip"), Texts.bytes(zipped(name)));
    }
    label("--nuts", zipped("ref-nuts")).ok();
    assertThat(Texts.strings(row(0).get("nuts_ids"))).containsExactly("DE", "DE400");
    label("--nuts", zipped("ref-nuts"), "--set", "nuts.layer=NUTS_RG_01M_2021_3035_LEVL_3").ok();
    assertThat(Texts.strings(row(0).get("nuts_ids"))).containsExactly("DE400");
    assertThat(Texts.strings(row(0).get("countries"))).containsExactly("Germany");
  }

  @ParameterizedTest
  @CsvSource({"EL301,Greece", "GR300,Greece", "UKI31,United Kingdom", "XK,Kosovo"})
  void countriesOfEveryEdition(String id, String country) {
    label(
            "--nuts",
            Fixtures.geoJson(
                folder.resolve("n.geojson"),
                Fixtures.EPSG,
                Fixtures.box("'nuts_id':'" + id + "'", 0, 0, 5000, 5000)))
        .ok();
    assertThat(Texts.strings(row(0).get("countries"))).containsExactly(country);
  }

  @Test
  void layersThatLieApartAreReadTogetherEachInItsCrs() {
    Path file = converted("clc.gpkg", "-t_srs", "EPSG:3035", "-nln", "CLC2018");
    Path overseas =
        Fixtures.geoJson(
            folder.resolve("glp.geojson"),
            32620,
            Fixtures.feature(
                "'CODE_18':'222'",
                Fixtures.wkt(
                    "POLYGON((649000 1788000,650500 1788000,650500 1790100,649000 1790100,649000"
                        + " 1788000))")));
    convert(overseas, "clc.gpkg", "-update", "-t_srs", "EPSG:4559", "-nln", "CLC2018_FR_GLP");
    assertClean(file, 1e-6);
    assertThat(row(1).at("/corine_shares/222").asDouble()).isCloseTo(0.5, within(1e-4));

    label("--corine", file, "--set", "corine.layer=CLC2018_FR_GLP").ok();
    assertThat(row(0).get("corine_shares")).isEmpty();
    converted("clc.gpkg", "-update", "-nln", "copy");
    label("--corine", file).fails(2, "clc.gpkg has several layers", "corine.layer");
  }

  @Test
  void layersInDistantUtmZones() {
    Path file = converted("clc.gpkg", "-nln", "europe");
    convert(
        Fixtures.geoJson(
            folder.resolve("far.geojson"), 32650, Fixtures.box("'Code_18':222", 0, 0, 9000, 9000)),
        "clc.gpkg",
        "-update",
        "-nln",
        "asia");
    assertClean(file, 1e-8);
  }

  @Test
  void adjacentSheetsAndLevelsAreJoinedButEditionsAreNot() {
    Fixtures.geoJson(
        folder.resolve("sheets/a.geojson"),
        Fixtures.EPSG,
        Fixtures.box("'Code_18':211", 0, 0, 1500, 2400));
    Fixtures.geoJson(
        folder.resolve("sheets/b.geojson"),
        Fixtures.EPSG,
        Fixtures.box("'Code_18':311", 1500, 0, 2700, 2400));
    assertClean(folder.resolve("sheets"), 0);
    BiConsumer<String, String> write =
        (name, id) ->
            Fixtures.geoJson(
                folder.resolve(name + ".geojson"),
                Fixtures.EPSG,
                Fixtures.box("'NUTS_ID':'" + id + "'", 0, 0, 5000, 5000));
    write.accept("levels/NUTS_RG_01M_2021_3035_LEVL_0", "DE");
    write.accept("levels/NUTS_RG_01M_2021_3035_LEVL_1", "DE4");
    label("--nuts", folder.resolve("levels")).ok();
    assertThat(Texts.strings(row(0).get("nuts_ids"))).containsExactly("DE", "DE4");
    write.accept("editions/NUTS_RG_01M_2021_3035", "DE");
    write.accept("editions/NUTS_RG_01M_2024_4326", "DE");
    label("--nuts", folder.resolve("editions")).fails(2, "several layers", "2021", "2024");
  }

  @Test
  void geodatabaseZippedFromWithin() {
    Map<String, byte[]> tables = new TreeMap<>();
    Texts.tree(converted("clc.gdb", "-f", "OpenFileGDB", "-nlt", "MULTIPOLYGON"))
        .forEach((name, file) -> tables.put(name, Texts.bytes(file)));
    assertClean(
        Texts.write(folder.resolve("clc.gdb.zip"), Texts.zip(tables, ZipEntry.DEFLATED)), 0);
  }

  @ParameterizedTest
  @CsvSource({"CP1252,UTF-8", "CP850,OEM 850"})
  void cpgThatIsWrongOrInEsrisWords(String encoding, String said) {
    Path file =
        convert(
            Fixtures.geoJson(
                folder.resolve("s.geojson"),
                Fixtures.EPSG,
                Fixtures.box("'class':'Forêt'", 0, 0, 5000, 5000)),
            "s.shp",
            "-lco",
            "ENCODING=" + encoding);
    Texts.write(folder.resolve("s.cpg"), said);
    label("--polygons", file).ok();
    assertThat(Texts.strings(row(0).get("polygon_labels"))).containsExactly("Forêt");
    Texts.write(folder.resolve("s.cpg"), "Klingon");
    label("--polygons", file).fails(2, "s.dbf", "Klingon");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'Code_18':'%s'",
        "'CODE_12':%s",
        "'code_06':%s.0",
        "'CLC18':' %s '",
        "'clc_code':'%s.0'"
      })
  void classFields(String template) {
    assertClean(
        Fixtures.geoJson(
            folder.resolve("c.geojson"),
            Fixtures.EPSG,
            Fixtures.box(template.formatted(211), 0, 0, 1500, 2400),
            Fixtures.box(template.formatted(311), 1500, 0, 2700, 2400)),
        0);
  }

  @Test
  void specialCodesAndBrokenGeometries() {
    Path file =
        Fixtures.geoJson(
            folder.resolve("c.geojson"),
            Fixtures.EPSG,
            Fixtures.box("'Code_18':990", 1200, 0, 1500, 1200),
            Fixtures.box("'Code_18':995", 1500, 0, 1800, 1200),
            Fixtures.box("'Code_18':999", 1800, 0, 2100, 1200),
            Fixtures.feature(
                "'Code_18':211",
                Fixtures.wkt(
                    "POLYGON((402120 5800020,402420 5798820,402420 5800020,402120 5798820,402120"
                        + " 5800020))")),
            "{\"type\":\"Feature\",\"properties\":{\"Code_18\":311},\"geometry\":null}",
            "{\"type\":\"Feature\",\"properties\":{\"Code_18\":311},\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[]}}");
    for (Path form :
        List.of(
            file, convert(file, "c.gpkg", "-dim", "XYZ"), convert(file, "c.shp", "-dim", "XYZ"))) {
      assertThat(label("--corine", form).ok().err()).contains("1 repaired");
      assertThat(Texts.numbers(row(0).get("corine_shares")))
          .as(form.toString())
          .isEqualTo(Map.of("990", 0.25, "995", 0.25, "211", 0.125));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        ",AXIS[\"Northing\",NORTH],AXIS[\"Easting\",EAST]",
        ",AXIS[\"Easting\",EAST],AXIS[\"Northing\",NORTH]"
      })
  void esriPrjInEitherAxisOrder(String axes) {
    Path file = converted("c.shp", "-t_srs", "EPSG:3035");
    String prj = Texts.read(folder.resolve("c.prj")).strip();
    assertThat(prj).doesNotContain("3035", "AXIS");
    Texts.write(folder.resolve("c.prj"), StringUtils.chop(prj) + axes + "]");
    assertClean(file, 1e-6);
  }

  /**
   * Published shifts for these differ by some metres, and 0.003 of this plot is 3.6 m. No shift at
   * all would be 100 m off.
   */
  @ParameterizedTest
  @CsvSource({"31468,c.gpkg", "31468,c.shp", "23033,c.gpkg", "4314,c.shp"})
  void olderDatums(int code, String name) {
    assertClean(converted(name, "-t_srs", "EPSG:" + code), 0.003);
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,true", "UTF-8,false", "CP1252,true", "CP1252,false"})
  void namesInADbf(String encoding, boolean cpg) throws IOException {
    Path file = convert(soil(), "s.shp", "-lco", "ENCODING=" + encoding);
    if (!cpg) {
      Files.delete(folder.resolve("s.cpg"));
    }
    label("--polygons", file).ok();
    assertThat(Texts.strings(row(0).get("polygon_labels"))).containsExactly("Lößœ");
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "windows-1252,false"})
  void namesInGeoJson(String encoding, boolean mark) {
    label(
            "--polygons",
            Texts.write(
                soil(),
                ((mark ? "\uFEFF" : "") + Texts.read(soil())).getBytes(Charset.forName(encoding))))
        .ok();
    assertThat(Texts.strings(row(0).get("polygon_labels"))).containsExactly("Lößœ");
  }

  private Path soil() {
    return Fixtures.geoJson(
        folder.resolve("soil.geojson"),
        Fixtures.EPSG,
        Fixtures.box("'class':'Lößœ'", 0, 0, 5000, 5000));
  }

  @Test
  void rasterOfClassNumbers() {
    Path file =
        Rasters.stack(
            folder.resolve("raster/DATA/clc.tif"),
            Rasters.utm(300, 20),
            List.of(),
            (band, column, row) -> row > 11 ? 48 : column < 15 ? 12 : 23);
    assertClean(file, 0);
    assertClean(zipped("raster"), 0);
    label(
            "--corine",
            Rasters.stack(file, Rasters.utm(30, 20), List.of(), (band, column, row) -> 12.5))
        .fails(2, "clc.tif holds fractions");
  }
}
