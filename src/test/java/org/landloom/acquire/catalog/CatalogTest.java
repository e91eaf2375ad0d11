package org.landloom.acquire.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.cli.Cli;
import org.landloom.testing.Bands;
import org.landloom.testing.DuckDb;
import org.landloom.testing.Fixtures;
import org.landloom.testing.HubProduct;
import org.landloom.testing.Shared;
import org.landloom.testing.Texts;

class CatalogTest {
  @TempDir Path folder;

  private void metadata(Instant time, double cloud, String latitudesAndLongitudes) {
    String name = HubProduct.name("L2A", time, "60KYF");
    Texts.write(
        folder.resolve("in/" + name + ".SAFE/MTD_MSIL2A.xml"),
        """
        <p><PRODUCT_URI>%s</PRODUCT_URI><PRODUCT_START_TIME>%s</PRODUCT_START_TIME><PROCESSING_LEVEL>Level-2A</PROCESSING_LEVEL>
        <PROCESSING_BASELINE>05.10</PROCESSING_BASELINE><QUANTIFICATION_VALUE>1</QUANTIFICATION_VALUE>
        <Cloud_Coverage_Assessment>%s</Cloud_Coverage_Assessment><EXT_POS_LIST>%s</EXT_POS_LIST></p>
        """
            .formatted(name, time, cloud, latitudesAndLongitudes));
  }

  private long matches(Path input, Object... filter) {
    return Cli.run("catalog", "--input", input, List.of(filter)).ok().out().lines().count();
  }

  @Test
  void twelveThousandProducts() {
    for (int hour = 0; hour < 12_000; hour++) {
      metadata(
          Instant.parse("2020-01-01T00:00:00Z").plusSeconds(3600L * hour),
          hour % 100,
          "0 0 0 1 1 1 1 0 0 0");
    }
    Path table = folder.resolve("all.parquet");
    assertThat(
            Cli.run("catalog", "--input", folder.resolve("in"), "--out", table)
                .ok()
                .count("Products"))
        .isEqualTo(12_000);
    assertThat(matches(table, "--max-cloud", 9)).isEqualTo(1200);
    assertThat(matches(table, "--from", "2020-02-01", "--to", "2020-02-29")).isEqualTo(29 * 24);
  }

  @ParameterizedTest
  @CsvSource({"'179.8,-16.5',1", "'-179.8,-16.5',1", "'0,-16.5',0", "'-179.2,-16.5',0"})
  void footprintAcrossTheAntimeridian(String point, int count) {
    metadata(
        Instant.parse("2020-01-01T00:00:00Z"),
        0,
        "-16 179.4 -16 -179.6 -17 -179.6 -17 179.4 -16 179.4");
    assertThat(matches(folder.resolve("in"), "--point", point)).isEqualTo(count);
  }

  @Test
  void realMetadataReadsInDuckDbAndIsFoundByAGeoJsonPoint() {
    Path table = folder.resolve("all.parquet");
    Cli.run("catalog", "--input", Shared.file("data/metadata"), "--out", table).ok();
    assertThat(
            DuckDb.lines(
                "SELECT tile, level, baseline, cloud_cover FROM '%s' ORDER BY sensing_time LIMIT 2",
                table))
        .containsExactly("32TNM L1C 02.04 0.1491", "07HFE L2A 02.12 51.580326");
    Path point =
        Texts.write(
            folder.resolve("p.geojson"), "{\"type\":\"Point\",\"coordinates\":[20.3,52.7]}");
    assertThat(Cli.run("catalog", "--input", table, "--area", point).ok().out())
        .hasLineCount(1)
        .contains("T34UDD");
  }

  @Test
  void filteredTableFeedsPatchesAndABadProductIsListed() {
    IntStream.of(1, 2)
        .forEach(
            day ->
                Fixtures.write(
                    Fixtures.product(day),
                    folder.resolve("in"),
                    List.of(Bands.B01, Bands.SCL),
                    Fixtures::value));
    Texts.write(folder.resolve("in/bad.zip"), "no zip");
    Path table = folder.resolve("some.parquet");
    Cli.run("catalog", "--input", folder.resolve("in"), "--from", "2024-06-02", "--out", table)
        .fails(3, "failed: bad");
    assertThat(
            Cli.run(
                    "patches",
                    "--input",
                    table,
                    "--bands",
                    "B01",
                    "--out",
                    folder.resolve("archive"))
                .ok()
                .count("Products done"))
        .isEqualTo(1);
  }
}
