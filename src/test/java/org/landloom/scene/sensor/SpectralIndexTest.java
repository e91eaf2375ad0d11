package org.landloom.scene.sensor;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpectralIndexTest {
  @ParameterizedTest
  @CsvSource({"0.002, 0", "0.002, 1e-17", "0.3, -0.01", "-0.01, 0.02"})
  void noVegetationFromReflectanceAtOrBelowZero(double nir, double red) {
    assertThat(SpectralIndex.NDVI.of(new double[] {nir}, new double[] {red})[0]).isNaN();
    assertThat(SpectralIndex.EVI.of(new double[] {nir}, new double[] {red}, new double[] {0.01})[0])
        .isNaN();
  }

  @Test
  void waterWithoutInfraredIsStillWater() {
    assertThat(SpectralIndex.NDWI.of(new double[] {0.05}, new double[] {0})).containsExactly(1);
  }
}
