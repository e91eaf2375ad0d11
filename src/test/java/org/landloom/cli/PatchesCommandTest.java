package org.landloom.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.cli.demo.SyntheticProduct;
import org.landloom.scene.sensor.SensorBand;
import org.landloom.testing.Bands;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Outcome;
import org.landloom.testing.Texts;

class PatchesCommandTest {
  @TempDir Path folder;

  private Path archive() {
    return folder.resolve("my archive [1]");
  }

  private Outcome patches(Object input, Object... flags) {
    return Cli.run("patches", "--input", input, List.of(flags), "--out", archive());
  }

  private List<String> lines(String query) {
    return Cli.lines(archive(), query);
  }

  /** SCL by patch column: clear, a tenth cloud, half snow. Row 1 has a gap in SCL, row 2 in B04. */
  private Path weather() {
    return Fixtures.write(
        Fixtures.product(1),
        folder,
        List.of(Bands.B04, Bands.SCL),
        (band, column, row) -> {
          if (band.equals(Bands.B04)) {
            return column == 5 && row == 250 ? 0 : 1500;
          } else if (column == 0 && row == 60) {
            return 0;
          }
          return column >= 60 && column < 66 ? 8 + column % 3 : column >= 150 ? 11 : 4;
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"L2A", "L1C"})
  void everyBandIsCutAtItsNativeSize(String level) {
    SyntheticProduct product =
        Fixtures.product(level, 1, Fixtures.EPSG, Fixtures.ULX, Fixtures.ULY, 3780);
    assertThat(patches(Fixtures.write(product, folder)).ok().count("Patches kept")).isEqualTo(9);
    String arrays =
        product.bands().stream()
            .map(band -> "band_array(" + band.name() + ") " + band.name())
            .collect(Collectors.joining(","));
    JsonNode row =
        Cli.query(archive(), "SELECT " + arrays + " FROM pixels WHERE patch_id LIKE '%UUU_02_01'")
            .get(0);
    assertThat(row).hasSize(13);
    for (SensorBand band : product.bands()) {
      int size = 1200 / band.metres();
      assertThat(
              StreamSupport.stream(row.get(band.name()).spliterator(), false)
                  .mapToInt(JsonNode::asInt)
                  .toArray())
          .isEqualTo(
              IntStream.range(0, size * size)
                  .map(i -> Fixtures.value(band, 2 * size + i % size, size + i / size))
                  .toArray());
    }
  }

  @Test
  void rowDescribesItsPatch() {
    patches(weather(), "--bands", "B04").ok();
    assertThat(
            lines(
                "SELECT patch_id, tile, sensing_time, epsg, ulx, uly, lrx, lry, scene_labels,"
                    + " cloud_share, snow_share, band_stats FROM patches WHERE x = 1 AND y = 0"))
        .containsExactly(
            "S2B_MSIL2A_20240601T101500_N0510_R022_T33UUU_01_00 33UUU 2024-06-01T10:15:00Z 32633"
                + " 401220.0 5800020.0 402420.0 5798820.0 [4,8,9,10] 0.1 0.0"
                + " {B04:{min:1500.0,max:1500.0,mean:1500.0}}");
    // The corner is PROJ's.
    assertThat(
            lines(
                "SELECT round(ST_XMin(geometry), 6), ST_SRID(geometry) FROM patches WHERE x + y ="
                    + " 0"))
        .containsExactly("13.532409 4326");
    assertThat(
            lines(
                "SELECT level, baseline, state, scale.B04, offset.B04, patches_kept,"
                    + " patches_dropped FROM products"))
        .containsExactly("L2A 05.10 done 1.0E-4 -0.1 7 {no_data:2}");
  }

  @Test
  void filtersCountTheirDrops() {
    Outcome outcome =
        patches(weather(), "--bands", "B04", "--max-cloud", "9.9", "--max-snow", "49").ok();
    assertThat(
            Stream.of("Patches kept", "no-data pixels", "too much cloud", "too much snow")
                .map(outcome::count))
        .containsExactly(1L, 2L, 3L, 3L);
  }

  @Test
  void patchExactlyAtALimitIsKept() {
    Outcome outcome =
        patches(
            weather(),
            "--bands",
            "B04",
            "--max-cloud",
            "10",
            "--max-snow",
            "50",
            "--set",
            "patches.drop-no-data=false");
    assertThat(outcome.ok().count("Patches kept")).isEqualTo(9);
  }

  @Test
  void landCoverAndRegions() {
    Path nuts =
        Fixtures.geoJson(
            folder.resolve("nuts.geojson"),
            Fixtures.EPSG,
            Fixtures.box("'NUTS_ID':'EL'", 0, 0, 1300, 1200),
            Fixtures.box("'NUTS_ID':'EL3'", 0, 0, 1200, 1200),
            Fixtures.box("'NUTS_ID':'AL'", 1300, 0, 2400, 1200));
    Outcome outcome =
        patches(weather(), "--bands", "B04", "--corine", Fixtures.landCover(folder), "--nuts", nuts)
            .ok();
    assertThat(outcome.count("no land cover")).isEqualTo(3);
    assertThat(
            lines(
                "SELECT corine_shares, corine_objectids, labels_19, countries, nuts_ids FROM"
                    + " patches WHERE y = 0 ORDER BY x"))
        .containsExactly(
            "{211:1.0} [7] [Arable land] [Greece] [EL,EL3]",
            "{211:0.25,311:0.75} [7,9] [Arable land,Broad-leaved forest] [Albania,Greece] [AL,EL]",
            "{311:0.25} [9] [Broad-leaved forest] [] []");
    assertThat(
            lines(
                "SELECT slice(band_array(reference_map), 29, 4) FROM pixels WHERE patch_id LIKE"
                    + " '%_02_00'"))
        .containsExactly("[311.0,311.0,999.0,999.0]");
  }

  @Test
  void areaOfInterestAndLeastLandCover() {
    Path area =
        Fixtures.geoJson(
            folder.resolve("area.json"), Fixtures.EPSG, Fixtures.box("", 1200, 0, 2401, 10));
    Outcome outcome =
        patches(
                weather(),
                "--bands",
                "B04",
                "--corine",
                Fixtures.landCover(folder),
                "--area",
                area,
                "--min-land-cover",
                "26")
            .ok();
    assertThat(
            Stream.of("Patches kept", "outside the area of interest", "too little land cover")
                .map(outcome::count))
        .containsExactly(1L, 7L, 1L);
  }

  @Test
  void sizeStrideAndExtraBands() {
    Path product =
        Fixtures.write(
            Fixtures.product(1), folder, List.of(Bands.TCI, Bands.AOT, Bands.SCL), Fixtures::value);
    patches(
            product,
            "--bands",
            "tci,aot",
            "--set",
            "patches.size=2240",
            "--set",
            "patches.stride=1540")
        .ok();
    assertThat(
            lines(
                "SELECT size(band_array(TCI)), AOT.size, SCL.size, band_array(AOT)[0] FROM pixels"
                    + " WHERE patch_id LIKE '%_01_01'"))
        .containsExactly(
            3 * 224 * 224 + " 224 112 " + (double) Fixtures.value(Bands.AOT, 154, 154));
    assertThat(lines("SELECT count(*) FROM patches")).containsExactly("4");
  }

  @Test
  void oneAcquisitionIsTakenOnceFromItsLatestProcessing() throws IOException {
    Path product = weather();
    Texts.zip(product, folder.resolve("copy.zip"), ZipEntry.DEFLATED);
    Files.move(
        product,
        folder.resolve(Fixtures.product(1).name().replace("T130000", "T180000") + ".SAFE"));
    Outcome outcome = patches(folder, "--bands", "B04").ok();
    assertThat(outcome.err()).contains("copy.zip would give the same patch ids");
    assertThat(lines("SELECT right(product_id, 7), count(*) FROM patches GROUP BY 1"))
        .containsExactly("T180000 7");
  }

  @Test
  void configFileSetAndFlagsCombine() {
    Texts.write(folder.resolve("base.conf"), "patches.max-cloud = 0");
    Path config =
        Texts.write(
            folder.resolve("my.conf"),
            "include \"base.conf\"\npatches { input = [\""
                + weather()
                + "\"], bands = [B04], max-snow = 0, out = nowhere }");
    Outcome outcome =
        Cli.run("patches", "--config", config, "--set", "patches.max-snow=100", "--out", archive())
            .ok();
    assertThat(outcome.count("Patches kept")).isEqualTo(4);
  }
}
