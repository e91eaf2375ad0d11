package org.landloom.cli.doctor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Outcome;

class DoctorTest {
  @TempDir Path folder;

  @Test
  void soundSetUp() {
    assertThat(
            Cli.run(
                    "doctor",
                    "--set",
                    "corine.path=" + Fixtures.landCover(folder),
                    "--set",
                    "patches.out=" + folder.resolve("a/b"))
                .ok()
                .out())
        .containsPattern("ok +Spark +3.5")
        .containsPattern("ok +JPEG 2000 +OpenJPEG 2")
        .containsPattern("ok +corine.path .* in EPSG:32633")
        .containsPattern("ok +patches.out");
    assertThat(folder.resolve("a")).doesNotExist();
  }

  @Test
  void eachFaultHasItsWayOut() {
    Outcome outcome =
        Cli.run(
            "doctor",
            "--set",
            "correct.command=" + folder.resolve("L2A_Process"),
            "--set",
            "nuts.path=" + Fixtures.landCover(folder),
            "--set",
            "patches.input=" + folder.resolve("none"),
            "--set",
            "patches.out=" + folder.resolve("clc.geojson/out"));
    assertThat(outcome.code()).isEqualTo(1);
    assertThat(outcome.out())
        .containsPattern("failed +Sen2Cor .*--method dos1")
        .containsPattern("failed +nuts.path .*Set nuts.field")
        .containsPattern("failed +patches.input .*Check the path")
        .containsPattern("failed +patches.out .*Choose another");
  }

  @Test
  void otherVersions() {
    assertThatThrownBy(() -> MachineCheck.java(Runtime.Version.parse("21.0.1"), 1L << 32))
        .hasMessageContaining("JAVA_HOME");
    assertThatThrownBy(() -> MachineCheck.java(Runtime.Version.parse("17.0.1"), 1L << 28))
        .hasMessageContaining("LANDLOOM_HEAP");
    assertThatThrownBy(() -> MachineCheck.spark("4.0.0", "2.13.16"))
        .hasMessageContaining("SPARK_HOME");
  }
}
