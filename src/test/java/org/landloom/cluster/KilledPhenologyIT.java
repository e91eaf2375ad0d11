package org.landloom.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.testing.Meadows;
import org.landloom.testing.Packaged;
import org.landloom.testing.Program;
import org.landloom.testing.Rasters;
import org.landloom.testing.Texts;

class KilledPhenologyIT {
  @Test
  void finishedTilesSurviveAndOnlyForTheSameSettings(@TempDir Path folder) {
    Path in = Meadows.files(folder.resolve("in"), Rasters.utm(200, 160));
    Path out = folder.resolve("killed");
    try (Program run =
        new Program(
            new ProcessBuilder(Program.words(Packaged.LAUNCHER, Meadows.command(in, out))))) {
      Program.await(
          "two receipts",
          () -> Receipts.count(out, "phenology-rasters") >= 2 || !run.process().isAlive());
      run.process().destroyForcibly();
      assertThat(run.finish().code()).isEqualTo(128 + 9);
    }
    assertThat(out.resolve("phenology.json")).doesNotExist();
    Path copy = folder.resolve("other");
    Texts.tree(out.resolve(".landloom"))
        .forEach((name, file) -> Texts.write(copy.resolve(".landloom/" + name), Texts.bytes(file)));

    assertThat(Cli.run(Meadows.command(in, out)).ok().count("from an earlier run"))
        .isGreaterThanOrEqualTo(2);
    assertThat(
            Cli.run(Meadows.command(in, copy), "--min-amplitude", 0.01)
                .ok()
                .count("from an earlier run"))
        .isZero();
    Texts.tree(copy)
        .forEach(
            (name, file) ->
                assertThat(
                        name.matches("(\\.landloom/)?phenology\\.json")
                            || Arrays.equals(Texts.bytes(out.resolve(name)), Texts.bytes(file)))
                    .as(name)
                    .isTrue());
  }
}
