package org.landloom.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.testing.Program;
import org.landloom.testing.Texts;

class SubmitCallTest {
  @TempDir Path folder;

  private String call(String spark, String... more) {
    Path config = Texts.write(folder.resolve("my.conf"), "spark { " + spark + " }");
    return String.join(
            " ",
            SubmitCall.arguments(
                "l.jar", Program.words("patches", "--config", config, List.of(more))))
        .replace(folder.toString(), "");
  }

  @Test
  void clientModeReadsTheConfigInPlace() {
    assertThat(
            call(
                "master = \"spark://h:7077\", executor.memory = 4g",
                "--set",
                "spark.executor.cores=2"))
        .isEqualTo(
            "--master spark://h:7077 --deploy-mode client --class org.landloom.cli.Main --conf"
                + " spark.app.name=landloom patches --conf spark.executor.cores=2 --conf"
                + " spark.executor.memory=4g l.jar patches --config /my.conf --set"
                + " spark.executor.cores=2");
  }

  @Test
  void clusterModeShipsIt() {
    assertThat(call("master = yarn, submit.deployMode = cluster"))
        .endsWith("--conf spark.files=file:/my.conf l.jar patches --config my.conf");
  }

  @Test
  void secretsStayOffTheCommandLine() {
    assertThat(call("master = yarn, hadoop.fs.s3a { secret.key = hush, access.key = hush }"))
        .doesNotContain("hush");
  }

  @Test
  void wrongSettingNeverReachesTheCluster() {
    assertThatThrownBy(() -> call("master = yarn", "--max-cloud", "200"))
        .hasMessageContaining("patches.max-cloud");
    assertThatThrownBy(() -> call("")).hasMessageContaining("spark.master");
  }
}
