package org.landloom.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.cli.demo.SyntheticProduct;
import org.landloom.scene.sensor.SensorBand;
import org.landloom.testing.Bands;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Outcome;
import org.landloom.testing.Texts;

class BadInputTest {
  private static final List<SensorBand> BANDS = List.of(Bands.B04, Bands.SCL);

  @TempDir Path folder;

  private Path product(int day) {
    return Fixtures.write(Fixtures.product(day), folder.resolve("in"), BANDS, Fixtures::value);
  }

  private static Path red(Path product) {
    return product.resolve(Fixtures.product(1).image(Bands.B04) + ".jp2");
  }

  private Outcome patches(Object... flags) {
    return Cli.run(
        "patches",
        "--input",
        folder.resolve("in"),
        "--bands",
        "B04",
        List.of(flags),
        "--out",
        folder.resolve("out"));
  }

  @Test
  void badProductsFailByNameAndTheOthersFinish() throws IOException {
    product(1);
    Files.delete(red(product(2)));
    Texts.cutOff(red(product(3)), 0.97);
    Texts.cutOff(product(4).resolve("MTD_MSIL2A.xml"), 0.5);
    Texts.cutOff(Texts.zip(product(1), folder.resolve("in/half.zip"), ZipEntry.STORED), 0.5);
    Outcome outcome = patches().fails(3);
    assertThat(outcome.err())
        .containsPattern("failed: S2B_MSIL2A_20240602.* lacks the image of band B04")
        .containsPattern("failed: S2B_MSIL2A_20240603.*B04_10m.jp2 is cut off")
        .containsPattern("failed: S2B_MSIL2A_20240604.*MTD_MSIL2A.xml is broken XML")
        .containsPattern("failed: half: .*half.zip is a cut-off or damaged zip");
    assertThat(outcome.count("Products failed")).isEqualTo(4);
    assertThat(
            Cli.lines(
                folder.resolve("out"),
                "SELECT left(patch_id, 19), count(*) FROM pixels GROUP BY 1"))
        .containsExactly("S2B_MSIL2A_20240601 9");
    assertThat(Texts.tree(folder.resolve("out"))).hasSize(3);
  }

  @Test
  void changedByteInAStoredZipIsFound() {
    Path product = Fixtures.write(Fixtures.product(1), folder, BANDS, Fixtures::value);
    Path zip = Texts.zip(product, folder.resolve("in/p.zip"), ZipEntry.STORED);
    byte[] bytes = Texts.bytes(zip);
    bytes[1000] ^= 1;
    Texts.write(zip, bytes);
    patches().fails(3, "B04_10m.jp2 is a cut-off or damaged zip (wrong checksum)");
  }

  @Test
  void soundCopyStandsInForABrokenOne() {
    Path product = product(1);
    Texts.zip(product, folder.resolve("in/z.zip"), ZipEntry.STORED);
    Texts.cutOff(red(product), 0.5);
    assertThat(patches().fails(3, "cut off").count("Patches kept")).isEqualTo(9);
    assertThat(patches().ok().count("Products skipped")).isEqualTo(2);
  }

  @Test
  void overwriteWithNothingReadableKeepsTheArchive() {
    Path product = product(1);
    patches().ok();
    Texts.cutOff(product.resolve("MTD_MSIL2A.xml"), 0.5);
    patches("--overwrite").fails(3, "nothing was overwritten");
    assertThat(Cli.run("verify", folder.resolve("out")).ok().count("Patches")).isEqualTo(9);
  }

  @Test
  void usersOwnTablesInTheArchiveSurviveAResume() {
    product(1);
    patches().ok();
    Path table = Texts.tree(folder.resolve("out/patches")).values().iterator().next();
    Path copy = Texts.write(table.resolveSibling("train.parquet"), Texts.bytes(table));
    patches().ok();
    assertThat(copy).exists();
  }

  @Test
  void failedProductIsTriedAgain() {
    Texts.cutOff(red(product(1)), 0.5);
    patches().fails(3, "cut off");
    product(1);
    assertThat(patches().ok().count("Patches kept")).isEqualTo(9);
    assertThat(Cli.lines(folder.resolve("out"), "SELECT state, error FROM products"))
        .containsExactly("done null");
  }

  @Test
  void cloudFilterNeedsSceneClasses() {
    SyntheticProduct l1c =
        Fixtures.product("L1C", 1, Fixtures.EPSG, Fixtures.ULX, Fixtures.ULY, 1200);
    Fixtures.write(l1c, folder.resolve("in"), List.of(Bands.B04), Fixtures::value);
    patches("--max-cloud", "5").fails(3, "has no SCL band");
  }

  @Test
  void landCoverThatTouchesNoInputStopsTheRun() {
    product(1);
    Path far =
        Fixtures.geoJson(
            folder.resolve("far.json"),
            Fixtures.EPSG,
            Fixtures.box("'code_18':'211'", 90_000, 0, 91_000, 100));
    patches("--corine", far).fails(2, "far.json touches no input", "EPSG:32633");
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void regionsThatTouchNoInputGiveAWarning() {
    product(1);
    Path far =
        Fixtures.geoJson(
            folder.resolve("far.json"),
            Fixtures.EPSG,
            Fixtures.box("'NUTS_ID':'DE'", 90_000, 0, 91_000, 100));
    assertThat(patches("--nuts", far).ok().err()).contains("far.json touches no input");
  }

  @Test
  void fieldWithoutCorineCodesIsNamed() {
    product(1);
    patches("--corine", Fixtures.landCover(folder), "--corine-field", "OBJECTID")
        .fails(2, "does not hold a CORINE code", "'7'");
  }

  @Test
  void foreignFolderIsLeftAlone() {
    product(1);
    Path mine = Texts.write(folder.resolve("out/thesis.tex"), "mine");
    patches().fails(2, "is not empty", "--overwrite");
    assertThat(Texts.tree(folder.resolve("out"))).containsOnlyKeys("thesis.tex");
    patches("--overwrite").ok();
    assertThat(mine).hasContent("mine");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "patches.max-clouds=5 | unknown setting 'patches.max-clouds'",
        "patches.max-cloud=150 | patches.max-cloud must be a number from 0 to 100",
        "patches.size=1210 | patches.size must be a multiple of 20",
        "patches.min-land-cover=5 | when no --corine is given",
        "labels.broadcast-budget=lots | labels.broadcast-budget must be a size",
        "sql.format=xml | sql.format must be one of table, csv, jsonl",
        "overwrite=maybe | overwrite must be true or false"
      })
  void wrongSettingIsRefusedBeforeAnyWork(String assignment, String message) {
    product(1);
    patches("--set", assignment).fails(2, message);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void wrongUsage() {
    Cli.run("patches", "--out", "x").fails(2, "--input is missing");
    Cli.run("patches", "--imput", "x").fails(2, "--imput", "--input");
    Cli.run("patches", "--input", "x", "--bands", "B13", "--out", "x")
        .fails(2, "patches.bands", "B13");
    Cli.run("patches", "--config", folder.resolve("none.conf"))
        .fails(2, "none.conf does not exist");
    patches().fails(2, "in does not exist");
    Cli.run().fails(2, "Usage: landloom");
  }
}
