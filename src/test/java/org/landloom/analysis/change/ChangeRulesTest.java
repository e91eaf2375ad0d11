package org.landloom.analysis.change;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChangeRulesTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "forest,                        0.35,  0.04,  0.06,  4",
    "water with infrared below zero, -0.01, 0.01,  0.03,  1",
    "red below zero,                0.02,  -0.01, 0.01,  0",
    "red at zero,                   0.02,  0,     0.01,  0",
    "all below zero,                -0.01, -0.03, -0.02, 0"
  })
  void classOfAPixel(String name, double nir, double red, double green, byte expected) {
    assertThat(
            new ChangeRules(0, 0.5, 0.2, true, false)
                .classify(new double[][] {{nir}, {red}, {green}}))
        .containsExactly(expected);
  }
}
