package org.landloom.analysis.phenology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.analysis.phenology.fit.Meadow;
import org.landloom.cli.Cli;
import org.landloom.grid.Frame;
import org.landloom.testing.DuckDb;
import org.landloom.testing.Gdal;
import org.landloom.testing.Meadows;
import org.landloom.testing.Outcome;
import org.landloom.testing.Program;
import org.landloom.testing.Rasters;
import org.landloom.testing.Shared;
import org.landloom.testing.Texts;

class ImageSeasonsTest {
  private static final Frame SMALL = Rasters.utm(4, 2);
  private static final int REASON = 15;

  @TempDir Path folder;

  private Outcome run(Path input, Object... more) {
    return Cli.run(Meadows.command(input, folder.resolve("out")), List.of(more));
  }

  private double[] starts(int year) {
    return Rasters.read(folder.resolve("out/seasons_" + year + ".tif"));
  }

  private void assertKnownStarts(double late) {
    assertThat(Arrays.copyOfRange(starts(2020), 4, 8))
        .containsExactly(
            new double[] {112 + late, 113 + late, 114 + late, 115 + late}, within(0.1));
  }

  @Test
  void everyPixelOfEveryTileHasItsOwnSeason() {
    Outcome outcome = run(Meadows.files(folder.resolve("in"), Rasters.utm(530, 9))).ok();

    assertThat(outcome.count("Tiles")).isGreaterThan(15);
    assertThat(outcome.count("Seasons")).isEqualTo(3 * 530 * 8);
    assertThat(outcome.count("no_data")).isEqualTo(3 * 530);
    for (int year = 2019; year <= 2021; year++) {
      int own = year;
      assertThat(Arrays.copyOfRange(starts(year), 530, 530 * 9))
          .containsExactly(
              IntStream.range(0, 530 * 8).mapToDouble(i -> Meadows.start(i % 530, own)).toArray(),
              within(0.1));
    }
    assertThat(starts(2019)[0]).isNaN();
    assertThat(Rasters.read(folder.resolve("out/seasons_2019.tif"), REASON))
        .startsWith(1, 1)
        .endsWith(0, 0);
    assertThat(folder.resolve("out/.landloom").toFile().list()).containsExactly("phenology.json");
    assertThat(
            DuckDb.lines(
                "SELECT count(*), min(y), max(x), max(abs(start - 110 - x %% 10 - 2 * (year -"
                    + " 2019))) < 0.1 FROM '%s/*.parquet'",
                folder.resolve("out/seasons.parquet")))
        .containsExactly("12720 1 529 true");
    assertThat(
            Cli.run(
                    "sql",
                    "--format",
                    "csv",
                    "SELECT round(avg(end - start)) FROM parquet.`"
                        + folder.resolve("out/seasons.parquet")
                        + "`")
                .ok()
                .out())
        .contains("150");
  }

  @Test
  void gdalReadsTheBandsAndAgreesOnThePlaces() {
    run(Meadows.files(folder.resolve("in"), SMALL)).ok();
    Path raster = folder.resolve("out/seasons_2021.tif");
    assertThat(Gdal.validCog(raster).get("bands").findValuesAsText("description"))
        .hasSize(16)
        .startsWith("start", "end")
        .endsWith("rmse", "good_samples", "reason");
    String[] row =
        DuckDb.lines(
                "SELECT longitude, latitude, peak FROM '%s/*.parquet' WHERE x = 3 AND year = 2021",
                folder.resolve("out/seasons.parquet"))
            .get(0)
            .split(" ");
    String read =
        Program.run(Shared.gdal("gdallocationinfo"), "-wgs84", "-b", 6, raster, row[0], row[1])
            .ok()
            .out();
    assertThat(read).contains("(3P,1L)");
    assertThat(Double.parseDouble(StringUtils.substringAfter(read, "Value:")))
        .isCloseTo(Double.parseDouble(row[2]), within(1e-6))
        .isCloseTo(0.7, within(0.002));
  }

  @Test
  void stackWithDatesAndScale() {
    Path stack =
        Rasters.stack(
            folder.resolve("stack.tif"),
            SMALL,
            Collections.nCopies(Meadows.DATES.size(), ""),
            (date, column, row) -> 1e4 * Meadows.value(Meadows.DATES.get(date), column, row));
    String dates = StringUtils.join(Meadows.DATES, ",");
    run(stack, "--dates", dates).fails(2, "stack.tif looks unscaled");
    run(stack, "--dates", dates, "--scale", 0.0001).ok();
    assertKnownStarts(0);
    run(stack, "--dates", dates, "--set", "phenology.valid-max=10000", "--overwrite").ok();
    assertKnownStarts(0);
  }

  @Test
  void reflectancesDirectlyAndThroughIndex() {
    Path in = folder.resolve("in");
    Meadows.DATES.forEach(
        date ->
            Rasters.stack(
                in.resolve(date + ".tif"),
                SMALL,
                List.of("red", "nir"),
                (band, column, row) ->
                    0.2 * (1 + (2 * band - 1) * Meadows.value(date, column, row))));
    run(in).ok();
    assertKnownStarts(0);
    Cli.run("index", "--input", in, "--out", folder.resolve("ndvi")).ok();
    run(folder.resolve("ndvi"), "--overwrite").ok();
    assertKnownStarts(0);
    run(in, "--index", "evi", "--overwrite").fails(2, "has no blue band");
  }

  @Test
  void mod13sReliabilityWeighsUnasked() {
    IntPredicate snowy = date -> date % 23 == 7 || date % 23 == 8;
    Path stack =
        Rasters.stack(
            folder.resolve("mod13.tif"),
            SMALL,
            Meadows.DATES.stream()
                .flatMap(date -> Stream.of(date + "_NDVI", date + "_SummaryQA"))
                .toList(),
            (band, column, row) ->
                snowy.test(band / 2)
                    ? (band % 2 == 0 ? 0.1 : 2)
                    : (band % 2 == 0
                        ? Meadows.value(Meadows.DATES.get(band / 2), column, row)
                        : 0));

    run(stack, "--set", "phenology.weights=1,1,0,0").ok();

    assertKnownStarts(0);
  }

  @Test
  void flagsWeighAndDaysMove() {
    IntPredicate cloudy = date -> date % 23 == 7 || date % 23 == 8;
    Path values =
        Meadows.stack(
            folder.resolve("v.tif"),
            SMALL,
            (date, column, row) ->
                cloudy.test(date) ? 0.1 : Meadows.value(Meadows.DATES.get(date), column, row));
    Path flags =
        Meadows.stack(
            folder.resolve("q.tif"), SMALL, (date, column, row) -> cloudy.test(date) ? 3 : 0);
    Path days =
        Meadows.stack(
            folder.resolve("d.tif"),
            SMALL,
            (date, column, row) -> Meadows.DATES.get(date).plusDays(15).getDayOfYear());
    run(values).ok();
    assertThat(starts(2020)[4]).isGreaterThan(125);
    run(
            values,
            "--quality",
            flags,
            "--days",
            days,
            "--set",
            "phenology.weights=1,1,1,0",
            "--overwrite")
        .ok();
    assertKnownStarts(15);
    assertThat(Rasters.read(folder.resolve("out/seasons_2020.tif"), 14)[4]).isBetween(19.0, 23.0);
    run(
            values,
            "--quality",
            Rasters.stack(
                folder.resolve("2019-01-01.tif"), SMALL, List.of(), (band, column, row) -> 0),
            "--overwrite")
        .fails(2, "--quality has no image of 2019-01-17");
  }

  @Test
  void secondSeasonsGetARasterOfTheirOwn() {
    run(
            Meadows.stack(
                folder.resolve("v.tif"),
                SMALL,
                (date, column, row) ->
                    new Meadow(80, 80, 8, 0.1, 0.6).at(Meadows.DATES.get(date))
                        + new Meadow(230, 70, 8, 0, column == 0 ? 0.5 : 0)
                            .at(Meadows.DATES.get(date))),
            "--seasons",
            "auto")
        .ok();
    Path second = folder.resolve("out/seasons_2020_2.tif");
    assertThat(Rasters.read(second)[0]).isCloseTo(230, within(1.0));
    assertThat(Rasters.read(second, REASON)).startsWith(0, 5);
  }

  @Test
  void earlierResultIsReplacedOnlyOnRequest() {
    Path in = Meadows.files(folder.resolve("in"), Rasters.utm(40, 20));
    run(in).ok();
    byte[] whole = Texts.bytes(folder.resolve("out/seasons_2020.tif"));
    run(in).fails(2, "is not empty");
    run(in, "--tpa").fails(2, "--tpa is for series");
    run(in, "--overwrite").ok();
    assertThat(folder.resolve("out/seasons_2020.tif")).hasBinaryContent(whole);
  }
}
