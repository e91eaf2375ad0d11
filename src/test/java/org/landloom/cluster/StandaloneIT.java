package org.landloom.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.storage.ByteSource;
import org.landloom.testing.Bands;
import org.landloom.testing.Campaign;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Packaged;
import org.landloom.testing.Program;
import org.landloom.testing.Rasters;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;

class StandaloneIT {
  @TempDir static Path folder;
  private static StandaloneCluster cluster;
  private static Campaign campaign;
  private static Path config;

  @BeforeAll
  static void start() {
    campaign = Campaign.write(folder, 8);
    Cli.run(campaign.command(folder.resolve("embedded"))).ok();
    cluster = new StandaloneCluster(folder);
    config = Texts.write(folder.resolve("cluster.conf"), cluster.settings());
  }

  @AfterAll
  static void stop() {
    if (cluster != null) {
      cluster.close();
    }
  }

  private static Program submit(List<String> command) {
    return new Program(
        new ProcessBuilder(Program.words(Packaged.SUBMIT, command, "--config", config)));
  }

  @Test
  void resultEqualsTheEmbeddedOneAndAFailureNamesItsProduct() {
    Path bad =
        Fixtures.write(
            Fixtures.product(30),
            folder.resolve("bad"),
            List.of(Bands.B01, Bands.SCL),
            Fixtures::value);
    Texts.cutOff(bad.resolve(Fixtures.product(30).image(Bands.B01) + ".jp2"), 0.9);
    try (Program run =
        submit(Program.words(campaign.command(folder.resolve("plain")), "--input", bad))) {
      run.finish().fails(3, "failed: " + Fixtures.product(30).name(), "B01_60m.jp2 is cut off");
    }
    assertThat(cluster.masterLog()).containsPattern("Launching executor app-.*/1 on worker");
    assertThat(Campaign.content(folder.resolve("plain")))
        .isEqualTo(Campaign.content(folder.resolve("embedded")));
  }

  @Test
  void executorKilledMidwayChangesNothing() {
    Path archive = folder.resolve("killed");
    try (Program run = submit(campaign.command(archive))) {
      Program.await(
          "the first product", () -> run.err().contains(": kept") || !run.process().isAlive());
      cluster.executors().stream()
          .filter(process -> process.info().command().orElse("").endsWith("java"))
          .findFirst()
          .orElseThrow()
          .destroyForcibly();
      // As the executor would leave it, had it been writing.
      Texts.write(archive.resolve("pixels/.pending-0"), "");
      assertThat(run.err().split(": kept")).hasSizeLessThan(campaign.products());
      run.finish().ok();
    }
    assertThat(cluster.masterLog()).containsPattern("Removing executor .* because it is EXITED");
    assertThat(Campaign.content(archive)).isEqualTo(Campaign.content(folder.resolve("embedded")));
    Cli.run("verify", archive).ok();
  }

  @Test
  void changeOnHdfsEqualsTheEmbeddedOne(@TempDir Path own) throws IOException {
    try (MiniHdfs hdfs = MiniHdfs.start(own)) {
      for (int year : List.of(2020, 2021)) {
        RemoteStorage.upload(
            TestSpark.STORAGE,
            Rasters.stack(
                own.resolve("in/" + year + "-06-01.tif"),
                Rasters.utm(2100, 40),
                List.of("green", "red", "nir"),
                (band, column, row) -> 0.1 + band * ((column + year) % 7) / 20.0),
            hdfs.root() + "/in");
      }
      Cli.run("change", "--input", own.resolve("in"), "--out", own.resolve("change")).ok();
      try (Program run =
          submit(
              List.of(
                  "change", "--input", hdfs.root() + "/in", "--out", hdfs.root() + "/change"))) {
        run.finish().ok();
      }
      for (String file : List.of("transitions.csv", "change_2020-06-01_2021-06-01.tif")) {
        try (ByteSource stored =
            TestSpark.STORAGE.open(TestSpark.STORAGE.path(hdfs.root() + "/change/" + file))) {
          assertThat(stored.readAll()).isEqualTo(Texts.bytes(own.resolve("change/" + file)));
        }
      }
    }
  }
}
