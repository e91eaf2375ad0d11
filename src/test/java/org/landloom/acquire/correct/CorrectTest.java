package org.landloom.acquire.correct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Map;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.cli.demo.SyntheticProduct;
import org.landloom.scene.sensor.Scaling;
import org.landloom.scene.sensor.SensorBand;
import org.landloom.testing.Bands;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Outcome;
import org.landloom.testing.Program;
import org.landloom.testing.Texts;

class CorrectTest {
  /** Sen2Cor's habits, as far as they are documented. What it does depends on the product's day. */
  private static final String STAND_IN =
      """
      here=$(dirname "$0"); out=$2; in=$3
      [ "$1" = --output_dir ] && [ -d "$out" ] && [ -z "$(ls "$out")" ] || exit 1
      [ -d "$in/AUX_DATA" ] && [ -d "$in/HTML" ] && [ -d "$in/rep_info" ] && [ -d "$in"/GRANULE/*/AUX_DATA ] || exit 1
      day=$(basename "$in" | cut -c18-19)
      cp -r "$here"/results/*_202406${day}T* "$out"
      echo 'Progress[%]: 50.00 : working'
      case $day in
        02) [ -e "$here/tried" ] || { touch "$here/tried"; exit 1; } ;;
        03) echo 'L2A_Tables: out of memory' >&2; exit 1 ;;
        04) sleep 600 & echo $! >>"$here/children"; wait ;;
        05) rm "$out"/*/GRANULE/*/IMG_DATA/R20m/*SCL* ;;
      esac
      """;

  @TempDir Path folder;

  private static SyntheticProduct l1c(int day, int metres) {
    return Fixtures.product("L1C", day, Fixtures.EPSG, Fixtures.ULX, Fixtures.ULY, metres);
  }

  private static String l2a(int day) {
    return l1c(day, 0)
        .name()
        .replace("L1C", "L2A")
        .replace("N0510", "N9999")
        .replaceFirst("_\\d{8}T130000$", "_20250101T000000");
  }

  private Outcome sen2cor(String limit, int... days) {
    for (int day : days) {
      Path safe = Fixtures.write(l1c(day, 240), folder.resolve(day == 1 ? "unzipped" : "in"));
      if (day == 1) {
        Texts.zip(safe, folder.resolve("in/first.zip"), ZipEntry.DEFLATED);
      }
      Fixtures.write(
          new SyntheticProduct(l2a(day), Fixtures.EPSG, Fixtures.ULX, Fixtures.ULY, 240, -1000),
          folder.resolve("results"));
    }
    return Cli.run(
        "correct",
        "--input",
        folder.resolve("in"),
        "--out",
        folder.resolve("out"),
        "--set",
        "correct.time-limit=" + limit,
        "--set",
        "correct.command=[sh, \"" + Texts.write(folder.resolve("L2A_Process"), STAND_IN) + "\"]");
  }

  @Test
  void failuresAreRetriedAndNeverStopTheRest() {
    Outcome outcome =
        sen2cor("5m", 1, 2, 3, 5)
            .fails(3, "ended with code 1, in 2 attempts", "lacks the image of band SCL");
    assertThat(outcome.count("Products corrected by Sen2Cor")).isEqualTo(2);
    assertThat(folder.resolve("out").toFile().list((parent, name) -> name.endsWith(".SAFE")))
        .containsExactlyInAnyOrder(l2a(1) + ".SAFE", l2a(2) + ".SAFE");
    assertThat(Texts.read(folder.resolve("out/logs/" + l1c(3, 0).name() + ".log")))
        .contains("attempt 2", "Progress[%]", "out of memory");
    assertThat(Texts.read(folder.resolve("out/corrections.csv")))
        .contains(l1c(1, 0).name() + "," + l2a(1) + ",Sen2Cor,");
    assertThat(sen2cor("5m").count("Products corrected earlier")).isEqualTo(2);
  }

  @Test
  void timeLimitEndsTheProgramAndItsChildren() {
    Texts.write(folder.resolve("children"), "");
    sen2cor("500ms", 4).fails(3, "did not end within correct.time-limit");
    Texts.read(folder.resolve("children"))
        .lines()
        .forEach(
            id ->
                Program.await(
                    "the end of a child",
                    () ->
                        ProcessHandle.of(Long.parseLong(id))
                            .flatMap(child -> child.info().command())
                            .isEmpty()));
  }

  @Test
  void missingProgramNamesTheWayOut() {
    Cli.run(
            "correct",
            "--input",
            Fixtures.write(l1c(1, 240), folder),
            "--out",
            folder.resolve("out"),
            "--set",
            "correct.command=" + folder.resolve("none"))
        .fails(3, "cannot start", "--method dos1");
  }

  @Test
  void halfPublishedProductIsRefusedAndMadeAgain() {
    sen2cor("5m", 1).ok();
    Path marker = Texts.write(folder.resolve("out/" + l2a(1) + ".SAFE/.unfinished"), "");
    Cli.run("patches", "--input", folder.resolve("out"), "--out", folder.resolve("archive"))
        .fails(3, "is unfinished");
    assertThat(sen2cor("5m").ok().count("Products corrected by Sen2Cor")).isEqualTo(1);
    assertThat(marker).doesNotExist();
  }

  @Test
  void dos1RecoversReflectanceUnderKnownHaze() {
    Map<SensorBand, Integer> haze = Map.of(Bands.B02, 720, Bands.B04, 260);
    // A lake of 1% in the first ten rows, ground that brightens to the east, and a no-data column.
    Path hazy =
        Fixtures.write(
            l1c(1, 1260),
            folder,
            Bands.spectral(),
            (band, column, row) ->
                column == 125
                    ? 0
                    : 1000 + haze.getOrDefault(band, 0) + (row < 10 ? 100 : 500 + 20 * column));
    Cli.run("correct", "--input", hazy, "--method", "dos1", "--out", folder.resolve("out")).ok();
    Cli.run("patches", "--input", folder.resolve("out"), "--out", folder.resolve("archive")).ok();
    assertThat(
            Cli.lines(
                folder.resolve("archive"),
                "SELECT round(reflectance(B02)[0], 4) a, round(reflectance(B02)[1250], 4) b,"
                    + " round(reflectance(B04)[1250], 4) c, SCL IS NULL FROM pixels"))
        .containsExactly("0.01 0.15 0.15 true");
    assertThat(
            Texts.read(folder.resolve("out/" + l1c(1, 0).name() + "_DOS1/landloom-product.json")))
        .contains("\"level\" : \"DOS1\"", "B02 0.0720", "B04 0.0260");
  }

  @Test
  void fewStrayPixelsAreNotTheDarkObject() {
    long[] counts = new long[1 << 16];
    counts[0] = 5_000_000;
    counts[3] = 99;
    counts[800] = 999_901;
    assertThat(DarkObjectSubtraction.haze(counts, new Scaling(0.0001, 0), 0.01))
        .isCloseTo(0.07, within(1e-12));
  }
}
