package org.landloom.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Outcome;
import org.landloom.testing.Packaged;
import org.landloom.testing.Program;
import org.landloom.testing.Texts;

class ReleaseIT {
  @TempDir Path folder;

  @Test
  void unpackedAnywhereItRunsTheMainJobWithOnlyJava() throws IOException {
    String version =
        Program.run(Packaged.LAUNCHER, "--version").ok().out().strip().replace(' ', '-');
    Path place = Files.createDirectory(folder.resolve("my tools (é)"));
    Program.run("tar", "-xzf", Packaged.HOME.resolve("target/" + version + ".tar.gz"), "-C", place)
        .ok();
    Path home = place.resolve(version);
    assertThat(home.toFile().list()).contains("LICENSE", "NOTICE", "README.md", "conf", "docs");
    assertThat(Texts.read(home.resolve("THIRD-PARTY.txt")))
        .contains("sedona", "geotrellis", "spark-sql")
        .doesNotContain("junit", "Unknown license");

    Path tools = Files.createDirectory(folder.resolve("tools"));
    for (String tool : List.of("bash", "dirname", "readlink")) {
      Files.createSymbolicLink(
          tools.resolve(tool),
          Path.of(Program.run("sh", "-c", "command -v " + tool).ok().out().strip()));
    }
    Files.createSymbolicLink(tools.resolve("java"), Packaged.JAVA);
    ProcessBuilder builder =
        new ProcessBuilder(
                Program.words(
                    home.resolve("bin/landloom"),
                    "patches",
                    "--input",
                    Fixtures.write(Fixtures.product(1), place),
                    "--corine",
                    Fixtures.landCover(place),
                    "--out",
                    "archive"))
            .directory(folder.toFile());
    builder.environment().clear();
    builder.environment().put("PATH", tools.toString());
    Outcome outcome = Program.run(builder).ok();

    assertThat(outcome.count("Patches kept")).isEqualTo(6);
    assertThat(outcome.err().lines()).allMatch(line -> line.matches("\\[\\d+:\\d\\d] .*"));
    assertThat(
            Program.run(
                    home.resolve("bin/submit"), "--dry-run", "demo", "--set", "spark.master=local")
                .ok()
                .out())
        .contains("lib/landloom.jar");
  }
}
