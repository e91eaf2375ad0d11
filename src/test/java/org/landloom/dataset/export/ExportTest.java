package org.landloom.dataset.export;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import geotrellis.raster.Tile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.cli.Cli;
import org.landloom.cli.demo.SyntheticProduct;
import org.landloom.format.RasterFile;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.storage.Checksum;
import org.landloom.testing.Bands;
import org.landloom.testing.DuckDb;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Outcome;
import org.landloom.testing.Rasters;
import org.landloom.testing.Texts;

/** Two tiles of one pass, the second 1260 m further east, with B04 from 900 upwards. */
class ExportTest {
  @TempDir static Path shared;
  private static Path archive;

  @TempDir Path out;

  @BeforeAll
  static void makeArchive() {
    SyntheticProduct west = Fixtures.product(1);
    SyntheticProduct east =
        new SyntheticProduct(
            west.name().replace("UUU", "UVU"),
            west.epsg(),
            west.ulx() + 1260,
            west.uly(),
            3780,
            -1000);
    for (SyntheticProduct product : List.of(west, east)) {
      Fixtures.write(
          product,
          shared.resolve("in"),
          List.of(Bands.B04, Bands.SCL),
          (band, column, row) ->
              band.equals(Bands.SCL) ? (column == 0 && row == 0 ? 3 : 4) : 900 + column);
    }
    Path corine =
        Fixtures.geoJson(
            shared.resolve("clc.geojson"),
            Fixtures.EPSG,
            Fixtures.box("'code':211", 0, 0, 1500, 2400),
            Fixtures.box("'code':311", 1500, 0, 9000, 2400),
            Fixtures.box("'code':335", 0, 2400, 9000, 2700),
            Fixtures.box("'code':512", 0, 2700, 9000, 9000));
    archive = shared.resolve("archive");
    Cli.run(
            "patches",
            "--input",
            shared.resolve("in"),
            "--bands",
            "B04",
            "--corine",
            corine,
            "--set",
            "split.validation=0",
            "--set",
            "split.test=0",
            "--out",
            archive)
        .ok();
  }

  private static Outcome export(String format, Path out, Object... flags) {
    return Cli.run("export", archive, "--format", format, List.of(flags), "--out", out);
  }

  private static Map<String, String> content(Path folder) {
    Map<String, String> hashes = new TreeMap<>();
    Texts.tree(folder)
        .forEach(
            (name, file) ->
                hashes.put(
                    name,
                    HexFormat.of().formatHex(Checksum.newDigest().digest(Texts.bytes(file)))));
    return hashes;
  }

  private Tile firstRed() {
    Path file = Texts.tree(out.resolve("BigEarthNet-v1.0")).values().iterator().next();
    try (RasterFile tiff = Rasters.open(file)) {
      return tiff.read(new Window(0, 0, 120, 1)).get(0);
    }
  }

  @Test
  void offsetIsRemovedAndADarkPixelStaysValid() {
    export("bigearthnet-v1", out, "--extract").ok();
    assertThat(Stream.of(0, 100, 101, 119).map(i -> Tiles.get(firstRed(), i)))
        .containsExactly(1.0, 1.0, 1.0, 19.0);
    export("bigearthnet-v1", out, "--extract", "--raw", "--overwrite").ok();
    assertThat(Tiles.get(firstRed(), 0)).isEqualTo(900);
  }

  @Test
  void version1KeepsTilesApartAndGlaciersOut() {
    export("bigearthnet-v1", out, "--extract").ok();
    assertThat(out.resolve("BigEarthNet-v1.0").toFile().list())
        .hasSize(18)
        .contains("S2B_MSIL2A_20240601T101500_T33UVU_0_2");
    String name = "S2B_MSIL2A_20240601T101500_T33UUU_0_2";
    assertThat(
            Texts.read(
                out.resolve("BigEarthNet-v1.0/" + name + "/" + name + "_labels_metadata.json")))
        .startsWith("{\"labels\":[\"Water bodies\"],");
  }

  @Test
  void version2DropsPatchesWithExactlyThreeQuartersLabelled() {
    Outcome outcome = export("bigearthnet-v2", out).ok();
    assertThat(Stream.of("Patches", "Left out by reBEN's rules").map(outcome::count))
        .containsExactly(12L, 6L);
    assertThat(Stream.of("train", "flagged, in the second table").map(outcome::count))
        .containsExactly(10L, 2L);
    assertThat(outcome.err())
        .contains("2 of the patches are flagged", "export.flag-above=100")
        .doesNotContain("pixels a side");
    JsonNode card = Texts.json(Texts.read(out.resolve(DataCard.JSON)));
    assertThat(
            Stream.of("/patches/train", "/flagged_patches/train").map(key -> card.at(key).asInt()))
        .containsExactly(10, 2);
    assertThat(
            DuckDb.lines(
                "SELECT right(patch_id, 9), labels, split, contains_seasonal_snow FROM '%s'",
                out.resolve(MetadataTables.FLAGGED)))
        .containsExactly(
            "UUU_00_00 [Arable land] train false",
            "UVU_00_00 [Arable land, Broad-leaved forest] train false");
  }

  @ParameterizedTest
  @ValueSource(strings = {"bigearthnet-v1", "bigearthnet-v2", "lmdb", "webdataset"})
  void sameArchiveGivesTheSameBytesAlsoWhenResumed(String format) throws IOException {
    export(format, out.resolve("a")).ok();
    Path resumed = out.resolve("b");
    export(format, resumed).ok();
    SortedMap<String, Path> receipts = Texts.tree(resumed.resolve(".landloom/export"));
    Files.delete(receipts.get(receipts.lastKey()));
    Files.delete(resumed.resolve("data-card.json"));
    Texts.write(
        resumed.resolve(format.equals("lmdb") ? ".pending-1" : "shards/.pending-1"),
        "half a shard");
    export(format, resumed).ok();
    assertThat(content(resumed)).isEqualTo(content(out.resolve("a")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"lmdb", "webdataset"})
  void cutFileIsWrittenAgain(String format) {
    export(format, out).ok();
    Map<String, String> whole = content(out);
    String name =
        whole.keySet().stream()
            .filter(file -> file.matches(".*\\.(tar|mdb)"))
            .findFirst()
            .orElseThrow();
    Texts.cutOff(out.resolve(name), 0.5);
    export(format, out).ok();
    assertThat(content(out)).isEqualTo(whole);
  }

  @Test
  void failedOverwriteLeavesTheOldExport() {
    export("webdataset", out).ok();
    Map<String, String> whole = content(out);
    whole.keySet().removeIf(name -> name.startsWith("."));
    // That reBEN's rules leave none of these shows only when the shards are written.
    export("bigearthnet-v2", out, "--where", "y = 2", "--overwrite").fails(2, "leave out every");
    assertThat(content(out)).containsAllEntriesOf(whole);
  }

  @Test
  void onePerPlaceKeepsOnlyNewGroundOfTheSecondTile() {
    export("lmdb", out, "--one-per-place").ok();
    assertThat(
            DuckDb.lines(
                "SELECT right(patch_id, 9)[:6], count(*) FROM '%s/meta*.parquet' GROUP BY 1 ORDER"
                    + " BY 1",
                out))
        .containsExactly("UUU_00 3", "UUU_01 3", "UUU_02 3", "UVU_02 3");
  }

  @Test
  void perClassCapsEachMainClass() {
    // Two patches are mainly arable, ten forest and six water.
    assertThat(export("webdataset", out, "--per-class", 3).ok().count("Patches"))
        .isEqualTo(2 + 3 + 3);
  }

  @Test
  void splitSettingsOverrideTheArchives() {
    assertThat(
            export("webdataset", out, "--set", "split.test=100", "--set", "split.validation=0")
                .ok()
                .count("test"))
        .isEqualTo(18);
    assertThat(Cli.lines(archive, "SELECT DISTINCT split FROM patches")).containsExactly("train");
  }

  @Test
  void whatCannotBeDoneIsRefusedBeforeAnythingIsWritten() {
    export("lmdb", out, "--where", "clouds < 1").fails(2, "--where", "`clouds`");
    export("lmdb", out, "--where", "corine_name(x) IN (SELECT state FROM products)")
        .fails(2, "No patch");
    export("lmdb", out, "--extract").fails(2, "export.extract");
    export("tfrecord", out).fails(2, "export.format must be one of");
    assertThat(out).isEmptyDirectory();
    export("lmdb", out).ok();
    export("lmdb", out, "--raw").fails(2, "other settings", "--overwrite");
    export("lmdb", archive).fails(2, "is not empty");
    Path foreign = Texts.write(out.resolve("other/BigEarthNet-S2/theirs.tif"), "theirs");
    export("webdataset", out.resolve("other"), "--overwrite").fails(2, "BigEarthNet-S2");
    assertThat(foreign).exists();
  }

  @Test
  void cardNamesOnlyTheProductsUsed() {
    export("webdataset", out, "--where", "tile = '33UVU'").ok();
    assertThat(Texts.read(out.resolve("README.md"))).contains("T33UVU").doesNotContain("T33UUU");
  }
}
