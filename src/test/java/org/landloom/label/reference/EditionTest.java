package org.landloom.label.reference;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.util.PureJavaCrc32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.format.polygons.PolygonChoice;
import org.landloom.label.legend.LabelLayer;
import org.landloom.storage.Json;
import org.landloom.testing.Fixtures;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;

class EditionTest {
  private static final int MIB = 1 << 20;

  @TempDir Path folder;

  /** Writes a layer that is padded with spaces, and edited by making the one at a place a tab. */
  private Path layer(String name, int bytes, int edited) {
    byte[] json = Texts.bytes(Fixtures.landCover(folder));
    byte[] padded = Arrays.copyOf(json, bytes);
    Arrays.fill(padded, json.length, bytes, (byte) ' ');
    if (edited > 0) {
      padded[edited] = '\t';
    }
    return Texts.write(folder.resolve(name + "/clc.geojson"), padded);
  }

  private static Edition edition(Path file) {
    PolygonChoice choice = new PolygonChoice(file.toString(), null, null, null);
    return StoredReference.open(TestSpark.STORAGE, LabelLayer.CORINE, choice, "corine").edition();
  }

  /** As an earlier release wrote it. */
  private static Edition old(Edition edition) {
    return Json.parse(
        "old", Json.line(edition).replaceFirst(",\"checksum\":\"\\w+\"", ""), Edition.class);
  }

  @Test
  void fileThatIsSampledWholeHasNoChecksum() {
    assertThat(Json.line(edition(layer("a", 16 * MIB, 0)))).doesNotContain("checksum");
  }

  @Test
  void editBetweenTheSamplesIsNoticedWhereBothHaveAChecksum() {
    Path file = layer("a", 32 * MIB, 0);
    Edition first = edition(file);
    Edition edited = edition(layer("b", 32 * MIB, MIB + 5));
    PureJavaCrc32C hadoops = new PureJavaCrc32C();
    hadoops.update(Texts.bytes(file), 0, 32 * MIB);
    assertThat(first.checksum()).isEqualTo("%08x".formatted(hadoops.getValue()));
    assertThat(edited.fingerprint()).isEqualTo(first.fingerprint());
    assertThat(first.hasSameContent(edited)).isFalse();

    Edition old = old(first);
    assertThat(old.checksum()).isNull();
    assertThat(old.hasSameContent(edited) && edited.hasSameContent(old)).isTrue();
    assertThat(old.withChecksumOf(first)).isEqualTo(first);
    assertThat(first.withChecksumOf(edited)).isEqualTo(first);
    assertThat(old.withChecksumOf(edition(layer("c", 32 * MIB, 2 * MIB)))).isEqualTo(old);
  }

  @Test
  void archiveRefusesTheEditedFileAndShowsBothChecksums() {
    Path product = Fixtures.write(Fixtures.product(1), folder);
    Path first = layer("a", 32 * MIB, 0);
    Path edited = layer("b", 32 * MIB, MIB + 5);
    List<Object> call =
        List.of(
            "patches", "--input", product, "--bands", "B01", "--out", folder.resolve("archive"));
    Cli.run(call, "--corine", first).ok();
    Cli.run(call, "--corine", edited)
        .fails(
            2,
            "checksum " + edition(first).checksum() + ") there",
            "checksum " + edition(edited).checksum() + ") here");
  }
}
