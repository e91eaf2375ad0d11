package org.landloom.scene.sensor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QualityFlagsTest {
  private static boolean isGood(String flags, int value) {
    return QualityFlags.of(flags).isGood(value);
  }

  private static List<Integer> goodValues(String flags, int first, int last) {
    return IntStream.rangeClosed(first, last).filter(v -> isGood(flags, v)).boxed().toList();
  }

  private static List<Integer> badBits(String flags) {
    return IntStream.range(0, 16).filter(bit -> !isGood(flags, 1 << bit)).boxed().toList();
  }

  @Test
  void landsatMasksFillCloudMarginCirrusCloudAndShadow() {
    assertThat(badBits("QA_PIXEL")).containsExactly(0, 1, 2, 3, 4);
  }

  @Test
  void copernicusMasksSeaSnowAerosolInvalidInputAndSaturation() {
    assertThat(badBits("TOCR_QFLAG")).containsExactly(0, 1, 3, 5, 6, 7, 8);
  }

  @Test
  void modisStateIsGoodIfClearOrUnsetAndWithoutShadow() {
    assertThat(goodValues("state", 0, 15)).containsExactly(0, 3, 8, 11);
    assertThat(badBits("state")).containsExactly(0, 1, 2, 10);
    assertThat(goodValues("state", 767, 769)).isEmpty();
  }

  @Test
  void modisReliabilityKeepsGoodMarginalAndSnow() {
    assertThat(goodValues("pixel_reliability", -1, 255)).containsExactly(0, 1, 2);
  }

  @Test
  void sceneClassesKeepDarkAreasGroundWaterUnclassifiedAndSnow() {
    assertThat(goodValues("SCL", -1, 255)).containsExactly(2, 4, 5, 6, 7, 11);
  }

  @ParameterizedTest(name = "{0}: {1}")
  @CsvSource({
    "QA_PIXEL,     clear land,         21824, true",
    "QA_PIXEL,     clear water,        21952, true",
    "QA_PIXEL,     snow,               30048, true",
    "QA_PIXEL,     cloud,              22280, false",
    "QA_PIXEL,     shadow,             23888, false",
    "state, fill,               65535, false",
    "TOCR_QFLAG,  no flag,            0,     true",
    "TOCR_QFLAG,  both harmless bits, 20,    true"
  })
  void wholeValue(String flags, String name, int value, boolean good) {
    assertThat(isGood(flags, value)).isEqualTo(good);
  }
}
