package org.landloom.scene.composite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.analysis.mosaic.MosaicSettings;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.SampleType;
import org.landloom.grid.Warp;
import org.landloom.run.BadInputException;
import org.landloom.run.Settings;
import org.landloom.scene.Band;
import org.landloom.scene.BandSource;
import org.landloom.scene.Scene;
import org.landloom.scene.sensor.Scaling;
import org.landloom.scene.sensor.Sensor;
import org.landloom.scene.sensor.ValidValues;
import org.landloom.testing.Bands;
import org.landloom.testing.Fixtures;
import org.landloom.testing.TestSpark;

/** A grid is written as "east south pixel columns rows", in metres from the fixtures' corner. */
class CommonGridTest {
  @TempDir Path folder;

  /** Chooses the grid for red and nir. Scenes are parted by "+", the earliest first. */
  private static Frame common(String scenes, String... assignments) {
    Settings settings = Settings.defaults();
    for (String assignment : assignments) {
      settings = settings.withAssignment(assignment);
    }
    return CommonGrid.of(
        TestSpark.STORAGE,
        Stream.of(scenes.split(" \\+ ")).map(CommonGridTest::scene).toList(),
        List.of("red", "nir"),
        MosaicSettings.from(settings.forCheck()).grid());
  }

  /** Takes one grid for all bands, or those of red, nir and blue parted by "/". */
  private static Scene scene(String text) {
    String[] grids = text.split(" / ");
    List<Band> layers = new ArrayList<>();
    for (String band : List.of("red", "nir", "blue")) {
      Frame frame = frame(grids[layers.size() % grids.length]);
      BandSource source = new BandSource(null, null, frame, SampleType.UINT16, false);
      layers.add(Band.of(Bands.named(band), source, 0, Scaling.NONE, ValidValues.ALL));
    }
    return new Scene(text, TestSpark.hadoop(Path.of("scene")), Sensor.UNKNOWN, null, layers, 0);
  }

  private static Frame frame(String text) {
    double[] n = Stream.of(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
    return new Frame(
        new Grid(Fixtures.ULX + n[0], Fixtures.ULY - n[1], n[2], n[2], (int) n[3], (int) n[4]),
        Crs.epsg(Fixtures.EPSG));
  }

  private String area(double west, double north, double east, double south) {
    String box = Fixtures.box("", west, north, east, south);
    return "area.path=" + Fixtures.geoJson(folder.resolve("area.geojson"), Fixtures.EPSG, box);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "one scene,                  5 5 30 4 2,                                5 5 30 4 2",
    "neighbours,                 0 0 10 4 4 + 40 20 10 4 4,                 0 0 10 8 6",
    "widened by whole pixels,    0 0 10 4 4 + -15 -1 10 4 4,                -20 -10 10 6 5",
    "earliest and not finest,    0 0 30 2 2 + 0 0 10 7 7,                   0 0 30 3 3",
    "finest band that is wanted, 0 0 20 2 2 / 0 0 10 4 4 / 0 0 5 8 8,       0 0 10 4 4",
    "rounding adds no pixel,     0 0 10 4 4 + 0.000001 -0.000001 10 4 4,    0 0 10 4 4",
    "25 times the scenes' area,  0 0 10 1 1 + 490 0 10 1 1,                 0 0 10 50 1"
  })
  void scenes(String name, String scenes, String expected) {
    assertThat(common(scenes)).isEqualTo(frame(expected));
  }

  @Test
  void resolutionPutsEdgesAtItsMultiples() {
    // The corner is at 400020, 5800020.
    assertThat(common("0 0 10 10 10", "scenes.resolution=100")).isEqualTo(frame("-20 -80 100 2 2"));
  }

  @Test
  void namingTheScenesOwnCrsChangesNothing() {
    assertThat(common("5 5 30 4 2", "scenes.crs=EPSG:32633")).isEqualTo(frame("5 5 30 4 2"));
  }

  @Test
  void otherCrsKeepsThePixelSize() {
    // The same zone in the south, where northings are greater by 10,000 km.
    assertThat(common("0 0 100 2 2", "scenes.crs=EPSG:32733"))
        .isEqualTo(new Frame(new Grid(400_000, 15_800_100, 100, 100, 3, 3), Crs.epsg(32733)));
  }

  @Test
  void pixelInDegreesIsAsLongAtTheEquator() {
    Grid grid = common("0 0 100 2 2", "scenes.crs=EPSG:4326").grid();
    assertThat(grid.cellWidth()).isCloseTo(100 / 111_320.0, within(2e-6));
  }

  /** By PROJ, the scene reaches from 179.9879 to 180.0106 degrees east. */
  @Test
  void gridInDegreesGoesOnPastTheAntimeridian() {
    Frame fiji = new Frame(new Grid(819_000, 8_173_500, 30, 30, 80, 40), Crs.epsg(32760));
    Band red =
        Band.of(
            Bands.named("red"),
            new BandSource(null, null, fiji, SampleType.UINT16, false),
            0,
            Scaling.NONE,
            ValidValues.ALL);

    Grid grid =
        CommonGrid.of(
                TestSpark.STORAGE,
                List.of(scene("0 0 1 1 1").with(List.of(red))),
                List.of("red"),
                new CommonGrid.Choice(Crs.WGS84, 0.005, null))
            .grid();

    assertThat(grid.ulx()).isCloseTo(179.985, within(1e-9));
    assertThat(grid.columns()).isEqualTo(6);
  }

  /** In Web Mercator a degree is 111,319.49 m, so 179.98 east is at 20,035,282 m. */
  @ParameterizedTest
  @CsvSource({
    "179.98, -180.02,  20035000,  5",
    "-180.02, 179.98, -20040000,  5",
    "179.96, -180,     20033000,  9"
  })
  void webMercatorGoesOnPastTheAntimeridian(double first, double second, double ulx, int columns) {
    List<Frame> frames =
        Stream.of(first, second)
            .map(west -> new Frame(new Grid(west, -16.8, 0.001, 0.001, 40, 40), Crs.WGS84))
            .toList();
    List<Scene> scenes =
        frames.stream()
            .map(frame -> new BandSource(null, null, frame, SampleType.UINT16, false))
            .map(file -> Band.of(Bands.named("red"), file, 0, Scaling.NONE, ValidValues.ALL))
            .map(red -> scene("0 0 1 1 1").with(List.of(red)))
            .toList();

    Frame common =
        CommonGrid.of(
            TestSpark.STORAGE,
            scenes,
            List.of("red"),
            new CommonGrid.Choice(Crs.epsg(3857), 1000, null));

    assertThat(common.grid().ulx()).isEqualTo(ulx);
    assertThat(common.grid().columns()).isEqualTo(columns);

    assertThat(frames)
        .allMatch(own -> new Warp(own, common).source(common.grid().all()).isPresent());
  }

  @Test
  void areaCropsToWholePixelsOfTheScenes() {
    assertThat(common("0 0 10 10 10", area(15, 25, 500, 41))).isEqualTo(frame("10 20 10 9 3"));
  }

  @Test
  void areaChoosesAmongDistantScenes() {
    assertThat(common("0 0 10 4 4 + 9000 0 10 4 4", area(8000, 0, 9020, 20)))
        .isEqualTo(frame("9000 0 10 2 2"));
  }

  @Test
  void areaBesideTheScenesIsRefused() {
    assertThatThrownBy(() -> common("0 0 10 4 4", area(100, 0, 200, 40)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("does not overlap any scene");
  }

  @ParameterizedTest(name = "{2}")
  @CsvSource({
    "0 0 10 1 1 + 500 0 10 1 1, 0,         lie far apart",
    "0 0 10 1000 1000,          0.0001,    Check --resolution"
  })
  void refused(String scenes, String resolution, String message) {
    assertThatThrownBy(() -> common(scenes, "scenes.resolution=" + resolution))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
