package org.landloom.grid;

import static org.assertj.core.api.Assertions.assertThat;

import geotrellis.raster.Tile;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Envelope;

class ResamplingTest {
  private static final Envelope SQUARE = new Envelope(0, 60, 0, 60);

  private static double[] resample(Resampling method, SampleType type, int size, double... values) {
    int side = (int) Math.sqrt(values.length);
    Tile source = Tiles.blank(type, side, side);
    IntStream.range(0, values.length).forEach(i -> Tiles.set(source, i, values[i]));
    Tile result = method.apply(source, Grid.over(SQUARE, side), Grid.over(SQUARE, size), 0);
    return IntStream.range(0, Tiles.size(result)).mapToDouble(i -> Tiles.get(result, i)).toArray();
  }

  @Test
  void wholeNumbersAreRounded() {
    assertThat(resample(Resampling.AVERAGE, SampleType.UINT16, 1, 60_001, 60_002, 60_003, 60_004))
        .containsExactly(60_003);
  }

  @Test
  void floatsAreNot() {
    assertThat(resample(Resampling.AVERAGE, SampleType.FLOAT32, 1, 1, 2, 3, 4))
        .containsExactly(2.5);
  }

  @Test
  void oneGapMakesAGap() {
    assertThat(resample(Resampling.AVERAGE, SampleType.UINT16, 1, 0, 2, 3, 4)).containsExactly(0);
  }

  @Test
  void partlyCoveredPixelsCountByArea() {
    assertThat(resample(Resampling.AVERAGE, SampleType.FLOAT64, 2, 3, 6, 9, 3, 6, 9, 3, 6, 9))
        .containsExactly(4, 8, 4, 8);
  }

  @Test
  void finerPixelsRepeatTheValue() {
    assertThat(resample(Resampling.AVERAGE, SampleType.UINT8, 2, 200))
        .containsExactly(200, 200, 200, 200);
  }

  @Test
  void classesAreNeverMixed() {
    assertThat(resample(Resampling.NEAREST, SampleType.UINT8, 1, 4, 4, 4, 4, 11, 4, 4, 4, 4))
        .containsExactly(11);
  }
}
