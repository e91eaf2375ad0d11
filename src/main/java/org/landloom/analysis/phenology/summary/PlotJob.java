package org.landloom.analysis.phenology.summary;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.landloom.analysis.phenology.fit.Clock;
import org.landloom.analysis.phenology.fit.FitSettings;
import org.landloom.analysis.phenology.fit.Method;
import org.landloom.analysis.phenology.fit.Parameter;
import org.landloom.analysis.phenology.fit.Season;
import org.landloom.analysis.phenology.fit.SeasonFinder;
import org.landloom.analysis.phenology.fit.Series;
import org.landloom.analysis.phenology.image.Stack;
import org.landloom.analysis.phenology.image.TileSeries;
import org.landloom.analysis.phenology.series.SeriesFiles;
import org.landloom.grid.Window;
import org.landloom.page.Chart;
import org.landloom.page.MapPicture;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Text;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Coordinate;

/** Draws one place's samples, the three fitted curves, and where their seasons start and end. */
public final class PlotJob {

  private static final int YEARS_A_ROW = 4;
  private static final int POINTS_A_ROW = 1200;

  /** The seasons that one method found. */
  public record Found(Method method, List<Season> seasons) {}

  private record Place(Series series, String quantity) {}

  private PlotJob() {}

  /** Runs the job. */
  public static List<Found> run(
      Supplier<SparkSession> spark, Storage storage, PlotSettings settings, Journal journal) {
    OutputPlace out = settings.run().out().on(storage);
    if (!out.path().getName().matches("(?i).*\\.png")) {
      throw new BadInputException(
          "--out (plot.out) must be the name of a .png file, not '" + out.path().getName() + "'");
    }
    out.checkFile();
    List<Path> files = SeriesFiles.among(storage, settings.run());
    Place place =
        files.isEmpty()
            ? pixel(spark, storage, settings, journal)
            : named(SeriesFiles.read(storage, files, settings.run(), journal), settings);
    List<Chart> rows = rows(place, settings.run().phenology().fit());
    Series series = place.series;
    List<Found> all = new ArrayList<>();
    for (FitSettings fit : settings.fits()) {
      SeasonFinder finder = new SeasonFinder(fit);
      List<Season> seasons = finder.find(series);
      int colour = Chart.COLOURS.get(all.size());
      all.add(new Found(fit.method(), seasons));
      for (int row = 0; row < rows.size(); row++) {
        draw(rows.get(row), row, series, finder, seasons, colour);
      }
    }
    for (int i = all.size() - 1; i >= 0; i--) {
      rows.get(0).key(all.get(i).method().title(), Chart.COLOURS.get(i));
    }
    rows.get(0).key("samples; small ones weigh less", Chart.GREY);
    storage.write(out.path(), Chart.png(rows));
    MapPicture.warnOfMissingFonts(journal);
    return all;
  }

  private static Place pixel(
      Supplier<SparkSession> spark, Storage storage, PlotSettings settings, Journal journal) {
    Coordinate at = settings.at();
    if (at == null) {
      throw new BadInputException("--at is missing. Give it, or set plot.at in the config.");
    }
    String name = Text.number(at.x) + ", " + Text.number(at.y);
    Stack stack = Stack.open(spark, storage, settings.run(), journal);
    Window pixel =
        stack
            .values()
            .frame()
            .pixelAt(at.x, at.y)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "--at " + name + " lies outside the images. Give the longitude first."));
    return new Place(new TileSeries(storage, stack, pixel).at(0).named(name), stack.quantity());
  }

  private static Place named(SeriesFiles files, PlotSettings settings) {
    String name = settings.series();
    List<Series> fitting =
        files.series().stream()
            .filter(series -> name == null || series.name().equals(name))
            .toList();
    if (fitting.size() != 1) {
      throw new BadInputException(
          "Choose one series with --series: "
              + StringUtils.abbreviate(
                  files.series().stream().map(Series::name).collect(Collectors.joining(", ")),
                  400));
    }
    return new Place(fitting.get(0), files.quantity());
  }

  private static List<Chart> rows(Place place, FitSettings settings) {
    Series series = place.series;
    Chart.Axis values =
        Chart.Axis.around(
            place.quantity,
            IntStream.range(0, series.size())
                .mapToDouble(series::value)
                .filter(value -> value >= settings.validMin() && value <= settings.validMax())
                .flatMap(value -> DoubleStream.of(value, 1.04 * value)),
            false);
    List<Chart> rows = new ArrayList<>();
    for (int row = 0; row * YEARS_A_ROW < years(series); row++) {
      int first = firstYear(series) + row * YEARS_A_ROW;
      Chart chart =
          new Chart(
              row == 0 ? series.name() + ": rings mark each season's start and end" : "",
              new Chart.Axis("year", first, first + Math.min(YEARS_A_ROW, years(series)), true),
              values,
              1400,
              380);
      for (int i = 0; i < series.size(); i++) {
        chart.dot(
            inYears(series.clock(), series.time(i)),
            series.value(i),
            Chart.GREY,
            series.weight(i) > 0 ? 1.2 + 2.3 * series.weight(i) : 1,
            0);
      }
      rows.add(chart);
    }
    return rows;
  }

  private static void draw(
      Chart chart, int row, Series series, SeasonFinder finder, List<Season> seasons, int colour) {
    Clock clock = series.clock();
    double from = clock.firstOf(firstYear(series) + row * YEARS_A_ROW);
    double[] times =
        IntStream.rangeClosed(0, POINTS_A_ROW)
            .mapToDouble(i -> from + clock.year() * YEARS_A_ROW * i / POINTS_A_ROW)
            .toArray();
    chart.line(
        DoubleStream.of(times).map(time -> inYears(clock, time)).toArray(),
        DoubleStream.of(times).map(finder::fitted).toArray(),
        colour);
    for (Season season : seasons.stream().filter(Season::isFound).toList()) {
      double zero = clock.zeroOf(season.year());
      chart
          .dot(
              inYears(clock, zero + season.get(Parameter.START)),
              season.get(Parameter.START_VALUE),
              colour,
              5,
              2)
          .dot(
              inYears(clock, zero + season.get(Parameter.END)),
              season.get(Parameter.END_VALUE),
              colour,
              5,
              2);
    }
  }

  private static int firstYear(Series series) {
    return series.clock().yearOf(series.time(0));
  }

  private static int years(Series series) {
    return series.clock().yearOf(series.time(series.size() - 1)) - firstYear(series) + 1;
  }

  private static double inYears(Clock clock, double time) {
    int year = clock.yearOf(time);
    return year + (time - clock.firstOf(year)) / (clock.firstOf(year + 1) - clock.firstOf(year));
  }
}
