package org.landloom.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.testing.Bands;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Outcome;
import org.landloom.testing.Texts;

/** A slip in --out costs no data, even with --overwrite. */
class MisplacedOutputTest {
  @TempDir Path folder;
  private Path archive;
  private Path landCover;

  @BeforeEach
  void makeArchive() {
    archive = folder.resolve("archive");
    landCover = Fixtures.landCover(folder);
    Fixtures.write(
        Fixtures.product(1), folder.resolve("in"), List.of(Bands.B04, Bands.SCL), Fixtures::value);
    patches(archive).ok();
  }

  private Outcome patches(Path out) {
    return Cli.run(
        "patches",
        "--input",
        folder.resolve("in"),
        "--bands",
        "B04",
        "--corine",
        landCover,
        "--out",
        out,
        "--overwrite");
  }

  private Outcome export(Path out, Object... more) {
    return Cli.run("export", archive, "--format", "bigearthnet-v2", "--out", out, List.of(more));
  }

  @Test
  void nothingIsWrittenOverOrIntoAnArchive() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("link"), archive.resolve("patches"));
    Cli.run("report", archive, "--out", archive.resolve("manifest.json"), "--overwrite")
        .fails(2, "is not a report");
    Cli.run("catalog", "--input", folder.resolve("in"), "--out", link.resolve("a.parquet"))
        .fails(2, "is part of an archive");
    export(link, "--overwrite").fails(2, "is part of an archive");
    Cli.run("verify", archive).ok();
  }

  @Test
  void manifestOfAnotherProgramStays() {
    Path foreign = Texts.write(folder.resolve("other/manifest.json"), "{}");
    patches(foreign.getParent()).fails(2, "is not an archive's");
    assertThat(foreign).hasContent("{}");
  }

  @Test
  void preparedFolderIsNotPreparedOverItself() throws IOException {
    Path prepared = folder.resolve("prepared");
    Cli.run("reference", "prepare", "--corine", landCover, "--out", prepared).ok();
    Cli.run(
            "reference",
            "prepare",
            "--corine",
            prepared,
            "--overwrite",
            "--out",
            Files.createSymbolicLink(folder.resolve("link"), prepared))
        .fails(2, "is prepared already");
  }

  @Test
  void exportAmongTheProductsIsNoProduct() {
    export(folder.resolve("in/train"), "--extract").ok();
    assertThat(patches(folder.resolve("again")).ok().count("Products done")).isEqualTo(1);
  }

  @Test
  void failedRepeatLeavesAFinishedExportWhole() {
    Path out = folder.resolve("out");
    export(out, "--extract").ok();
    Texts.tree(out.resolve("shards")).values().forEach(shard -> shard.toFile().delete());
    Texts.tree(archive.resolve("pixels")).values().forEach(file -> Texts.cutOff(file, 0.5));
    assertThat(export(out, "--extract").code()).isNotZero();
    assertThat(out.resolve("metadata.parquet")).exists();
  }

  @Test
  void exportThatTheFormatLeavesEmptyFails() {
    // Land cover ends a quarter of the way into this column, and reBEN wants more.
    export(folder.resolve("out"), "--where", "x = 2").fails(2, "leave out every selected patch");
  }
}
