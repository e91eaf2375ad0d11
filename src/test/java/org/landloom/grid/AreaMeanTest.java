package org.landloom.grid;

import static org.assertj.core.api.Assertions.assertThat;

import geotrellis.raster.Tile;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Envelope;

class AreaMeanTest {
  private static final Envelope SQUARE = new Envelope(0, 60, 0, 60);

  private static double[] resample(SampleType type, int size, double... values) {
    int side = (int) Math.sqrt(values.length);
    Tile source = Tiles.blank(type, side, side);
    IntStream.range(0, values.length).forEach(i -> Tiles.set(source, i, values[i]));
    Tile result = AreaMean.of(source, Grid.over(SQUARE, side), Grid.over(SQUARE, size), 0, 0);
    return IntStream.range(0, Tiles.size(result)).mapToDouble(i -> Tiles.get(result, i)).toArray();
  }

  @Test
  void wholeNumbersAreRounded() {
    assertThat(resample(SampleType.UINT16, 1, 60_001, 60_002, 60_003, 60_004))
        .containsExactly(60_003);
  }

  @Test
  void floatsAreNot() {
    assertThat(resample(SampleType.FLOAT32, 1, 1, 2, 3, 4)).containsExactly(2.5);
  }

  @Test
  void oneGapMakesAGap() {
    assertThat(resample(SampleType.UINT16, 1, 0, 2, 3, 4)).containsExactly(0);
  }

  @Test
  void partlyCoveredPixelsCountByArea() {
    assertThat(resample(SampleType.FLOAT64, 2, 3, 6, 9, 3, 6, 9, 3, 6, 9))
        .containsExactly(4, 8, 4, 8);
  }

  @Test
  void finerPixelsRepeatTheValue() {
    assertThat(resample(SampleType.UINT8, 2, 200)).containsExactly(200, 200, 200, 200);
  }

  @Test
  void pixelsThatTheSourceDoesNotCoverAreOutside() {
    Tile result =
        AreaMean.of(
            Tiles.filled(SampleType.UINT8, 3, 3, 7),
            Grid.over(SQUARE, 3),
            new Grid(30, 60, 20, 20, 2, 1),
            0,
            9);
    assertThat(result.toArray()).containsExactly(7, 9);
  }
}
