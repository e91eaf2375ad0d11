package org.landloom.inputs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.cli.Cli;
import org.landloom.cli.demo.SyntheticProduct;
import org.landloom.scene.Scene;
import org.landloom.scene.input.SafeChecksums;
import org.landloom.scene.input.SceneInput;
import org.landloom.scene.input.SceneOptions;
import org.landloom.scene.input.ValueOverride;
import org.landloom.scene.sensor.SensorBand;
import org.landloom.storage.Storage;
import org.landloom.testing.Bands;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Outcome;
import org.landloom.testing.Shared;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;

class ProductFormsTest {
  private static final List<SensorBand> BANDS = List.of(Bands.B04, Bands.SCL);
  private static final SyntheticProduct PRODUCT = Fixtures.product(1);
  private static final String CONTENT =
      "SELECT patch_id, ulx, uly, band_array(B04)[121] FROM patches JOIN pixels USING (patch_id)"
          + " WHERE x = 1 AND y = 2";

  @TempDir Path folder;

  private Path write(SyntheticProduct product) {
    return Fixtures.write(product, folder.resolve("made"), BANDS, Fixtures::value);
  }

  private Outcome patches(Object... inputs) {
    return Cli.run(
        "patches",
        "--input",
        List.of(inputs),
        "--bands",
        "B04",
        "--out",
        folder.resolve("archive (é) [2]"),
        "--overwrite");
  }

  private List<String> lines(String query) {
    return Cli.lines(
        folder.resolve("archive (é) [2]"),
        query.replace("patch_id, ulx, uly", "patch_id, patches.ulx, patches.uly"));
  }

  private void assertClean(Object... inputs) {
    assertThat(patches(inputs).ok().count("Patches kept")).isEqualTo(9);
    assertThat(lines(CONTENT))
        .containsExactly(
            "S2B_MSIL2A_20240601T101500_N0510_R022_T33UUU_01_02 401220.0 5797620.0 "
                + Fixtures.value(Bands.B04, 121, 241)
                + ".0");
  }

  @Test
  void renamedFolderInAnAwkwardPath() throws IOException {
    Path renamed =
        Files.move(
            write(PRODUCT),
            Files.createDirectories(folder.resolve("Données [1] {a} 50% #2"))
                .resolve("München (copy)"));
    assertClean(renamed);
    Texts.write(
        renamed.resolveSibling("clc2018.zip"),
        Texts.zip(Map.of("DATA/clc.gpkg", new byte[1]), ZipEntry.STORED));
    assertClean(renamed.getParent());
  }

  @Test
  void zipFromMacOs() {
    Map<String, byte[]> entries = new TreeMap<>();
    Texts.tree(write(PRODUCT).getParent())
        .forEach(
            (name, file) -> {
              entries.put(name, Texts.bytes(file));
              entries.put("__MACOSX/" + name.replaceFirst("([^/]*)$", "._$1"), new byte[9]);
            });
    entries.put(PRODUCT.name() + ".SAFE/.DS_Store", new byte[9]);
    assertClean(Texts.write(folder.resolve("Archiv.zip"), Texts.zip(entries, ZipEntry.DEFLATED)));
  }

  @Test
  void zipFromWindowsWithBackslashesInItsCodePage() throws IOException {
    Path zip = folder.resolve(PRODUCT.name() + ".SAFE.ZIP");
    try (ZipOutputStream out =
        new ZipOutputStream(Files.newOutputStream(zip), Charset.forName("IBM437"))) {
      for (Map.Entry<String, Path> file : Texts.tree(write(PRODUCT)).entrySet()) {
        out.putNextEntry(new ZipEntry("Münster\\" + file.getKey().replace('/', '\\')));
        out.write(Texts.bytes(file.getValue()));
      }
    }
    assertClean(zip);
  }

  @Test
  void folderAndItsZipCountOnce() {
    Path product = write(PRODUCT);
    assertClean(
        product,
        Texts.zip(product, folder.resolve(PRODUCT.name() + ".SAFE.zip"), ZipEntry.STORED),
        product);
  }

  @Test
  void twoBaselinesOfOneAcquisitionAreNamed() {
    SyntheticProduct older =
        new SyntheticProduct(
            PRODUCT.name().replace("N0510", "N0400"),
            PRODUCT.epsg(),
            PRODUCT.ulx(),
            PRODUCT.uly(),
            PRODUCT.metres(),
            -1000);
    assertThat(patches(write(PRODUCT), write(older)).ok().err())
        .contains("N0400", "N0510", "one acquisition in different baselines");
  }

  /** PROJ puts the middle column between 179.9945 E and 179.9943 W. */
  @Test
  void southernS2cTileAcrossTheAntimeridian() {
    Path product =
        write(
            new SyntheticProduct(
                "S2C_MSIL2A_20250601T221500_N0511_R029_T60KZG_20250601T230000",
                32760,
                817_980,
                8_139_420,
                3600,
                -1000));
    Path sides =
        Fixtures.geoJson(
            folder.resolve("sides.geojson"),
            0,
            Fixtures.feature(
                "'Code_18':211",
                Fixtures.wkt("POLYGON((179.9 -16.9,180 -16.9,180 -16.7,179.9 -16.7,179.9 -16.9))")),
            Fixtures.feature(
                "'Code_18':311",
                Fixtures.wkt(
                    "POLYGON((-180 -16.9,-179.9 -16.9,-179.9 -16.7,-180 -16.7,-180 -16.9))")));
    assertThat(patches(product, "--corine", sides).ok().count("Patches kept")).isEqualTo(9);
    assertThat(
            lines(
                "SELECT map_keys(corine_shares), ST_NumGeometries(geometry), ST_Area(geometry) <"
                    + " 0.001 FROM patches WHERE y = 0 ORDER BY x"))
        .containsExactly("[211] 1 true", "[211,311] 2 true", "[311] 1 true");
  }

  @Test
  void longNamesOf2016AreRefusedByName() {
    Texts.write(
        folder.resolve(
            "in/renamed/S2A_OPER_MTD_SAFL1C_PDMC_20160607T050846_R065_V20160606T102026_20160606T102026.xml"),
        "<a/>");
    assertThat(
            patches(folder.resolve("in"), write(PRODUCT))
                .fails(3, "renamed is in the long-name format", "2016")
                .count("Products done"))
        .isEqualTo(1);
  }

  @Test
  void everyChangedByteOfARealImageIsFound() {
    Path real =
        Shared.file(
            "data/ireland/S2A_MSIL2A_20221005T115411_N0400_R023_T29UNU_20221005T164454.SAFE");
    Path copy = folder.resolve("copy.SAFE");
    Texts.tree(real).forEach((name, file) -> Texts.write(copy.resolve(name), Texts.bytes(file)));
    Scene scene =
        SceneInput.of(TestSpark.hadoop(copy))
            .readFirst(
                TestSpark.STORAGE,
                SceneOptions.selecting(List.of("B01"), null, ValueOverride.NONE));
    SafeChecksums.verify(TestSpark.STORAGE, scene);
    Path image = Path.of(Storage.display(scene.band("B01").source().file().path()));
    byte[] sound = Texts.bytes(image);
    new SplittableRandom(1)
        .ints(20, 0, sound.length)
        .forEach(
            at -> {
              byte[] changed = sound.clone();
              changed[at] ^= 4;
              Texts.write(image, changed);
              assertThatThrownBy(() -> SafeChecksums.verify(TestSpark.STORAGE, scene))
                  .hasMessageContainingAll("B01_60m.jp2 is damaged", "manifest.safe");
            });
    Cli.run("patches", "--input", copy, "--bands", "B01", "--out", folder.resolve("out"))
        .fails(3, "manifest.safe");
  }

  @ParameterizedTest
  @CsvSource({"index, 2", "rgb, 3", "correct --method dos1, 3"})
  void changedByteIsFoundByEveryCommand(String command, int exit) {
    SyntheticProduct l1c =
        Fixtures.product("L1C", 1, Fixtures.EPSG, Fixtures.ULX, Fixtures.ULY, 1200);
    Path product = Fixtures.write(l1c, folder.resolve("in"));
    Path image = Fixtures.listInManifest(product, l1c.image(Bands.B04) + ".jp2");
    byte[] changed = Texts.bytes(image);
    changed[changed.length - 20] ^= 4;
    Texts.write(image, changed);
    Cli.run(List.of(command.split(" ")), "--input", product, "--out", folder.resolve("out"))
        .fails(exit, "B04.jp2 is damaged", "manifest.safe");
  }
}
