package org.landloom.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.testing.Campaign;
import org.landloom.testing.Packaged;
import org.landloom.testing.Program;
import org.landloom.testing.Texts;

class KilledExportIT {
  @Test
  void noShardLooksFinishedThatIsNotAndTheExportResumes(@TempDir Path folder) {
    Path archive = folder.resolve("archive");
    Cli.run(Campaign.write(folder, 6).command(archive)).ok();
    Function<Path, List<String>> export =
        out -> Program.words("export", archive, "--format", "bigearthnet-v2", "--out", out);
    Cli.run(export.apply(folder.resolve("whole"))).ok();
    SortedMap<String, Path> whole = Texts.tree(folder.resolve("whole"));
    Path out = folder.resolve("killed");
    try (Program run =
        new Program(new ProcessBuilder(Program.words(Packaged.LAUNCHER, export.apply(out))))) {
      Program.await(
          "two receipts", () -> Receipts.count(out, "export") >= 2 || !run.process().isAlive());
      run.process().destroyForcibly();
      assertThat(run.finish().code()).isEqualTo(128 + 9);
    }
    assertThat(out.resolve("data-card.json")).doesNotExist();
    assertThat(out.resolve("shards").toFile().list((parent, name) -> name.endsWith(".zip")))
        .isNotEmpty()
        .allSatisfy(
            name ->
                assertThat(out.resolve("shards/" + name))
                    .hasSameBinaryContentAs(whole.get("shards/" + name)));

    assertThat(Cli.run(export.apply(out)).ok().count("from an earlier run"))
        .isGreaterThanOrEqualTo(2);
    assertThat(Texts.tree(out.resolve("shards")).keySet())
        .isEqualTo(Texts.tree(folder.resolve("whole/shards")).keySet());
    whole.forEach((name, file) -> assertThat(out.resolve(name)).hasSameBinaryContentAs(file));
  }
}
