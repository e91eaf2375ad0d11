package org.landloom.released;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.testing.DuckDb;
import org.landloom.testing.Texts;

/** An archive of format 1 stays readable, and can be extended. */
class OldArchiveTest {
  private Release old;

  @BeforeEach
  void copy(@TempDir Path folder) {
    old = Release.copyTo(folder);
  }

  @Test
  void verifies() {
    assertThat(old.run("verify @archive").ok().count("Patches")).isEqualTo(3);
  }

  @Test
  void givesItsRows() {
    assertThat(
            old.sql(
                "SELECT x, y, int(ulx), int(uly), cloud_share, scene_labels, corine_shares,"
                    + " corine_objectids, countries, nuts_ids, split FROM patches ORDER BY y, x"))
        .containsExactly(
            "0 0 400020 5800020 0.0 [4] {211:1.0} [7] [Germany] [DE300] train",
            "1 0 400140 5800020 0.25 [4,9] {211:0.25,311:0.75} [7,9] [Germany] [DE300] train",
            "0 1 400020 5799900 0.0 [4] {211:1.0} [7] [Poland] [PL431] train");
  }

  @Test
  void givesItsPixels() {
    // The upper right patch starts at column 12 of B04, 6 of B11 and 2 of B01.
    assertThat(
            old.sql(
                "SELECT band_array(B04)[0], band_array(B04)[143], band_stats.B04.mean,"
                    + " reflectance(B04)[0], band_array(B11)[0], band_array(B01)[0],"
                    + " slice(band_array(SCL), 3, 2), slice(band_array(reference_map), 3, 2)"
                    + " FROM patches JOIN pixels USING (patch_id) WHERE x = 1"))
        .containsExactly("2312.0 2587.0 2449.5 0.1312 3106.0 2002.0 [4.0,9.0] [211.0,311.0]");
  }

  @Test
  void givesItsProducts() {
    assertThat(
            old.sql(
                "SELECT product_id, state, patches_kept, patches_dropped.cloud, tile, level,"
                    + " baseline, `offset`.B04 FROM products"))
        .containsExactly(Release.FIRST + " done 3 1 33UUU L2A 05.10 -0.1");
  }

  @Test
  void exportsTheSameShard() {
    old.run("export @archive --format bigearthnet-v2 --out @new").ok();
    assertThat(old.checksums("new/shards")).hasSize(1).isEqualTo(old.checksums("export/shards"));
  }

  @Test
  void reports() {
    old.run("report @archive --out @report.html").ok();
    assertThat(Texts.read(old.file("report.html"))).contains("Broad-leaved forest", "Poland");
  }

  @ParameterizedTest
  @ValueSource(strings = {"inputs/corine.geojson", "prepared"})
  void isExtended(String corine) {
    Map<String, String> before = old.checksums("archive");
    before.remove("manifest.json");
    old.run(
            "patches --input @downloads --corine @%s --nuts @inputs/nuts.geojson".formatted(corine)
                + " --set patches.size=120 --max-cloud 50 --out @archive")
        .ok();

    assertThat(old.checksums("archive")).containsAllEntriesOf(before);
    assertThat(old.run("verify @archive").ok().count("Patches")).isEqualTo(6);
    JsonNode manifest = Texts.json(Texts.read(old.file("archive/manifest.json")));
    assertThat(manifest.get("format_version").asInt()).isEqualTo(1);
    for (String table : List.of("patches", "pixels")) {
      assertThat(columns(table, Release.SECOND)).isEqualTo(columns(table, Release.FIRST));
    }
    assertThat(
            old.sql(
                "SELECT product_id, corine_shares, countries, band_array(B08)[0]"
                    + " FROM patches JOIN pixels USING (patch_id) WHERE x = 1 ORDER BY 1"))
        .containsExactly(
            Release.FIRST + " {211:0.25,311:0.75} [Germany] 5712.0",
            Release.SECOND + " {211:0.25,311:0.75} [Germany] 3712.0");
  }

  @Test
  void absentSettingsMeanWhatTheReleaseDid() {
    Path file = old.file("archive/manifest.json");
    JsonNode manifest = Texts.json(Texts.read(file));
    ((ObjectNode) manifest.get("settings")).retain("size", "max_cloud");
    Texts.write(file, manifest.toString());
    String command =
        "patches --input @downloads --corine @prepared --nuts @inputs/nuts.geojson --size 120"
            + " --max-cloud 50 --out @archive";
    old.run(command + " --max-snow 0").fails(2, "patches.max-snow is 100 there and 0 here");
    old.run(command).ok();
    assertThat(old.run("verify @archive").ok().count("Patches")).isEqualTo(6);
  }

  /** Returns the columns as they are stored, which is what other programs see. */
  private List<String> columns(String table, String product) {
    return DuckDb.lines(
        "SELECT name, type, repetition_type, converted_type FROM parquet_schema('%s/%s*.parquet')",
        old.file("archive/" + table), product);
  }
}
