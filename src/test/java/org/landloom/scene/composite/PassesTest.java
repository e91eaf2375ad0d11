package org.landloom.scene.composite;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.run.Journal;
import org.landloom.scene.Acquisition;
import org.landloom.scene.Scene;
import org.landloom.scene.sensor.Sensor;
import org.landloom.testing.TestSpark;

class PassesTest {
  private static Scene scene(String time, String level) {
    return new Scene(
        level,
        TestSpark.hadoop(Path.of("/" + level)),
        Sensor.SENTINEL_2,
        new Acquisition("55HFA", Instant.parse(time), level, null, null),
        List.of(),
        0);
  }

  @ParameterizedTest
  @CsvSource({
    "2020-05-04T00:00:14Z, 2020-05-03",
    "2020-05-04T01:40:00Z, 2020-05-04",
    "2020-05-04T00:00:00Z, 2020-05-04"
  })
  void midnightSplitsNoPass(String time, LocalDate day) {
    Scene later = scene(time, "L2A");
    assertThat(Passes.days(List.of(later, scene("2020-05-03T23:59:50Z", "L2A"))).get(later))
        .isEqualTo(day);
  }

  @Test
  void uncorrectedTwinIsLeftOutAndAnotherIsWarnedOf() {
    List<String> said = new ArrayList<>();
    Scene corrected = scene("2020-05-03T10:00:00Z", "L2A");
    Scene other = scene("2020-05-08T10:00:00Z", "L1C");
    assertThat(
            Passes.withoutUncorrected(
                List.of(scene("2020-05-03T10:00:00Z", "L1C"), corrected, other),
                new Journal(said::add)))
        .containsExactly(corrected, other);
    assertThat(String.join("\n", said))
        .contains("passed over 1 L1C product", "warning: /L1C is L1C");
  }
}
