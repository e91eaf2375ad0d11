package org.landloom.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.testing.Packaged;
import org.landloom.testing.Program;
import org.landloom.testing.Rasters;
import org.landloom.testing.Texts;

class KilledChangeIT {
  @Test
  void anotherProcessGoesOnToTheSameBytes(@TempDir Path folder) {
    for (int year : List.of(2020, 2021)) {
      Rasters.stack(
          folder.resolve("in/" + year + "-06-01.tif"),
          Rasters.utm(9000, 8),
          List.of("green", "red", "nir"),
          (band, column, row) -> 0.1 + band * ((column + year) % 7) / 20.0);
    }
    List<String> change = Program.words("change", "--input", folder.resolve("in"), "--out");
    Path out = folder.resolve("killed");
    try (Program run =
        new Program(new ProcessBuilder(Program.words(Packaged.LAUNCHER, change, out)))) {
      Program.await(
          "a receipt", () -> Receipts.count(out, "change") >= 1 || !run.process().isAlive());
      run.process().destroyForcibly();
      assertThat(run.finish().code()).isEqualTo(128 + 9);
    }
    assertThat(out.resolve("change.html")).doesNotExist();

    assertThat(Cli.run(change, out).ok().err()).contains("from an earlier run");
    Cli.run(change, folder.resolve("whole")).ok();
    SortedMap<String, Path> whole = Texts.tree(folder.resolve("whole"));
    assertThat(Texts.tree(out).keySet()).isEqualTo(whole.keySet());
    whole.forEach((name, file) -> assertThat(out.resolve(name)).hasSameBinaryContentAs(file));
  }
}
