package org.landloom.analysis.change;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntBinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.cli.Cli;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.Window;
import org.landloom.run.Settings;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Outcome;
import org.landloom.testing.Rasters;
import org.landloom.testing.Texts;

class ChangeTest {
  /** Green, red and nir of each class. */
  private static final double[][] GROUND = {
    {Double.NaN, 0, 0}, {0.1, 0.05, 0.02}, {0.2, 0.3, 0.33}, {0.1, 0.1, 0.2}, {0.05, 0.04, 0.4}
  };

  @TempDir Path folder;

  private Path scene(String name, Frame frame, IntBinaryOperator land) {
    return Rasters.stack(
        folder.resolve("in/" + name + ".tif"),
        frame,
        List.of("green", "red", "nir"),
        (band, column, row) -> GROUND[land.applyAsInt(column, row)][band]);
  }

  private void row(String name, int... land) {
    scene(name, Rasters.utm(land.length, 1), (column, row) -> land[column]);
  }

  private Outcome change(Object... more) {
    return Cli.run(
        "change", "--input", folder.resolve("in"), "--out", folder.resolve("out"), List.of(more));
  }

  private double[] raster(String name) {
    return Rasters.read(folder.resolve("out/" + name + ".tif"));
  }

  private List<String> csv(String name) {
    return Texts.read(folder.resolve("out/" + name + ".csv")).lines().toList();
  }

  private static Frame east(int pixels, int columns) {
    return new Frame(
        Rasters.utm(1, 1).grid().part(new Window(pixels, 0, columns, 1)), Crs.epsg(Fixtures.EPSG));
  }

  @Test
  void classesChangesAndTable() {
    row("2020-06-01", 1, 2, 3, 4, 4, 0);
    row("2021-06-01", 1, 3, 0, 2, 2, 4);
    assertThat(change("--ppm").ok().count("Hectares changed")).isEqualTo(3);
    assertThat(raster("classes_2020-06-01")).containsExactly(1, 2, 3, 4, 4, 0);
    assertThat(raster("change_2020-06-01_2021-06-01")).containsExactly(11, 23, 0, 42, 42, 0);
    assertThat(csv("transitions"))
        .containsExactly(
            "from_date,to_date,from_class,to_class,pixels,hectares",
            "2020-06-01,2021-06-01,1,1,1,1.0000",
            "2020-06-01,2021-06-01,2,3,1,1.0000",
            "2020-06-01,2021-06-01,4,2,2,2.0000");
    assertThat(Texts.read(folder.resolve("out/change.html")))
        .contains("75.0% of the compared area changed");
    assertThat(Texts.bytes(folder.resolve("out/classes_2020-06-01.ppm")))
        .startsWith("P6\n".getBytes(UTF_8));
    assertThat(folder.resolve("out/.landloom").toFile().list()).containsExactly("change.json");
  }

  @Test
  void anIndexOnAThresholdIsInTheUpperClassButNotWater() {
    ChangeRules settings = ChangeRules.from(Settings.defaults());
    for (int unit = 1; unit < 2000; unit++) {
      double[] nir = {3 * unit * 0.0001, 3 * unit * 0.0001};
      assertThat(settings.classify(new double[][] {nir, {unit * 0.0001, 2 * unit * 0.0001}, nir}))
          .containsExactly(4, 3);
    }
  }

  @Test
  void flaggedSnowIsNoWater() {
    row("2020-10-01", 4, 4);
    double[][] winter = {{0.82, 0.8, 0.72, 11}, {0.05, 0.04, 0.4, 4}};
    Rasters.stack(
        folder.resolve("in/2020-12-01.tif"),
        Rasters.utm(2, 1),
        List.of("green", "red", "nir", "SCL"),
        (band, column, row) -> winter[column][band]);

    change().ok();

    assertThat(raster("change_2020-10-01_2020-12-01")).containsExactly(0, 44);
  }

  @Test
  void firstWithLast() {
    row("2020-06-01", 1);
    row("2021-06-01", 2);
    row("2022-06-01", 3);
    change("--compare", "first-last").ok();
    assertThat(csv("transitions")).hasSize(2).endsWith("2020-06-01,2022-06-01,1,3,1,1.0000");
    assertThat(raster("classes_2021-06-01")).containsExactly(2);
  }

  @Test
  void scenesOfADayAreMosaicked() {
    row("a_2020-06-01", 1, 0, 1);
    scene("b_2020-06-01", east(1, 3), (column, row) -> 4);
    row("2021-06-01", 1);
    change().ok();
    assertThat(raster("classes_2020-06-01")).containsExactly(1, 4, 1, 4);
  }

  @Test
  void scenesOfAYearGiveTheMedianOfEachBand() {
    row("2020-05-01", 1, 0);
    row("2020-06-01", 4, 0);
    row("2020-07-01", 4, 2);
    row("2021-06-01", 1, 1);
    change("--period", "year").ok();
    assertThat(raster("classes_2020-01-01")).containsExactly(4, 2);
  }

  @Test
  void areaCropsAndMasks() {
    scene("2020-06-01", Rasters.utm(9, 9), (column, row) -> 2);
    scene("2021-06-01", Rasters.utm(9, 9), (column, row) -> 3);
    change(
            "--area",
            Fixtures.geoJson(
                folder.resolve("a.geojson"),
                Fixtures.EPSG,
                Fixtures.box("", 100, 100, 200, 200),
                Fixtures.box("", 200, 200, 300, 300)))
        .ok();
    assertThat(raster("change_2020-06-01_2021-06-01")).containsExactly(23, 0, 0, 23);
  }

  @Test
  void overlappingZonesEachCountInFullAcrossBlocks() {
    scene("2020-06-01", Rasters.utm(2100, 3), (column, row) -> 2);
    scene("2021-06-01", Rasters.utm(2100, 3), (column, row) -> 3);
    change(
            "--zones",
            Fixtures.geoJson(
                folder.resolve("z.geojson"),
                Fixtures.EPSG,
                Fixtures.box("'name': '=<b>'", 0, 0, 210_000, 200),
                Fixtures.box("'name': 'small'", 40, 40, 260, 160),
                Fixtures.box("'name': 'tiny'", 60, 60, 70, 70),
                Fixtures.box("'name': 'yonder'", 0, 900_000, 100, 900_100)))
        .ok();
    assertThat(csv("transitions_by_zone"))
        .containsExactly(
            "zone,from_date,to_date,from_class,to_class,pixels,hectares",
            "'=<b>,2020-06-01,2021-06-01,2,3,4200,4200.0000",
            "small,2020-06-01,2021-06-01,2,3,6,6.0000",
            "tiny,2020-06-01,2021-06-01,,,0,0.0000",
            "yonder,2020-06-01,2021-06-01,,,0,0.0000");
    assertThat(Texts.read(folder.resolve("out/change.html")))
        .contains("=&lt;b&gt;")
        .doesNotContain("<b>");
  }

  @Test
  void degreesGiveTrueAreasAndZones() {
    Frame frame = new Frame(new Grid(10, 61, 0.1, 0.1, 10, 10), Crs.WGS84);
    scene("2020-06-01", frame, (column, row) -> 2);
    scene("2021-06-01", frame, (column, row) -> 3);
    change(
            "--zones",
            Fixtures.geoJson(
                folder.resolve("z.geojson"),
                0,
                Fixtures.feature(
                    "'name': 'a'", Fixtures.wkt("POLYGON ((10 60, 10.99 60, 10 60.99, 10 60))"))))
        .ok();
    // The ellipsoid's area between two parallels, by its closed formula.
    double e = 0.0818191908426;
    DoubleUnaryOperator q =
        degrees -> {
          double s = Math.sin(Math.toRadians(degrees));
          return s / (1 - e * e * s * s) + Math.log((1 + e * s) / (1 - e * s)) / (2 * e);
        };
    double hectares =
        Math.PI
            / 360
            * Math.pow(6_356_752.314245, 2)
            * (q.applyAsDouble(61) - q.applyAsDouble(60))
            / 1e4;
    assertThat(Double.parseDouble(csv("transitions").get(1).replaceAll(".*,", "")))
        .isCloseTo(hectares, within(0.01));
    assertThat(csv("transitions_by_zone").get(1)).contains(",2,3,45,");
  }

  /** The areas are those of pyproj's Geod. The last grid lies across the antimeridian. */
  @ParameterizedTest
  @CsvSource({
    "3857, -3000000, 4000000, 10000, 600, 800, 42334691",
    "3413, -3000000, -500000, 5000, 400, 400, 3898580",
    "3413, -2000000, 2000000, 5000, 300, 300, 2287582"
  })
  void distortingProjectionsGiveTrueAreas(
      int epsg, double x, double y, double side, int columns, int rows, double squareKilometres) {
    Frame frame = new Frame(new Grid(x, y, side, side, columns, rows), Crs.epsg(epsg));
    scene("2020-06-01", frame, (column, row) -> 2);
    scene("2021-06-01", frame, (column, row) -> 3);
    assertThat(change().ok().count("Hectares changed") / 100.0 / squareKilometres)
        .isCloseTo(1, within(2e-5));
  }

  @Test
  void scenesThatDoNotOverlap() {
    row("2020-06-01", 1);
    scene("2021-06-01", east(2, 1), (column, row) -> 1);
    change().fails(2, "2020-06-01.tif", "2021-06-01.tif", "do not overlap");
    scene("2021-06-01", east(2000, 1), (column, row) -> 1);
    change().fails(2, "do not overlap, and lie far apart");
  }

  @Test
  void missingBand() {
    row("2020-06-01", 1);
    Rasters.stack(
        folder.resolve("in/2021-06-01.tif"),
        Rasters.utm(1, 1),
        List.of("red", "nir"),
        (band, column, row) -> 0.1 + band / 2.0);
    change().fails(2, "2021-06-01.tif has no green band");
    change("--set", "change.water-above=1").ok();
    assertThat(raster("change_2020-06-01_2021-06-01")).containsExactly(24);
  }

  @Test
  void undatedFile() {
    row("after", 2);
    row("before", 1);
    change().fails(2, "after.tif has no date", "--dates");
    change("--dates", "2021-06-01").fails(2, "1 date for 2 scenes");
    change(
            "--dates",
            Texts.write(
                folder.resolve("d.csv"),
                "file;date\nbefore.tif;01.06.2020\nafter.tif;01.06.2021\n"))
        .ok();
    assertThat(raster("change_2020-06-01_2021-06-01")).containsExactly(12);
  }

  @Test
  void aFailedRunKeepsTheEarlierResult() {
    row("2020-06-01", 1);
    row("2021-06-01", 2);
    change().ok();
    change().fails(2, "--overwrite");
    Path damaged = folder.resolve("in/2021-06-01.tif");
    byte[] bytes = Texts.bytes(damaged);
    bytes[bytes.length - 6] ^= 1;
    Texts.write(damaged, bytes);
    change("--overwrite").fails(2, "2021-06-01.tif");
    assertThat(raster("change_2020-06-01_2021-06-01")).containsExactly(12);
  }
}
