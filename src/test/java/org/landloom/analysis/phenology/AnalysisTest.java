package org.landloom.analysis.phenology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.analysis.phenology.fit.Meadow;
import org.landloom.cli.Cli;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.testing.DuckDb;
import org.landloom.testing.Gdal;
import org.landloom.testing.Meadows;
import org.landloom.testing.Outcome;
import org.landloom.testing.Program;
import org.landloom.testing.Rasters;
import org.landloom.testing.Shared;
import org.landloom.testing.Table;
import org.landloom.testing.Texts;

class AnalysisTest {
  /** Degrees, over the eastern United States. */
  private static final Frame FRAME = new Frame(new Grid(-90, 46, 2, 2, 10, 6), Crs.WGS84);

  @TempDir static Path folder;
  @TempDir Path out;
  private static Path run;
  private static Path later;

  @BeforeAll
  static void fit() {
    Path in = Meadows.files(folder.resolve("in"), FRAME);
    run = folder.resolve("run");
    later = folder.resolve("later");
    Cli.run(Meadows.command(in, run)).ok();
    Cli.run(Meadows.command(in, later), "--set", "phenology.shift-days=5").ok();
  }

  @Test
  void summaryOfEachPixelAndZone() {
    Path zones =
        Texts.write(
            folder.resolve("zones.geojson"),
            """
            {"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"name": "<west>"},
             "geometry": {"type": "Polygon", "coordinates": [[[-90, 40], [-86, 40], [-86, 46], [-90, 46], [-90, 40]]]}},
             {"type": "Feature", "properties": {"name": "yonder"},
             "geometry": {"type": "Polygon", "coordinates": [[[9, 4], [8, 4], [8, 5], [9, 4]]]}}]}
            """);
    Outcome outcome =
        Cli.run(
                "phenology",
                "summarize",
                run,
                "--zones",
                zones,
                "--zones-field",
                "name",
                "--out",
                out)
            .ok();

    assertThat(outcome.count("Pixels with a season")).isEqualTo(50);
    // Column 3 starts on the days 113, 115 and 117.
    assertThat(
            IntStream.range(0, 4)
                .mapToDouble(band -> Rasters.read(out.resolve("start.tif"), band)[13])
                .toArray())
        .containsExactly(new double[] {115, 2, 2, 3}, within(0.05));
    Table west =
        Table.read(out.resolve("means.csv"))
            .where("zone", "<west>")
            .where("parameter", "start")
            .where("statistic", "mean");
    assertThat(west.texts("year")).containsExactly("", "2019", "2020", "2021");
    assertThat(west.numbers("pixels")).containsOnly(4);
    assertThat(west.numbers("value"))
        .containsExactly(new double[] {112.5, 110.5, 112.5, 114.5}, within(0.05));
    assertThat(Table.read(out.resolve("means.csv")).where("zone", "yonder").numbers("pixels"))
        .containsOnly(0);
    Table bins = Table.read(out.resolve("histograms.csv")).where("parameter", "start");
    assertThat(DoubleStream.of(bins.numbers("pixels")).filter(count -> count > 0))
        .hasSize(10)
        .containsOnly(5.0);
    assertThat(Texts.read(out.resolve("summary.html")))
        .contains("&lt;west&gt;", "start_trend.png")
        .doesNotContain("<west>");
    Gdal.validCog(out.resolve("start.tif"));
  }

  @Test
  void seasonsThatPeakAroundNewYearAreAveragedAsOne(@TempDir Path own) {
    // Peaks on 25 December 2019 and 6 January 2021: starts on days 284 of 2019 and -69 of 2021.
    Path stack =
        Meadows.stack(
            own.resolve("v.tif"),
            Rasters.utm(1, 1),
            (date, column, row) -> {
              LocalDate day = Meadows.DATES.get(date);
              return new Meadow(
                      day.isBefore(LocalDate.of(2020, 7, 1)) ? 284 : 297, 150, 10, 0.2, 0.5)
                  .at(day);
            });
    Cli.run(Meadows.command(stack, own.resolve("run"))).ok();
    Cli.run("phenology", "summarize", own.resolve("run"), "--parameters", "start", "--out", out)
        .ok();
    assertThat(Rasters.read(out.resolve("start.tif"))[0])
        .isCloseTo((284 - 365 - 69) / 2.0, within(0.2));
    assertThat(Table.read(out.resolve("means.csv")).where("statistic", "mean").texts("year"))
        .containsExactly("", "2020", "2021");
  }

  @Test
  void differenceIsTheSecondLessTheFirst() {
    assertThat(
            Cli.run(
                    "phenology",
                    "compare",
                    run,
                    later,
                    "--parameters",
                    "start,length",
                    "--out",
                    out)
                .ok()
                .out())
        .containsPattern("Mean difference in start +5.0");
    assertThat(Arrays.copyOfRange(Rasters.read(out.resolve("start.tif")), 10, 60))
        .containsOnly(new double[] {5}, within(0.01));
    assertThat(out.resolve("start_mean.png")).exists();
  }

  @Test
  void validationByHand() {
    Path seen =
        Texts.write(
            folder.resolve("seen.csv"),
            """
            lon,lat,year,day,species
            -89,43,2019,106,lilac
            -88.5,42.5,2019,130,lilac
            -85,43,2019,114,lilac
            -81,43,2020,110,lilac
            -79,43,2020,280,lilac
            -89,45,2020,100,lilac
            -9999,43,2020,100,lilac
            13,52,2020,100,lilac
            -89,43,2019,100,oak
            """);
    Cli.run("phenology", "validate", run, later, "--observations", seen, "--out", out).ok();
    // Starts 110, 112 and 116 against 106, 114 and 110; the covariance is 4, and the variances 28/3
    // and 16.
    Table lilac = Table.read(out.resolve("validation.csv")).where("species", "lilac");
    assertThat(
            Stream.of("count", "mae", "bias", "rmse")
                .mapToDouble(column -> lilac.numbers(column)[0])
                .toArray())
        .containsExactly(new double[] {3, 4, 8 / 3.0, Math.sqrt(56 / 3.0)}, within(0.05));
    assertThat(lilac.numbers("r2")[0]).isCloseTo(3 / 28.0, within(0.002));
    assertThat(lilac.where("run", "later").numbers("bias")[0]).isCloseTo(5 + 8 / 3.0, within(0.05));
    assertThat(out.resolve("scatter_2_lilac.png")).exists();
  }

  @Test
  void estimateDoesNotDependOnTheObservedDay(@TempDir Path own) {
    Path seen =
        Texts.write(own.resolve("seen.csv"), "lon,lat,year,day\n-89,43,2020,5\n-89,41,2020,250\n");
    Cli.run(
            "phenology",
            "validate",
            run,
            "--observations",
            seen,
            "--parameter",
            "end",
            "--out",
            out)
        .ok();
    assertThat(Table.read(out.resolve("pairs.csv")).numbers("estimated"))
        .containsExactly(new double[] {262, 262}, within(0.1));
  }

  @ParameterizedTest
  @CsvSource({
    "status_intensity_observation_data.csv,Asclepias syriaca,Leaves (forbs),2022,-70.5,45",
    "individual_phenometrics_data.csv,valley oak,Open flowers,2012,-121,37",
    "rnpn_npn_data_y_2011_Syringa_leaves.csv,36,483,2011,-80,38"
  })
  void usaNpnExportsGiveWhatDuckDbFinds(
      String name,
      String species,
      String phenophase,
      int year,
      double longitude,
      double latitude,
      @TempDir Path own) {
    Path file = Shared.file("data/usa-npn/" + name);
    Frame frame = new Frame(new Grid(longitude - 10, latitude + 10, 1, 1, 20, 20), Crs.WGS84);
    List<LocalDate> dates = Meadow.dates(year, 1, 16);
    Path stack =
        Rasters.stack(
            own.resolve("v.tif"),
            frame,
            dates.stream().map(LocalDate::toString).toList(),
            (date, column, row) -> new Meadow(120, 150, 10, 0.2, 0.5).at(dates.get(date)));
    Cli.run(Meadows.command(stack, own.resolve("run"))).ok();
    Cli.run(
            "phenology",
            "validate",
            own.resolve("run"),
            "--observations",
            file,
            "--species",
            species,
            "--phenophases",
            phenophase,
            "--out",
            out)
        .ok();

    List<String> expected =
        DuckDb.lines(
            """
            SELECT min(seen) FROM (SELECT *, %s) WHERE yes AND seen BETWEEN 0 AND 270
              AND '%s' IN (common_name, genus || ' ' || species, species_id::TEXT) AND '%s' IN (phenophase_description, phenophase_id::TEXT)
              AND abs(longitude - %s) < 10 AND abs(latitude - %s) < 10
            GROUP BY floor(longitude - %4$s), floor(latitude - %5$s)
            """,
            (name.startsWith("status")
                    ? "day_of_year AS seen, phenophase_status = 1 AND year(observation_date)"
                    : "first_yes_doy AS seen, first_yes_year")
                + " = "
                + year
                + " AS yes FROM '"
                + file
                + "'",
            species,
            phenophase,
            "(" + longitude + ")",
            latitude);
    assertThat(Table.read(out.resolve("pairs.csv")).texts("observed"))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  @Test
  void plotOfAPixel() {
    List<String> plot =
        Program.words(
            "phenology",
            "plot",
            "--input",
            folder.resolve("in"),
            "--threshold",
            0.5,
            "--out",
            out.resolve("p.png"));
    Cli.run(plot, "--at", "43,-85").fails(2, "outside the images");
    assertThat(Cli.run(plot, "--at", "-85,43").ok().out()).containsPattern("dl +2021 +116.0");
  }

  @Test
  void mistakesAreNamed(@TempDir Path own) {
    Path seen =
        Texts.write(
            own.resolve("seen.csv"), "longitude,latitude,date,species\n13,52,2020-04-01,oak\n");
    Cli.run(
            Meadows.command(
                Meadows.stack(own.resolve("v.tif"), Rasters.utm(1, 1), (date, column, row) -> 0.3),
                own.resolve("other")))
        .ok();
    Cli.run("phenology", "summarize", folder.resolve("in"), "--out", out)
        .fails(2, "is not a finished run");
    Cli.run("phenology", "summarize", run, "--season", 2, "--out", out).fails(2, "has no season 2");
    Cli.run("phenology", "summarize", run, "--parameters", "sos", "--out", out)
        .fails(2, "some of start, end");
    Cli.run("phenology", "compare", run, own.resolve("other"), "--out", out)
        .fails(2, "different grids");
    Cli.run("phenology", "validate", run, "--observations", seen, "--out", out)
        .fails(2, "of its area and years");
    Cli.run("phenology", "validate", run, "--observations", seen, "--species", "ash", "--out", out)
        .fails(2, "has no 'ash'. It has: oak");
    assertThat(
            Cli.run("phenology", "summarize", own.resolve("other"), "--out", out)
                .ok()
                .count("Pixels with a season"))
        .isZero();
  }
}
