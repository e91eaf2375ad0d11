package org.landloom.analysis.phenology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.cli.Cli;
import org.landloom.testing.DuckDb;
import org.landloom.testing.Shared;
import org.landloom.testing.Table;
import org.landloom.testing.Texts;

/**
 * Against TIMESAT's own run, field samples and a camera. The printed figures are those in
 * docs/phenology.md.
 */
class RealSeasonsTest {
  private static final double DAYS_A_SAMPLE = 16;

  @TempDir Path out;

  private Table seasons(Object... arguments) {
    Cli.run("phenology", List.of(arguments), "--out", out, "--overwrite").ok();
    return Table.read(out.resolve("seasons.csv"));
  }

  private static Path timesat(String name) {
    return Shared.file("data/timesat/TSM_" + name);
  }

  private static void assertAsTimesat(Table found, double tolerance) {
    Table expected = Table.read(timesat("TS_decoded.csv"));
    assertThat(expected.header())
        .hasSize(13)
        .allSatisfy(
            column ->
                assertThat(Arrays.copyOf(found.numbers(column), 7))
                    .as(column)
                    .containsExactly(expected.numbers(column), within(tolerance)));
  }

  @Test
  void timesatsCurveGivesItsThirteenParametersAndItsFiles() {
    Table found =
        seasons("--input", timesat("fit.tts"), "--method", "none", "--threshold", 0.5, "--tpa");
    assertAsTimesat(found, 0.001);
    assertThat(found.texts("year")).containsExactly("1", "2", "3", "4", "5", "6", "7", "8");

    // The same bytes, but for the number of seasons.
    byte[] tpa = Texts.bytes(out.resolve("seasons.tpa"));
    byte[] index = Texts.bytes(timesat("TS.ndx"));
    index[16]++;
    assertThat(tpa)
        .hasSize(36 + 8 * 52)
        .startsWith(Arrays.copyOf(Texts.bytes(timesat("TS.tpa")), 32));
    assertThat(out.resolve("seasons.ndx")).hasBinaryContent(index);
    assertAsTimesat(seasons("--input", Texts.write(out.resolve(".copy.tpa"), tpa)), 0.001);
  }

  @Test
  void timesatsSeasonsAreRead() {
    assertAsTimesat(seasons("--input", timesat("TS.tpa")), 1e-4);
  }

  @Test
  void asymmetricGaussianIsNearTimesats() {
    Table found =
        seasons(
            "--input",
            timesat("CA-NS6_y.txt"),
            "--quality",
            timesat("CA-NS6_w.txt"),
            "--method",
            "ag",
            "--threshold",
            0.5);
    Table expected = Table.read(timesat("TS_decoded.csv"));
    double[] days =
        Stream.of("start", "end")
            .mapToDouble(
                column ->
                    DAYS_A_SAMPLE
                        * IntStream.range(0, 7)
                            .mapToDouble(
                                i ->
                                    Math.abs(
                                        found.numbers(column)[i] - expected.numbers(column)[i]))
                            .average()
                            .orElseThrow())
            .toArray();
    System.out.printf(
        Locale.ROOT, "from TIMESAT: starts %.1f days, ends %.1f days%n", days[0], days[1]);
    assertThat(days[0]).isLessThan(2.5);
    assertThat(days[1]).isLessThan(4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sg", "ag", "dl"})
  void doubleCropsHaveTwoSeasons(String method) {
    Path data = Shared.file("data/mato-grosso");
    Cli.run(
            "phenology",
            "--input",
            data,
            "--dates",
            data.resolve("timeline"),
            "--index",
            "evi",
            "--seasons",
            "auto",
            "--method",
            method,
            "--out",
            out)
        .ok();
    List<String> shares =
        DuckDb.lines(
            """
            WITH samples AS (SELECT row_number() OVER () AS id, * FROM '%s'), seasons AS (FROM '%s/*.parquet'),
            placed AS (SELECT id, arg_min((x, y), (p.longitude - s.longitude) ^ 2 + (p.latitude - s.latitude) ^ 2) AS pixel
              FROM samples s, (SELECT DISTINCT x, y, longitude, latitude FROM seasons) p GROUP BY id),
            counted AS (SELECT label, (SELECT count(*) FROM seasons WHERE (x, y) = pixel
              AND make_date(year, 1, 1) + mid::INT - 1 BETWEEN "from" AND "to") AS found FROM samples JOIN placed USING (id))
            SELECT if(label LIKE 'Soybean%%', 'double', label) AS kind, count(*), round(100 * avg((found = 2)::INT)) FROM counted GROUP BY kind ORDER BY kind
            """,
            data.resolve("samples.csv"), out.resolve("seasons.parquet"));
    System.out.println(method + ", samples and percentage with two seasons: " + shares);
    assertThat(shares.get(2)).startsWith("double 397 ");
    assertThat(Double.parseDouble(shares.get(2).split(" ")[2])).isGreaterThan(50);
    assertThat(Double.parseDouble(shares.get(0).split(" ")[2])).as("single crop").isLessThan(50);
  }

  @ParameterizedTest
  @CsvSource({"sg,EVI", "ag,EVI", "dl,EVI", "sg,NDVI", "ag,NDVI", "dl,NDVI"})
  void bartlettAgainstItsCamera(String method, String index) {
    Table found =
        seasons(
            "--input",
            Shared.file("data/phenocam/Bartlett_" + index + "_MOD13Q1_2008-04-18_2019-01-14.csv"),
            "--scale",
            0.0001,
            "--threshold",
            0.5,
            "--set",
            "phenology.shift-days=8",
            "--method",
            method);
    Table camera =
        Table.read(Shared.file("data/phenocam/bartlettir_DB_1000_3day_transition_dates.csv"))
            .where("gcc_value", "gcc_90");
    for (String side : List.of("start", "end")) {
      double[] errors =
          camera
              .where("direction", side.equals("start") ? "rising" : "falling")
              .texts("transition_50")
              .stream()
              .map(LocalDate::parse)
              .flatMapToDouble(
                  date ->
                      DoubleStream.of(found.where("year", date.getYear()).numbers(side))
                          .map(day -> day - date.getDayOfYear()))
              .toArray();
      double mae = DoubleStream.of(errors).map(Math::abs).average().orElseThrow();
      System.out.printf(
          Locale.ROOT,
          "Bartlett %s %s %s: %d years, MAE %.1f, bias %.1f%n",
          index,
          method,
          side,
          errors.length,
          mae,
          DoubleStream.of(errors).average().orElseThrow());
      assertThat(errors).hasSizeGreaterThanOrEqualTo(7);
      if (index.equals("EVI") && side.equals("start")) {
        assertThat(mae).as("within one composite").isLessThan(DAYS_A_SAMPLE);
      }
    }
  }

  @Test
  void fluxSitesInBothHemispheres() {
    Table found =
        seasons(
            "--input",
            Shared.file("data/modis-sites/mod13a1.csv"),
            "--scale",
            0.0001,
            "--index",
            "evi",
            "--method",
            "dl");
    assertThat(found.texts("series").stream().distinct()).hasSize(10);
    assertThat(DoubleStream.of(found.where("series", "IT-Col").numbers("start")))
        .as("a beech wood from April to June")
        .hasSizeGreaterThan(16)
        .allMatch(day -> day > 90 && day < 182);
    assertThat(
            DoubleStream.of(found.where("series", "ZA-Kru").numbers("start"))
                .filter(day -> day < 0))
        .as("a southern savanna")
        .hasSizeGreaterThan(8);
  }
}
