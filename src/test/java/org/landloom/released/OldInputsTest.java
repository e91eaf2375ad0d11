package org.landloom.released;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.testing.Outcome;
import org.landloom.testing.Table;
import org.landloom.testing.Texts;

/** A prepared layer, a phenology run and a product list stay good as inputs. */
class OldInputsTest {
  /** The wave passes 30% of its height acos(0.4) x 365 / 2 pi days after its trough on day 15. */
  private static final double START = 82.3;

  private Release old;

  @BeforeEach
  void copy(@TempDir Path folder) {
    old = Release.copyTo(folder);
  }

  @Test
  void preparedLayerLabels() {
    old.run("label --footprints @inputs/footprints.csv --corine @prepared --out @new.jsonl").ok();
    assertThat(Texts.jsonLines(Texts.read(old.file("new.jsonl"))))
        .map(row -> row.get("id").asText() + " " + Texts.numbers(row.get("corine_shares")))
        .containsExactly("field {211=1.0}", "edge {211=0.4, 311=0.6}", "outside {}");
  }

  @Test
  void rasterRunIsSummarised() {
    old.run("phenology summarize @seasons --parameters start --out @new").ok();
    Table year = Table.read(old.file("new/means.csv")).where("year", 2021);
    assertThat(year.texts("pixels")).containsExactly("4");
    // Half of the pixels start ten days later.
    assertThat(year.numbers("value")).containsExactly(new double[] {START + 5}, within(0.5));
  }

  @Test
  void rasterRunIsValidated() {
    old.run("phenology validate @seasons --observations @inputs/observations.csv --out @new").ok();
    Table scores = Table.read(old.file("new/validation.csv"));
    assertThat(scores.texts("count")).containsExactly("2");
    assertThat(scores.numbers("bias")).containsExactly(new double[] {START - 80}, within(0.5));
  }

  @Test
  void seriesRunIsKnownAsOne() {
    old.run("phenology summarize @series --out @new").fails(2, "is a run on series");
  }

  @Test
  void seasonsOfASeriesRunAreConverted() {
    old.run("phenology --input @series/seasons.tpa --out @new").ok();
    assertThat(Table.read(old.file("new/seasons.csv")).numbers("peak"))
        .containsExactly(new double[] {0.8, 0.8}, within(0.01));
  }

  @Test
  void productListIsListed() {
    assertThat(old.run("describe --each --list @products.json").ok().out())
        .contains(Release.FIRST + ".zip", Release.SECOND + ".zip", "_20240621T", "21.0 %");
    Outcome counts = old.run("describe --list @products.json").ok();
    assertThat(counts.count("done")).isEqualTo(2);
    assertThat(counts.count("found")).isEqualTo(1);
  }

  @Test
  void productListStandsForItsDownloads() {
    Path list = old.file("products.json");
    Texts.write(list, Texts.read(list).replace("/data/landloom", old.folder().toString()));
    old.run("index --input @products.json --out @new").ok();
    assertThat(old.checksums("new")).containsKeys("ndvi_2024-06-01.tif", "ndvi_2024-06-11.tif");
  }
}
