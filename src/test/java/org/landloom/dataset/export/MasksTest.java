package org.landloom.dataset.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import geotrellis.raster.Tile;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;
import org.landloom.label.legend.ClassTable;
import org.landloom.label.legend.LabelLayer;
import org.landloom.run.Text;

class MasksTest {
  private static LabelLayer layer(String codes) {
    return LabelLayer.of("crop", null).mapped(ClassTable.of(List.of(codes.split(" ")), null));
  }

  @ParameterizedTest
  @CsvSource({
    "0 254, false, , UINT8, 0 254 255",
    "0 255, false, , UINT16, 0 255 65535",
    "900 7, true, , UINT8, 1 0 255",
    "1 2, false, 0, UINT8, 1 2 0",
    "1 2, true, -100, INT16, 0 1 -100",
    "1 40000, false, -1, INT32, 1 40000 -1"
  })
  void twoClassesAndAnUnlabelledPixel(
      String codes, boolean renumber, Integer index, SampleType type, String values) {
    Tile map = Tiles.filled(SampleType.UINT16, 3, 1, ClassTable.UNLABELLED);
    IntStream.range(0, 2)
        .forEach(i -> Tiles.set(map, i, Integer.parseInt(codes.split(" ", -1)[i])));
    Tile mask = Masks.of(layer(codes), renumber, index).converter().apply(map);
    assertThat(SampleType.of(mask)).isEqualTo(type);
    assertThat(IntStream.range(0, 3).mapToObj(i -> Text.number(Tiles.get(mask, i))))
        .containsExactly(values.split(" "));
  }

  @Test
  void indexOfAClassIsRefused() {
    assertThatThrownBy(() -> Masks.of(layer("5 7"), true, 1))
        .hasMessageContainingAll("--ignore-index 1", "class 7", "255");
  }

  @Test
  void corinesUncoveredGroundIsNoClass() {
    Tile map = Tiles.filled(SampleType.UINT16, 1, 1, 999);
    assertThat(Tiles.get(Masks.of(LabelLayer.CORINE, true, null).converter().apply(map), 0))
        .isEqualTo(255);
  }

  @Test
  void valueWithoutAClassIsAnError() {
    assertThatThrownBy(
            () ->
                Masks.of(layer("1"), false, null)
                    .converter()
                    .apply(Tiles.filled(SampleType.UINT16, 1, 1, 2)))
        .hasMessageContaining("the value 2");
  }
}
