package org.landloom.released;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.landloom.testing.Texts;

/** A finished result is safe from another run, until --overwrite replaces it and nothing else. */
class OldResultsTest {
  private Release old;

  @BeforeEach
  void copy(@TempDir Path folder) {
    old = Release.copyTo(folder);
    Texts.write(
        old.file("other.geojson"),
        Texts.read(old.file("inputs/corine.geojson")).replace("\"311\"", "\"312\""));
  }

  /** A result, a command that shares no file's content with it, and a file that this writes. */
  static Stream<Arguments> otherRuns() {
    return Stream.of(
        arguments(
            "archive",
            "patches --input @downloads/" + Release.SECOND + ".zip --set patches.size=240",
            "patches/" + Release.SECOND + ".parquet"),
        arguments("prepared", "reference prepare --corine @other.geojson", "_reference.json"),
        arguments(
            "labels",
            "label --footprints @inputs/footprints.csv --corine @other.geojson",
            "_SUCCESS"),
        arguments("export", "export @archive --format webdataset", "shards/sizes.json"),
        // The new files have the same names.
        arguments(
            "index", "index --input @downloads --set scenes.mask=false", "ndvi_2024-06-01.tif"),
        arguments("change", "change --input @downloads --period 10d", "classes_2024-05-30.tif"),
        arguments("seasons", "phenology --input @inputs/series.csv --method dl", "seasons.csv"),
        arguments(
            "series",
            "phenology --input @inputs/ndvi.tif --dates @inputs/dates.txt --method dl",
            "seasons_2021.tif"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("otherRuns")
  void isRefusedWithoutOverwrite(String result, String command) {
    Map<String, String> before = old.checksums(result);
    old.run(command + " --out @" + result).fails(2, "--overwrite");
    assertThat(old.checksums(result)).isEqualTo(before);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("otherRuns")
  void isReplacedWithOverwrite(String result, String command, String written) {
    Map<String, String> before = old.checksums(result);
    before.remove("_SUCCESS"); // Always empty.
    Path own = Texts.write(old.file(result + "/notes.txt"), "mine");

    old.run(command + " --overwrite --out @" + result).ok();

    Map<String, String> after = old.checksums(result);
    assertThat(after).containsKey(written);
    assertThat(after.entrySet()).as("stale files").doesNotContainAnyElementsOf(before.entrySet());
    assertThat(own).hasContent("mine");
  }

  @Test
  void sameExportMayBeRepeated() {
    Map<String, String> shards = old.checksums("export/shards");
    old.run("export @archive --format bigearthnet-v2 --out @export").ok();
    assertThat(old.checksums("export/shards")).isEqualTo(shards);
    assertThat(old.checksums("export")).containsKeys("metadata.parquet", "data-card.json");
  }
}
