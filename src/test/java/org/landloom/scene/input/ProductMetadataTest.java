package org.landloom.scene.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.apache.hadoop.fs.FileStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.format.XmlDocument;
import org.landloom.scene.sensor.Scaling;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;
import org.landloom.testing.Bands;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Shared;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;

class ProductMetadataTest {
  private static final Storage STORAGE = TestSpark.STORAGE;

  /** By the start of the name: level, baseline, offset and EPSG code, or 0 without a granule. */
  private static final Map<String, String> EXPECTED =
      Map.of(
          "S2A_MSIL1C_20170226", "L1C 02.04 0.0 32632",
          "S2A_MSIL1C_20210908", "L1C 03.01 0.0 32646",
          "S2A_MSIL2A_20190212", "L2A 02.12 0.0 32707",
          "S2B_MSIL1C_20230601", "L1C 05.09 -0.1 0",
          "S2B_MSIL2A_20210122", "L2A 02.14 0.0 32722",
          "S2B_MSIL2A_20231217", "L2A 05.10 -0.1 0");

  @Test
  void everyRealProductParsesWithItsOffset() {
    Map<String, String> found = new HashMap<>();
    for (FileStatus product : STORAGE.list(TestSpark.hadoop(Shared.file("data/metadata")))) {
      SortedMap<String, FileLocation> files = FileLocation.tree(STORAGE, product.getPath());
      ProductMetadata metadata =
          ProductMetadata.read(STORAGE, files.get(files.tailMap("MTD_MSI").firstKey()));
      int epsg =
          files.firstKey().endsWith("MTD_TL.xml")
              ? TileMetadata.read(STORAGE, files.get(files.firstKey())).epsg()
              : 0;
      Scaling scaling = metadata.scaling(Bands.B04);
      found.put(
          product.getPath().getName().substring(0, 19),
          metadata.level() + " " + metadata.baseline() + " " + scaling.offset() + " " + epsg);
      assertThat(metadata.name() + ".SAFE").isEqualTo(product.getPath().getName());
      assertThat(scaling.scale()).isEqualTo(0.0001);
      assertThat(Bands.spectral()).allMatch(band -> metadata.scaling(band).equals(scaling));
      assertThat(metadata.imageFile(Bands.B01, 60).orElseThrow()).matches(".*_B01(_60m)?");
    }
    assertThat(found).isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "41 -101 40 -101 40 -100 41 -100 41 -101",
        "41 -101 0 40 -101 0 40 -100 0 41 -100 0 41 -101 0",
        "41 -101 0 40 -101 0 40 -100 0 41 -100 0 41 -101 0 41 -101 "
      })
  void outlineMayHaveHeights(String points, @TempDir Path folder) {
    Path file =
        Fixtures.write(Fixtures.product(1), folder, List.of(), Fixtures::value)
            .resolve("MTD_MSIL2A.xml");
    Texts.write(
        file,
        Texts.read(file)
            .replace(
                "<PROCESSING_BASELINE>",
                "<EXT_POS_LIST>" + points + "</EXT_POS_LIST><PROCESSING_BASELINE>"));

    assertThat(
            ProductMetadata.read(STORAGE, new FileLocation(TestSpark.hadoop(file), null))
                .footprint()
                .toText())
        .isEqualTo("POLYGON ((-101 41, -101 40, -100 40, -100 41, -101 41))");
  }

  @Test
  void bandIdEightIsB8A(@TempDir Path folder) {
    Path file =
        Fixtures.write(Fixtures.product(1), folder, List.of(), Fixtures::value)
            .resolve("MTD_MSIL2A.xml");
    Texts.write(file, Texts.read(file).replace("\"8\">-1000", "\"8\">-500"));
    ProductMetadata metadata =
        ProductMetadata.read(STORAGE, new FileLocation(TestSpark.hadoop(file), null));
    assertThat(metadata.scaling(Bands.B8A).apply(1234)).isEqualTo(0.0734);
    assertThat(metadata.scaling(Bands.B09).apply(1234)).isEqualTo(0.0234);
  }

  @Test
  void outsideEntitiesAreNeverLoaded(@TempDir Path folder) {
    Path secret = Texts.write(folder.resolve("secret"), "hidden words");
    Path file =
        Texts.write(
            folder.resolve("a.xml"),
            "<!DOCTYPE a [<!ENTITY e SYSTEM '" + secret.toUri() + "'>]><a>&e;</a>");
    assertThatThrownBy(
            () -> XmlDocument.read(STORAGE, new FileLocation(TestSpark.hadoop(file), null)))
        .hasMessageContaining("a.xml has a DOCTYPE");
  }
}
