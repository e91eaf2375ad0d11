package org.landloom.scene.composite;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import geotrellis.raster.Tile;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.format.tiff.SmallGeoTiff;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;
import org.landloom.scene.Band;
import org.landloom.scene.BandSource;
import org.landloom.scene.Scene;
import org.landloom.scene.sensor.Scaling;
import org.landloom.scene.sensor.Sensor;
import org.landloom.scene.sensor.SensorBand;
import org.landloom.scene.sensor.ValidValues;
import org.landloom.storage.FileLocation;
import org.landloom.testing.Bands;
import org.landloom.testing.Fixtures;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;

/** Samples one row of four 30 m pixels, in two windows. A stored 0 is no-data. */
class SamplerTest {
  @TempDir Path folder;
  private SampleType type = SampleType.UINT16;
  private Scaling scaling = Scaling.NONE;
  private boolean mask = true;
  private boolean median;
  private int files;

  /** Returns red + nir / 100 of each pixel, which is NaN if either is missing. */
  @SafeVarargs
  private double[] sample(Map<String, Band>... scenes) {
    LocalDate day = LocalDate.of(2024, 6, 1);
    Composite composite =
        new Composite(
            day,
            Stream.of(scenes)
                .map(
                    own ->
                        new Scene(
                            "",
                            null,
                            Sensor.UNKNOWN,
                            null,
                            own.entrySet().stream()
                                .map(band -> band.getValue().called(band.getKey()))
                                .toList(),
                            0))
                .toList());
    Reading reading = new Reading(row(0, 30, 4), List.of("red", "nir"), mask, median);
    DoubleStream.Builder values = DoubleStream.builder();
    try (Sampler sampler =
        new Sampler(
            TestSpark.STORAGE,
            reading,
            List.of(composite),
            reading.frame().grid().all().tiles(2, 1))) {
      for (int window = 0; window < 2; window++) {
        double[][] bands = sampler.read(composite, window);
        IntStream.range(0, 2).forEach(i -> values.add(bands[0][i] + bands[1][i] / 100));
      }
    }
    return values.build().map(v -> Math.rint(v * 1e6) / 1e6).toArray();
  }

  /** Writes a row of pixels that starts so many metres to the east. */
  private Band layer(int east, int metres, SensorBand flags, int... values) {
    Frame frame = row(east, metres, values.length);
    Tile pixels = Tiles.blank(type, values.length, frame.grid().rows());
    IntStream.range(0, Tiles.size(pixels))
        .forEach(i -> Tiles.set(pixels, i, values[i % values.length]));
    Path file =
        Texts.write(
            folder.resolve(files++ + ".tif"),
            SmallGeoTiff.encode(pixels, frame.grid(), Fixtures.EPSG, 0, false));
    BandSource source =
        new BandSource(new FileLocation(TestSpark.hadoop(file), null), null, frame, type, true);
    return Band.of(
        flags == null ? Bands.named("value") : flags,
        source,
        0,
        scaling,
        new ValidValues(0, 99, 0, NaN));
  }

  private static Frame row(int east, int metres, int columns) {
    int rows = Math.max(1, 30 / metres);
    return new Frame(
        new Grid(Fixtures.ULX + east, Fixtures.ULY, metres, metres, columns, rows),
        Crs.epsg(Fixtures.EPSG));
  }

  private Band band(int... values) {
    return layer(0, 30, null, values);
  }

  private Map<String, Band> scene(Band red, Band nir) {
    return Map.of("red", red, "nir", nir);
  }

  private Map<String, Band> scene(Band both) {
    return scene(both, both);
  }

  /** Returns a scene of one value, under two SCL pixels of 60 m. */
  private Map<String, Band> classified(int value, int left, int right) {
    Band band = band(value, value, value, value);
    return Map.of("red", band, "nir", band, "SCL", layer(0, 60, Bands.SCL, left, right));
  }

  @ParameterizedTest
  @CsvSource({"UINT8", "UINT16", "INT16", "FLOAT32"})
  void scalesAllButNoDataAndValuesOutOfRange(SampleType stored) {
    type = stored;
    scaling = new Scaling(0.5, -1);
    assertThat(sample(scene(band(4, 0, 100, 10), band(6, 6, 6, 8))))
        .containsExactly(1.02, NaN, NaN, 4.03);
  }

  @Test
  void coarsePixelsAreRepeated() {
    assertThat(sample(scene(band(1, 2, 3, 4), layer(0, 60, null, 5, 6))))
        .containsExactly(1.05, 2.05, 3.06, 4.06);
  }

  @Test
  void finePixelUnderTheCentreIsTaken() {
    assertThat(sample(scene(layer(0, 10, null, 9, 1, 9, 9, 2, 9, 9, 3, 9, 9, 4, 9))))
        .containsExactly(1.01, 2.02, 3.03, 4.04);
  }

  @Test
  void groundBesideASceneIsMissing() {
    assertThat(sample(scene(layer(0, 30, null, 7)))).containsExactly(7.07, NaN, NaN, NaN);
    assertThat(sample(scene(layer(80, 30, null, 7, 8)))).containsExactly(NaN, NaN, NaN, 7.07);
  }

  @Test
  void cloudIsMaskedUnlessMaskingIsOff() {
    assertThat(sample(classified(1, 4, 9))).containsExactly(1.01, 1.01, NaN, NaN);
    mask = false;
    assertThat(sample(classified(1, 4, 9))).containsOnly(1.01);
  }

  @Test
  void missingFlagMasks() {
    assertThat(sample(classified(1, 0, 4))).containsExactly(NaN, NaN, 1.01, 1.01);
  }

  @Test
  void mosaicTakesAllBandsFromTheEarliestValidScene() {
    assertThat(sample(scene(band(1, 0, 1, 0), band(2, 2, 0, 0)), scene(band(3, 3, 3, 0))))
        .containsExactly(1.02, 3.03, 3.03, NaN);
  }

  @Test
  void mosaicFillsClouds() {
    assertThat(sample(classified(1, 9, 4), classified(2, 4, 4)))
        .containsExactly(2.02, 2.02, 1.01, 1.01);
  }

  @Test
  void medianOfThreeTwoOneAndNoValues() {
    median = true;
    assertThat(sample(scene(band(9, 9, 9, 0)), scene(band(1, 1, 0, 0)), scene(band(2, 0, 0, 0))))
        .containsExactly(2.02, 5.05, 9.09, NaN);
  }

  @Test
  void medianIsByBandOverScenesThatHaveAllBands() {
    median = true;
    assertThat(
            sample(
                scene(band(1, 1), band(5, 5)),
                scene(band(2, 2), band(9, 0)),
                scene(band(7, 7), band(3, 3))))
        .startsWith(2.05, 4.04);
  }

  @Test
  void medianLeavesOutClouds() {
    median = true;
    assertThat(sample(classified(1, 9, 4), classified(3, 4, 4)))
        .containsExactly(3.03, 3.03, 2.02, 2.02);
  }
}
