package org.landloom.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.cli.Cli;
import org.landloom.dataset.archive.Archive;
import org.landloom.dataset.archive.Manifest;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.testing.Campaign;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Packaged;
import org.landloom.testing.Program;
import org.landloom.testing.Rasters;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;

/** SIGKILL at seeded moments of a run's writing, and then the same command again. */
class KillIT {
  private static final int PRODUCTS = 5;

  @TempDir static Path shared;
  private static Campaign campaign;
  private static Path whole;

  @BeforeAll
  static void runUninterrupted() {
    campaign = Campaign.write(shared, PRODUCTS);
    whole = shared.resolve("whole");
    Cli.run(campaign.command(whole)).ok();
  }

  @Test
  void archiveWithTwoOwnLayersIsResumedVerifiedReportedAndExported(@TempDir Path folder) {
    Path fields =
        Fixtures.geoJson(
            folder.resolve("fields.geojson"),
            0,
            Fixtures.feature(
                "'class':'maize'", Fixtures.wkt("POLYGON((11.9 52,12 52,12 52.1,11.9 52))")),
            Fixtures.feature(
                "'class':'rye'", Fixtures.wkt("POLYGON((12 52,12.1 52,12 52.1,12 52))")));
    Path cover =
        Rasters.stack(
            folder.resolve("cover.tif"),
            new Frame(new Grid(11.6, 52.3, 0.002, 0.002, 400, 300), Crs.WGS84),
            List.of("class"),
            (band, column, row) -> (column / 7 + row / 5) % 6);
    Function<Path, List<String>> command =
        out ->
            Program.words(
                campaign.command(out),
                "--labels",
                "crop=" + fields,
                "--labels",
                "cover=" + cover,
                "--instances");
    Path uninterrupted = folder.resolve("whole");
    Path archive = folder.resolve("archive");
    Cli.run(command.apply(uninterrupted)).ok();
    try (Program run =
        new Program(new ProcessBuilder(Program.words(Packaged.LAUNCHER, command.apply(archive))))) {
      Program.await(
          "half of the files",
          () -> 2 * files(archive) >= files(uninterrupted) || !run.process().isAlive());
      run.process().destroyForcibly();
      assertThat(run.finish().code()).as("killed, not ended: " + run.err()).isEqualTo(128 + 9);
    }
    assertThat(Cli.run(command.apply(archive)).ok().count("Products done")).isPositive();
    assertThat(archive.resolve("manifest.json"))
        .hasSameBinaryContentAs(uninterrupted.resolve("manifest.json"));
    Cli.run("verify", archive).ok();
    Cli.run("report", archive, "--out", folder.resolve("report.html")).ok();
    assertThat(Texts.read(folder.resolve("report.html"))).contains("maize", "cover");
    Cli.run(
            "export",
            archive,
            "--format",
            "geotiff",
            "--layer",
            "crop",
            "--out",
            folder.resolve("set"))
        .ok();
    assertThat(Texts.read(folder.resolve("set/classes.csv"))).contains("maize", "rye");
    assertThat(Texts.tree(folder.resolve("set/masks")))
        .isNotEmpty()
        .hasSameSizeAs(Texts.tree(folder.resolve("set/images")));
  }

  private static long files(Path archive) {
    return Stream.of("", "patches", "pixels")
        .flatMap(
            folder -> Stream.ofNullable(archive.resolve(folder).toFile().listFiles(File::isFile)))
        .mapToLong(files -> files.length)
        .sum();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9})
  void resumedArchiveEqualsAnUninterruptedOne(int seed, @TempDir Path archive)
      throws InterruptedException {
    // Each seed takes its moment from its own tenth of the run, measured in files begun.
    SplittableRandom random = new SplittableRandom(seed);
    long moment = 1 + (long) ((seed + random.nextDouble()) / 10 * (files(whole) - 1));
    try (Program run =
        new Program(
            new ProcessBuilder(Program.words(Packaged.LAUNCHER, campaign.command(archive))))) {
      Program.await("file " + moment, () -> files(archive) >= moment || !run.process().isAlive());
      Thread.sleep(random.nextInt(40));
      run.process().destroyForcibly();
      assertThat(run.finish().code()).as("killed, not ended: " + run.err()).isEqualTo(128 + 9);
    }
    Map<Path, Long> finished = new HashMap<>();
    int done = 0;
    if (Files.exists(archive.resolve("manifest.json"))) {
      Manifest manifest = Archive.open(TestSpark.STORAGE, archive.toString()).manifest();
      manifest.files().stream()
          .map(file -> archive.resolve(file.path()))
          .forEach(file -> finished.put(file, file.toFile().lastModified()));
      done = manifest.done().size();
      assertThat(
              Cli.lines(
                  archive, "SELECT (SELECT count(*) FROM patches), (SELECT count(*) FROM pixels)"))
          .containsExactly(done * Campaign.PATCHES + " " + done * Campaign.PATCHES);
      Cli.run("verify", archive).ok();
    }

    assertThat(Cli.run(campaign.command(archive)).ok().count("Products done"))
        .isEqualTo(PRODUCTS - done);
    assertThat(finished)
        .allSatisfy((file, written) -> assertThat(file.toFile().lastModified()).isEqualTo(written));
    assertThat(Campaign.content(archive)).isEqualTo(Campaign.content(whole));
    assertThat(archive.resolve("manifest.json"))
        .hasSameBinaryContentAs(whole.resolve("manifest.json"));
  }
}
