package org.landloom.inputs;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.testing.Bands;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Meadows;
import org.landloom.testing.Packaged;
import org.landloom.testing.Program;
import org.landloom.testing.Rasters;
import org.landloom.testing.Texts;

/** German writes a decimal comma, and Turkish has a dotless i. */
class LocaleIT {
  @TempDir static Path inputs;
  private static SortedMap<String, String> plain;

  @BeforeAll
  static void runPlainly() {
    Fixtures.write(
        Fixtures.product(1),
        inputs.resolve("Çiğli"),
        List.of(Bands.B04, Bands.SCL),
        Fixtures::value);
    Meadows.files(inputs.resolve("ndvi"), Rasters.utm(3, 2));
    Fixtures.landCover(inputs);
    plain = results("plain", "-Duser.timezone=UTC", "C.UTF-8");
  }

  private static SortedMap<String, String> results(String name, String options, String locale) {
    Path out = inputs.resolve(name);
    out.toFile().mkdirs();
    SortedMap<String, String> results = new TreeMap<>();
    for (String command :
        List.of(
            "patches --input ../Çiğli --bands B04 --corine ../clc.geojson --max-cloud 12.5 --out"
                + " archive",
            "export archive --format bigearthnet-v1 --extract --out export",
            "sql --archive archive --format csv"
                + " SELECT/**/patch_id,sensing_time,MIN(cloud_share+0.5),LOWER('I')FROM/**/patches/**/GROUP/**/BY/**/1,2/**/ORDER/**/BY/**/1/**/LIMIT/**/2",
            "phenology --input ../ndvi --index NDVI --threshold 0.5 --out seasons",
            "phenology summarize seasons --parameters MID --out summary")) {
      ProcessBuilder builder =
          new ProcessBuilder(
                  Program.words(
                      Packaged.LAUNCHER, List.of(command.replace("/**/", "\n").split(" "))))
              .directory(out.toFile());
      builder
          .environment()
          .putAll(Map.of("JAVA_OPTS", "-XX:TieredStopAtLevel=1 " + options, "LC_ALL", locale));
      results.put(
          command,
          Program.run(builder).ok().out().replaceFirst("(?s)Time .*", "").replaceAll(" +", " "));
    }
    Texts.tree(out)
        .forEach((file, path) -> results.put(file, DigestUtils.sha256Hex(Texts.bytes(path))));
    // It names its input by path and time, and each run summarises a folder of its own.
    assertThat(results.remove("summary/.landloom/summary.json")).isNotNull();
    return results;
  }

  @ParameterizedTest
  @CsvSource({"de,DE,Pacific/Kiritimati", "tr,TR,America/Adak"})
  void everyFileAndTableIsTheSame(String language, String country, String zone) {
    assertThat(
            results(
                language,
                "-Duser.language=%s -Duser.country=%s -Duser.timezone=%s"
                    .formatted(language, country, zone),
                "C"))
        .containsExactlyEntriesOf(plain);
  }
}
