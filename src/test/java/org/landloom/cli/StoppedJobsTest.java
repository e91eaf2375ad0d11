package org.landloom.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.storage.DyingStore;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Meadows;
import org.landloom.testing.Program;
import org.landloom.testing.Rasters;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;

/** Each job's use of its output folder, on a store that dies at a chosen write. */
class StoppedJobsTest {
  /** A job writes its record when it begins, before its first file, and after its last. */
  private static final int BEFORE_FILES = 2;

  private static final int AFTER_FILES = 3;
  private static final String RESUMED = "from an earlier run";

  @TempDir Path folder;

  @BeforeAll
  static void knowTheStore() {
    TestSpark.session()
        .sparkContext()
        .hadoopConfiguration()
        .set("fs.dying.impl", DyingStore.class.getName());
  }

  private String run(List<String> command, String out) {
    return Cli.run(command, "--out", folder.resolve(out)).ok().err();
  }

  private void kill(List<String> command, String out, String file, int times) {
    DyingStore.killedAt(
            file, times, () -> Cli.run(command, "--out", "dying://" + folder.resolve(out)))
        .fails(1, "killed");
    DyingStore.bury(folder);
  }

  private Map<String, String> content(String out) {
    Map<String, String> hashes = new TreeMap<>();
    Texts.tree(folder.resolve(out))
        .forEach((name, file) -> hashes.put(name, DigestUtils.sha256Hex(Texts.bytes(file))));
    hashes.keySet().removeIf(name -> name.startsWith("."));
    assertThat(hashes).isNotEmpty();
    return hashes;
  }

  /** Kills an --overwrite, which must leave the result, and then go on to the same bytes. */
  private void assertGoesOn(List<String> command, String file, int times) {
    assertThat(run(command, "out")).doesNotContain(RESUMED);
    Map<String, String> whole = content("out");
    kill(Program.words(command, "--overwrite"), "out", file, times);
    assertThat(content("out")).isEqualTo(whole);
    // What is there afterwards is then known to be the last run's.
    whole.keySet().forEach(name -> Texts.write(folder.resolve("out").resolve(name), "old"));
    assertThat(run(command, "out")).contains(RESUMED);
    assertThat(content("out")).isEqualTo(whole);
  }

  private void assertFailedOverwriteLeaves(List<String> other, String file, int times) {
    Map<String, String> whole = content("out");
    kill(Program.words(other, "--overwrite"), "out", file, times);
    assertThat(content("out")).isEqualTo(whole);
  }

  private List<String> onScenes(String command) {
    for (int year : List.of(2020, 2021)) {
      Rasters.stack(
          folder.resolve("in/" + year + "-06-01.tif"),
          Rasters.utm(4, 2),
          List.of("green", "red", "nir"),
          (band, column, row) -> 0.1 + band * ((column + year) % 7) / 20.0);
    }
    return Program.words(command, "--input", folder.resolve("in"));
  }

  private List<String> label() {
    Path footprints =
        Texts.write(
            folder.resolve("plots.csv"),
            "id,epsg,ulx,uly,lrx,lry\na,32633,401000,5800000,402000,5799000\n");
    return Program.words(
        "label", "--footprints", footprints, "--corine", Fixtures.landCover(folder));
  }

  @Test
  void index() {
    List<String> index = onScenes("index");
    assertGoesOn(index, "index-ndvi.json", BEFORE_FILES);
    assertFailedOverwriteLeaves(
        Program.words(index, "--resolution", 200), "index-ndvi.json", AFTER_FILES);
  }

  @Test
  void change() {
    List<String> change = onScenes("change");
    assertGoesOn(change, "change.json", BEFORE_FILES);
    assertFailedOverwriteLeaves(Program.words(change, "--ppm"), "change.json", AFTER_FILES);
  }

  @Test
  void changedInputIsNotResumed() throws IOException {
    List<String> index = onScenes("index");
    kill(index, "out", "index-ndvi.json", BEFORE_FILES);
    Files.setLastModifiedTime(folder.resolve("in/2020-06-01.tif"), FileTime.fromMillis(0));
    assertThat(run(index, "out")).doesNotContain(RESUMED);
  }

  @Test
  void labelToParquet() {
    assertGoesOn(label(), "label.json", AFTER_FILES);
  }

  @Test
  void cutParquetPartIsWrittenAgain() {
    List<String> label = label();
    kill(label, "out", "_SUCCESS", 1);
    Path part = folder.resolve("out/part-00000.parquet");
    byte[] whole = Texts.bytes(part);
    Texts.cutOff(part, 0.5);
    run(label, "out");
    assertThat(part).hasBinaryContent(whole);
  }

  @Test
  void labelToLines() {
    List<String> label = label();
    run(label, "whole.jsonl");
    Path out = Texts.write(folder.resolve("out/a.jsonl"), "old");
    kill(Program.words(label, "--overwrite"), "out/a.jsonl", "a.jsonl", 1);
    assertThat(out).hasContent("old");
    assertThat(run(label, "out/a.jsonl")).contains(RESUMED);
    assertThat(out).hasSameBinaryContentAs(folder.resolve("whole.jsonl"));
    assertThat(out.getParent().toFile().list()).containsExactly("a.jsonl");
  }

  @Test
  void seriesLeaveTheTilesOfARasterRunAndItsSummaryGoesOn() {
    Path stack =
        Meadows.stack(
            folder.resolve("ndvi.tif"),
            Rasters.utm(2, 2),
            (date, column, row) -> Meadows.value(Meadows.DATES.get(date), column, row));
    Path series =
        Texts.write(
            folder.resolve("site.csv"),
            Meadows.DATES.stream()
                .map(date -> date + "," + Meadows.value(date, 0, 1))
                .collect(Collectors.joining("\n", "date,ndvi\n", "\n")));
    List<String> rasters = Program.words("phenology", "--input", stack);
    kill(rasters, "run", "phenology.json", BEFORE_FILES);
    run(Program.words("phenology", "--input", series), "run");
    assertThat(run(Program.words(rasters, "--overwrite"), "run")).contains(RESUMED);
    assertThat(content("run")).doesNotContainKey("seasons.csv");

    assertGoesOn(
        Program.words("phenology", "summarize", folder.resolve("run"), "--parameters", "start"),
        "summary.json",
        BEFORE_FILES);
  }

  @Test
  void referencePrepare() {
    run(Program.words("reference", "prepare", "--corine", Fixtures.landCover(folder)), "out");
    Path other =
        Fixtures.geoJson(
            folder.resolve("b.geojson"), Fixtures.EPSG, Fixtures.box("'code':512", 0, 0, 9, 9));
    assertFailedOverwriteLeaves(
        Program.words("reference", "prepare", "--corine", other), "reference.json", AFTER_FILES);
    Cli.run(label().subList(0, 4), folder.resolve("out"), "--out", folder.resolve("a.csv")).ok();
  }
}
