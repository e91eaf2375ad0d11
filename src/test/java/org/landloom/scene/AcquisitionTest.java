package org.landloom.scene;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AcquisitionTest {
  @ParameterizedTest
  @CsvSource({
    "HLS.S30.T33UUU.2021150T101031.v2.0, 2021-05-30T10:10:31Z",
    "T33UUU_20210530T101031_B04,         2021-05-30T10:10:31Z",
    "field_2021-05-30,                   2021-05-30T00:00:00Z",
    "HLS.S30.T33UUU.2021400T101031.v2.0,"
  })
  void timeInAName(String name, Instant time) {
    assertThat(Acquisition.fromName(name).sensingTime()).isEqualTo(time);
  }
}
