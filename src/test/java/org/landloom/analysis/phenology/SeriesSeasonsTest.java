package org.landloom.analysis.phenology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.page.Chart;
import org.landloom.testing.Meadows;
import org.landloom.testing.Outcome;
import org.landloom.testing.Table;
import org.landloom.testing.Texts;

class SeriesSeasonsTest {
  @TempDir Path folder;

  private static String rows(String template, DateTimeFormatter format) {
    return Meadows.DATES.stream()
        .map(
            date ->
                String.format(
                    Locale.ROOT,
                    template,
                    format.format(date),
                    Meadows.value(date, 0, 1),
                    Meadows.value(date, 5, 1)))
        .collect(Collectors.joining("\n", "", "\n"));
  }

  private static String rows(String template) {
    return rows(template, DateTimeFormatter.ISO_DATE);
  }

  private Outcome run(String name, String text, Object... more) {
    return Cli.run(
        Meadows.command(Texts.write(folder.resolve(name), text), folder.resolve("out")),
        "--overwrite",
        List.of(more));
  }

  private Table seasons() {
    return Table.read(folder.resolve("out/seasons.csv"));
  }

  @Test
  void sitesInRowsWithAFlatAndAnEmptyOne() {
    run("in.csv", "Site,Date,NDVI\n" + rows("a,%s,%f\nflat,%1$s,0.3\n=b,%1$s,%3$f\nsea,%1$s,NA"))
        .ok();
    assertThat(String.join(",", seasons().header()))
        .isEqualTo(
            "series,season,year,start,end,length,base,mid,peak,amplitude,left_rate,right_rate,large_integral,small_integral,start_value,end_value,rmse");
    assertThat(seasons().texts("series")).containsExactly("a", "a", "a", "'=b", "'=b", "'=b");
    assertThat(seasons().numbers("start"))
        .containsExactly(new double[] {110, 112, 114, 115, 117, 119}, within(0.1));
    assertThat(Table.read(folder.resolve("out/status.csv")).where("year", 2020).texts("reason"))
        .containsExactly("ok", "flat", "ok", "no_data");
  }

  @Test
  void sitesInColumnsFromASpreadsheet() {
    run(
            "in.csv",
            "My plots\n\ndate;North;South\n"
                + rows("%s;%f;%f", DateTimeFormatter.ofPattern("dd/MM/yyyy")).replace('.', ','),
            "--columns",
            "north,south")
        .ok();
    assertThat(seasons().where("series", "South").numbers("start"))
        .containsExactly(new double[] {115, 117, 119}, within(0.1));
  }

  @Test
  void datedSeasonsAreDailyInTimesatsFile() {
    run("in.csv", "date,greenness\n" + rows("%s,%f"), "--tpa").ok();
    run("copy.tpa", "").fails(2, "copy.tpa is cut off");
    Cli.run(
            "phenology",
            "--input",
            folder.resolve("out/seasons.tpa"),
            "--out",
            folder.resolve("again"))
        .ok();
    assertThat(Table.read(folder.resolve("again/seasons.csv")).numbers("start"))
        .containsExactly(new double[] {110, 365 + 112, 731 + 114}, within(0.1));
  }

  @Test
  void asciiSeriesKeepTheirSampleTime() {
    String tent = "0.1 0.1 0.1 0.3 0.5 0.7 0.5 0.3 0.1 0.1 0.1 0.1\n";
    Path file = Texts.write(folder.resolve("y.txt"), "2 12 1\n" + tent + tent);
    Cli.run(
            "phenology",
            "--input",
            file,
            "--method",
            "none",
            "--threshold",
            0.5,
            "--out",
            folder.resolve("out"))
        .ok();
    assertThat(seasons().numbers("start")).containsExactly(4.5, 16.5);
    assertThat(seasons().numbers("large_integral")).containsExactly(2.3, 2.3);
  }

  @Test
  void indexFromColumnsOfBands() {
    run(
            "in.csv",
            Meadows.DATES.stream()
                .map(
                    date ->
                        date
                            + ","
                            + (1 - Meadows.value(date, 0, 1))
                            + ","
                            + (1 + Meadows.value(date, 0, 1)))
                .collect(Collectors.joining("\n", "date,red,nir\n", "")))
        .ok();
    assertThat(seasons().numbers("start"))
        .containsExactly(new double[] {110, 112, 114}, within(0.1));
  }

  @Test
  void flagsOfAnotherKindAndOptionsForRastersAreWarnedOf() {
    assertThat(
            run(
                    "a.csv",
                    "date,ndvi,scl\n" + rows("%s,%f,4"),
                    "--quality",
                    "scl",
                    "--period",
                    "month")
                .ok()
                .err())
        .contains("100% of the samples weigh 0", "scenes.period is for rasters");
  }

  @Test
  void appeearsColumnsAreTakenUnasked() {
    String header =
        "ID,Date,#EVI,#NDVI,#pixel_reliability,#composite_day_of_the_year\n"
            .replace("#", "MOD13Q1_061__250m_16_days_");

    assertThat(run("a.csv", header + rows("a,%s,0,%f,0,NA")).ok().err())
        .containsPattern(
            "fitting \\w+_ndvi by id, weighted by \\w+_reliability, on the days in \\w+_year");
    assertThat(seasons().numbers("start"))
        .containsExactly(new double[] {110, 112, 114}, within(0.1));
  }

  @Test
  void mistakesAreNamed() {
    run("a.csv", "id,date,ndvi\n" + rows("%s,%1$s,%f")).fails(2, "another id in every row");
    run("a.csv", "when,ndvi\n2020-01-01,1\n").fails(2, "a.csv needs a header with a column date");
    run("a.csv", "date,x,y\n" + rows("%s,%f,%f")).fails(2, "--columns", "date, x, y");
    run("a.csv", "date,ndvi\n").fails(2, "a.csv has no rows");
    run("a.csv", "date,ndvi\n01/02/2020,0.3\n").fails(2, "a.csv, line 2", "could mean two");
    run("a.csv", "date,ndvi\n2020-01-01,high\n").fails(2, "a.csv, line 2", "'high'");
    run("a.csv", "date,ndvi\n" + rows("%s,4000")).fails(2, "a.csv looks unscaled", "--scale");
    run("a.csv", "date,ndvi,field\n" + rows("%s,%f,a\n%1$s,%3$f,b"))
        .fails(2, "several rows for most dates", "--series-column");
    run("a.csv", "date,ndvi\n" + rows("%s,%f"), "--quality", "qa").fails(2, "has no column qa");
    run("y.txt", "2 12 1\n0.1 0.2\n").fails(2, "y.txt has 2 values", "promises 24");
    run("y.tpa", "this is not a file of TIMESAT at all").fails(2, "y.tpa is damaged");
    assertThat(folder.resolve("out/seasons.csv")).doesNotExist();
  }

  @Test
  void plotDrawsThreeCurves() throws IOException {
    Path file =
        Texts.write(folder.resolve("in.csv"), "site,date,ndvi\n" + rows("a,%s,%f\nb,%1$s,%3$f"));
    Path png = folder.resolve("b.png");
    Cli.run("phenology", "plot", "--input", file, "--out", png).fails(2, "--series: a, b");
    Cli.run("phenology", "--seasons", 2, "plot", "--input", file, "--out", png)
        .fails(2, "behind 'plot'");
    assertThat(
            Cli.run(
                    "phenology",
                    "plot",
                    "--input",
                    file,
                    "--series",
                    "b",
                    "--threshold",
                    0.5,
                    "--out",
                    png)
                .ok()
                .out())
        .containsPattern("dl +2020 +117.0 +267.0");
    BufferedImage image = ImageIO.read(png.toFile());
    assertThat(
            IntStream.of(image.getRGB(0, 70, 1400, 250, null, 0, 1400))
                .map(colour -> colour & 0xFFFFFF)
                .distinct())
        .containsAll(Chart.COLOURS);
  }
}
