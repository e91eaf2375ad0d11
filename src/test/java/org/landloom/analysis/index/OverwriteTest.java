package org.landloom.analysis.index;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.testing.Outcome;
import org.landloom.testing.Rasters;
import org.landloom.testing.Texts;

class OverwriteTest {
  @TempDir Path folder;

  private Outcome index(String date) {
    Path scene =
        Rasters.stack(
            folder.resolve("ndvi_" + date + ".tif"),
            Rasters.utm(2, 2),
            List.of(),
            (band, column, row) -> 0.5);
    return Cli.run("index", "--input", scene, "--overwrite", "--out", folder.resolve("out"));
  }

  @Test
  void usersFileUnderANameOfTheNewResultIsNotReplaced() {
    index("2021-06-01").ok();
    Path own = Texts.write(folder.resolve("out/ndvi_2021-06-09.tif"), "mine");
    index("2021-06-09")
        .fails(2, "holds ndvi_2021-06-09.tif, which is no part of the earlier result");
    assertThat(own).hasContent("mine");
    assertThat(Rasters.read(folder.resolve("out/ndvi_2021-06-01.tif"))).containsOnly(0.5);
    assertThat(own.toFile().delete()).isTrue();
    index("2021-06-09").ok();
  }
}
