package org.landloom.dataset.patch;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Outcome;
import org.landloom.testing.Rasters;

/**
 * Which inputs give patches when several are alike. Scenes are one column of three patches of 120
 * m.
 */
class SceneSelectionTest {
  private static final String TILE = "S2A_MSIL2A_20210105T103421_N0214_R108_T32UPU_20210105T";

  @TempDir Path folder;

  /** Writes a band with a value in some rows of patches. */
  private Path write(String product, float value, int firstRow, int lastRow) {
    Rasters.stack(
        folder.resolve("in/" + product + "/B04.tif"),
        new Frame(new Grid(Fixtures.ULX, Fixtures.ULY, 10, 10, 12, 36), Crs.epsg(Fixtures.EPSG)),
        List.of(),
        (band, column, row) -> row / 12 >= firstRow && row / 12 <= lastRow ? value : Double.NaN);
    return folder.resolve("in/" + product);
  }

  private Outcome patches(Path input) {
    return Cli.run("patches", "--input", input, "--size", 120, "--out", folder.resolve("out")).ok();
  }

  private List<String> rows() {
    return Cli.lines(
        folder.resolve("out"),
        "SELECT right(patch_id, 5), band_stats.B04.max FROM patches ORDER BY 1");
  }

  @Test
  void twoDatastripsFillOneTile() {
    write(TILE + "164454", 0.25f, 0, 1);
    write(TILE + "181010", 0.5f, 1, 2);
    patches(folder.resolve("in"));
    assertThat(rows()).containsExactly("00_00 0.25", "00_01 0.5", "00_02 0.5");
    assertThat(patches(folder.resolve("in")).count("Products skipped")).isEqualTo(2);
  }

  @Test
  void laterDatastripAddsOnlyNewPlaces() {
    patches(write(TILE + "164454", 0.25f, 0, 1));
    patches(write(TILE + "181010", 0.5f, 1, 2));
    assertThat(rows()).containsExactly("00_00 0.25", "00_01 0.25", "00_02 0.5");
    Cli.run("verify", folder.resolve("out")).ok();
  }

  @Test
  void mistypedFlagIsNoInput() {
    Cli.run("patches", "--input", folder, "--max-clouds", 10)
        .fails(2, "Unknown option: '--max-clouds'", "Did you mean --max-cloud?");
  }

  @Test
  void changedInputIsNoticedAndATouchedOneIsNot() {
    Path scene = write("scene", 0.25f, 0, 2);
    patches(scene);
    assertThat(scene.resolve("B04.tif").toFile().setLastModified(86_400_000)).isTrue();
    assertThat(patches(scene).err()).doesNotContain("warning");
    assertThat(patches(write("scene", 0.5f, 0, 2)).err())
        .contains("scene has changed since it was cut", "--overwrite");
  }
}
