package org.landloom.format.polygons;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.grid.Crs;
import org.landloom.run.BadInputException;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Program;
import org.landloom.testing.Shared;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

class PolygonFileTest {
  private static final PolygonFile.FieldRule RULE =
      new PolygonFile.FieldRule("corine", List.of("code_\\d+"), PolygonFile.Need.CODES);
  private static final Geometry ISLANDS =
      Fixtures.wkt(
          "MULTIPOLYGON(((0 0,100 0,100 100,0 100,0 0),(10 10,10 90,90 90,90 10,10 10)),"
              + "((20 20,80 20,80 80,20 80,20 20),(30 30,30 40,40 40,40 30,30 30)))");
  private static final Geometry FAR =
      Fixtures.wkt("MULTIPOLYGON(((5000 0,5010 0,5010 10,5000 0)))");

  @TempDir Path folder;

  private Path source(int epsg) {
    return Fixtures.geoJson(
        folder.resolve("in.geojson"),
        epsg,
        Fixtures.feature("'CODE_12':211.0,'name':'Lanjarón'", ISLANDS),
        Fixtures.feature("'CODE_12':311,'name':null", FAR));
  }

  private Path converted(String name, String... options) {
    Program.run(Shared.gdal("ogr2ogr"), List.of(options), folder.resolve(name), source(3035)).ok();
    return folder.resolve(name);
  }

  private static PolygonFile open(Path file, String layer, String field, String crs) {
    return PolygonFile.open(
        TestSpark.STORAGE, new PolygonChoice(file.toString(), layer, field, crs), RULE);
  }

  private static List<Feature> read(PolygonFile file, BoxFilter filter) {
    List<Feature> features = new ArrayList<>();
    for (PolygonSource.Split split : file.source().splits(TestSpark.STORAGE, filter)) {
      try (FeatureReader reader = split.read(TestSpark.STORAGE, List.of(file.field(), "name"))) {
        Stream.generate(reader::next).takeWhile(Objects::nonNull).forEach(features::add);
      }
    }
    return features;
  }

  private static void assertReadsBoth(Path path) {
    PolygonFile file = open(path, null, null, null);
    List<Feature> features = read(file, BoxFilter.EVERYTHING);
    assertThat(features)
        .extracting(Feature::values)
        .containsExactly(List.of("211", "Lanjarón"), Arrays.asList("311", null));
    assertThat(features.get(0).geometry().equalsTopo(ISLANDS)).isTrue();
    assertThat(file.crs().convert(new double[] {4_321_000, 3_210_000}, Crs.WGS84))
        .containsExactly(new double[] {10, 52}, within(1e-7));
  }

  @Test
  void geoJson() {
    assertReadsBoth(source(3035));
  }

  @ParameterizedTest
  @CsvSource({
    "a.gpkg, -dim XY",
    "z.gpkg, -dim XYZM",
    "a.shp, -lco ENCODING=UTF-8",
    "z.shp, -dim XYZ",
    "w.shp, -lco ENCODING=CP1252"
  })
  void whatGdalWrites(String name, String options) {
    assertReadsBoth(converted(name, options.split(" ")));
  }

  @Test
  void geoParquetAsSedonaWritesIt() {
    Path parquet = folder.resolve("a.parquet");
    TestSpark.session()
        .sql("SELECT 211 AS code_18, 'x' AS name, ST_GeomFromWKT('" + ISLANDS + "') AS shape")
        .write()
        .format("geoparquet")
        .option(
            "geoparquet.crs",
            "{\"type\":\"ProjectedCRS\",\"id\":{\"authority\":\"EPSG\",\"code\":3035}}")
        .save(parquet.toString());
    PolygonFile file = open(parquet, null, null, null);
    assertThat(file.crs()).isEqualTo(Crs.epsg(3035));
    assertThat(read(file, BoxFilter.EVERYTHING))
        .singleElement()
        .matches(feature -> feature.geometry().equalsTopo(ISLANDS));
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.gpkg", "a.shp"})
  void onlyWantedFeaturesAreRead(String name) {
    assertThat(
            read(
                open(converted(name), null, null, null),
                BoxFilter.of(List.of(new Envelope(4000, 6000, 0, 5)))))
        .extracting(feature -> feature.values().get(0))
        .containsExactly("311");
  }

  @Test
  void shapefileWithoutPrjNeedsACrs() throws IOException {
    Path file = converted("a.shp");
    Files.delete(folder.resolve("a.prj"));
    assertThatThrownBy(() -> open(file, null, null, null))
        .hasMessageContainingAll("a.shp has no CRS", "corine.crs");
    assertThat(open(file, null, null, "EPSG:3035").crs()).isEqualTo(Crs.epsg(3035));
  }

  @Test
  void geoJsonInMetresWithoutCrsIsNotTakenForDegrees() {
    assertThatThrownBy(() -> open(source(0), null, null, null))
        .hasMessageContaining("in.geojson has no CRS");
  }

  @Test
  void twoFittingLayersNeedAChoice() {
    converted("a.gpkg", "-nln", "first");
    Path file = converted("a.gpkg", "-update", "-nln", "sec\"ond");
    assertThatThrownBy(() -> open(file, null, null, null))
        .hasMessageContainingAll("corine.layer", "first, sec\"ond");
    assertThat(read(open(file, "SEC\"OND", null, null), BoxFilter.EVERYTHING)).hasSize(2);
  }

  @Test
  void twoFittingFieldsNeedAChoice() {
    Path file =
        Fixtures.geoJson(
            folder.resolve("a.json"), 3035, Fixtures.feature("'code_12':1,'code_18':2", FAR));
    assertThatThrownBy(() -> open(file, null, null, null))
        .hasMessageContainingAll("corine.field", "code_12, code_18");
    assertThat(open(file, null, "CODE_18", null).field()).isEqualTo("code_18");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.gpkg", "a.shp", "a.geojson"})
  void cutOffFileIsRefused(String name) {
    Path file = Texts.cutOff(converted(name), 0.6);
    assertThatThrownBy(() -> read(open(file, null, null, null), BoxFilter.EVERYTHING))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(name, "cut off");
  }

  @Test
  void bowTieKeepsBothHalves() {
    PolygonRepair repair = PolygonRepair.of(Fixtures.wkt("POLYGON((0 0,10 10,10 0,0 10,0 0))"));
    assertThat(repair.repaired()).isTrue();
    assertThat(repair.polygons()).extracting(Geometry::getArea).containsExactly(25.0, 25.0);
  }
}
