package org.landloom.dataset.archive;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.cli.Cli;
import org.landloom.testing.Campaign;
import org.landloom.testing.DuckDb;
import org.landloom.testing.Outcome;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;

class ArchiveSafetyTest {
  @TempDir static Path shared;
  private static Campaign campaign;
  private static Path whole;

  @TempDir Path folder;

  @BeforeAll
  static void runUninterrupted() {
    campaign = Campaign.write(shared, 3);
    whole = shared.resolve("whole");
    assertThat(Cli.run(campaign.command(whole)).ok().count("Patches kept"))
        .isEqualTo(3 * Campaign.PATCHES);
  }

  private Path copy() {
    Texts.tree(whole).forEach((name, file) -> Texts.write(folder.resolve(name), Texts.bytes(file)));
    return folder;
  }

  @Test
  void moreProductsExtendTheArchive() {
    Path first = campaign.inputs().resolve("*20240601*");
    Cli.run(new Campaign(first, campaign.landCover(), 1).command(folder)).ok();
    Outcome outcome = Cli.run(campaign.command(folder)).ok();
    assertThat(Stream.of("Products done", "Products skipped").map(outcome::count))
        .containsExactly(2L, 1L);
    assertThat(Campaign.content(folder)).isEqualTo(Campaign.content(whole));
  }

  @Test
  void scenesInTwoZonesGetTheSameGround() {
    // The line between the classes, as PROJ projects it, leaves each product wholly covered.
    assertThat(
            Cli.lines(
                whole,
                "SELECT epsg, count(*), min(round(aggregate(map_values(corine_shares), 0D, (a, b)"
                    + " -> a + b), 9)) FROM patches GROUP BY 1 ORDER BY 1"))
        .containsExactly("32632 576 1.0", "32633 1152 1.0");
    assertThat(
            Cli.lines(
                whole,
                "SELECT DISTINCT epsg, map_keys(corine_shares) FROM patches WHERE (x = 0 AND y ="
                    + " 23) OR (x = 23 AND y = 0) ORDER BY 1, 2"))
        .containsExactly("32632 [211]", "32632 [312]", "32633 [211]", "32633 [312]");
  }

  @Test
  void smallBroadcastBudgetGivesTheSameFiles() {
    Cli.run(campaign.command(folder), "--set", "labels.broadcast-budget=1").ok();
    assertThat(Campaign.content(folder)).isEqualTo(Campaign.content(whole));
  }

  @Test
  void otherSettingsAreRefusedByName() {
    Cli.run(
            campaign.command(copy()),
            "--max-cloud",
            20,
            "--min-share",
            0.1,
            "--area",
            campaign.landCover())
        .fails(
            2,
            "patches.max-cloud is 100 there and 20 here",
            "labels.min-share is 0 there and 0.1 here",
            "area is not given there");
    assertThat(Campaign.content(folder)).isEqualTo(Campaign.content(whole));
  }

  @Test
  void polygonsAreKnownByContentNotByName(@TempDir Path other) {
    String polygons = Texts.read(campaign.landCover());
    Path moved = Texts.write(other.resolve("moved.json"), polygons);
    Path changed = Texts.write(other.resolve("clc.geojson"), polygons.replace("312", "313"));
    Cli.run(new Campaign(campaign.inputs(), moved, 3).command(copy())).ok();
    Cli.run(new Campaign(campaign.inputs(), changed, 3).command(folder))
        .fails(2, "corine is clc.geojson");
  }

  @Test
  void overwriteStartsAfresh() {
    Path first = campaign.inputs().resolve("*20240601*");
    Cli.run(
            new Campaign(first, campaign.landCover(), 1).command(copy()),
            "--overwrite",
            "--max-cloud",
            20)
        .ok();
    assertThat(Campaign.content(folder)).hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.2, 0.55, 0.97})
  void fullDiskLosesNothing(double room) {
    TestSpark.session()
        .sparkContext()
        .hadoopConfiguration()
        .set("fs.full.impl", FullDisk.class.getName());
    FullDisk.SPACE.set(
        (long)
            (room
                * Texts.tree(whole).values().stream()
                    .mapToLong(file -> file.toFile().length())
                    .sum()));
    Cli.run(campaign.command("full://" + folder))
        .fails(1, "cannot write", "No space left on device");
    FullDisk.SPACE.set(Long.MAX_VALUE);
    Cli.run(campaign.command("full://" + folder)).ok();
    assertThat(Campaign.content(folder)).isEqualTo(Campaign.content(whole));
  }

  @Test
  void twoRunsAtOnceLeaveOneSoundArchive() {
    List<CompletableFuture<Outcome>> runs =
        Stream.generate(
                () ->
                    CompletableFuture.supplyAsync(
                        () -> Cli.run(campaign.command(folder)), task -> new Thread(task).start()))
            .limit(2)
            .toList();
    List<Outcome> outcomes = runs.stream().map(CompletableFuture::join).toList();
    assertThat(outcomes.stream().mapToLong(outcome -> outcome.count("Products done")).sum())
        .isEqualTo(3);
    assertThat(outcomes).allMatch(outcome -> outcome.code() == 0 || outcome.code() == 2);
    assertThat(Campaign.content(folder)).isEqualTo(Campaign.content(whole));
  }

  @Test
  void verifyNamesEachDamagedFile() throws IOException {
    Cli.run("verify", copy()).ok();
    List<Path> files = List.copyOf(Texts.tree(folder.resolve("pixels")).values());
    Files.delete(files.get(0));
    Texts.cutOff(files.get(1), 0.5);
    byte[] bytes = Texts.bytes(files.get(2));
    bytes[100] ^= 1;
    Texts.write(files.get(2), bytes);
    Path manifest = folder.resolve("manifest.json");
    Texts.write(manifest, Texts.read(manifest).replaceFirst("\"rows\" : 576", "\"rows\" : 575"));
    Outcome outcome =
        Cli.run("verify", folder)
            .fails(
                1,
                files.get(0).getFileName() + ": is missing",
                files.get(1).getFileName() + ": has ",
                files.get(2).getFileName() + ": has the wrong checksum",
                "has 576 rows, not 575",
                "kept 576 patches, but its files in patches/ have 575 rows");
    assertThat(outcome.count("Problems")).isEqualTo(5);
  }

  @Test
  void newerFormatIsRefusedAndLeftAlone() {
    Path manifest =
        Texts.write(folder.resolve("manifest.json"), "{\"format_version\": 3, \"products\": 5}");
    for (List<?> command :
        List.of(
            List.of("verify", folder),
            List.of("sql", "--archive", folder, "SELECT 1"),
            campaign.command(folder))) {
      Cli.run(command).fails(2, "format 3", "Upgrade landloom");
    }
    assertThat(Texts.read(manifest)).contains("\"products\": 5");
  }

  @Test
  void duckDbReadsBothTables() {
    String query =
        "SELECT count(*), max(corine_shares['211']), max(octet_length(B01.data)) FROM"
            + " '%1$s/patches/*.parquet' JOIN '%1$s/pixels/*.parquet' USING (patch_id)";
    assertThat(DuckDb.lines(query, whole)).containsExactly("1728 1.0 800");
  }
}
