package org.landloom.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
  private static final Settings DEFAULTS = Settings.defaults();

  @Test
  void laterLayersWin() {
    Settings settings =
        DEFAULTS
            .withDocument("a.conf", "patches { max-cloud = 5, max-snow = 6, size = 600 }")
            .withAssignment("patches.max-snow=7")
            .withAssignment("patches.size=120")
            .withValue("--size", "patches.size", 60);
    assertThat(
            Stream.of("max-cloud", "max-snow", "size")
                .map(key -> settings.integer("patches." + key, 0, 100)))
        .containsExactly(5, 7, 60);
  }

  @Test
  void misspeltKeyNamesFileLineAndNearestKey() {
    assertThatThrownBy(() -> DEFAULTS.withDocument("a.conf", "\npatches.max-clod = 5"))
        .hasMessageContainingAll("a.conf: 2", "'patches.max-clod'", "'patches.max-cloud'");
  }

  @Test
  void commentEndsAtAnyLineEnding() {
    assertThat(DEFAULTS.withDocument("a.conf", "# mine\roverwrite = true\r").flag("overwrite"))
        .isTrue();
  }

  @Test
  void sparkPropertyAndOneBelowItBothSurvive() {
    Stream.of(
            DEFAULTS.withAssignment("spark.a=1").withAssignment("spark.a.b=2"),
            DEFAULTS.withAssignment("spark.a.b=2").withAssignment("spark.a=1"),
            DEFAULTS.withDocument("a.conf", "spark { a = 1, \"a.b\" = 2 }"))
        .forEach(
            settings ->
                assertThat(settings.sparkProperties())
                    .containsExactly(entry("spark.a", "1"), entry("spark.a.b", "2")));
  }

  @Test
  void sectionIsNotAValue() {
    assertThatThrownBy(() -> DEFAULTS.withAssignment("corine=clc.gpkg"))
        .hasMessageContaining("'corine.path'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"lots", "101", "-1", "NaN", "[1]"})
  void wrongNumberNamesTheKey(String value) {
    assertThatThrownBy(
            () ->
                DEFAULTS
                    .withAssignment("patches.max-cloud=" + value)
                    .number("patches.max-cloud", 0, 100))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("patches.max-cloud must be a number from 0 to 100");
  }

  @Test
  void fractionIsNotAWholeNumber() {
    assertThatThrownBy(
            () -> DEFAULTS.withAssignment("patches.size=60.5").integer("patches.size", 0, 100))
        .hasMessageContaining("whole number");
  }

  @Test
  void assignedValueNeedsNoQuotes() {
    assertThat(DEFAULTS.withAssignment("patches.out=s3a://b/$x #1").optionalText("patches.out"))
        .isEqualTo("s3a://b/$x #1");
  }

  @Test
  void sparkPropertiesPassThrough() {
    assertThat(
            DEFAULTS
                .withDocument("a.conf", "spark { executor.cores = 4, \"ui.port\" = 1 }")
                .sparkProperties())
        .containsExactly(entry("spark.executor.cores", "4"), entry("spark.ui.port", "1"));
  }

  @Test
  void brokenDocumentNamesItsLine() {
    assertThatThrownBy(() -> DEFAULTS.withDocument("a.conf", "patches {\n out = s3a://x\n}"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("a.conf: 2", "quotes");
  }
}
