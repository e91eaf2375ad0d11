package org.landloom.analysis.phenology.summary;

import java.awt.image.BufferedImage;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.landloom.analysis.phenology.fit.Parameter;
import org.landloom.page.Chart;
import org.landloom.page.Html;
import org.landloom.page.MapPicture;
import org.landloom.page.Pictures;
import org.landloom.run.Text;
import org.landloom.storage.Storage;

/** The maps and charts of a summary, and the page that shows them. */
record SummaryPage(Storage storage, Path folder, Subject subject, Totals totals) {
  static final String FILE = "summary.html";

  private static final int MAX_ZONES = 200;

  /** Draws a finished raster into files beside it. */
  static void draw(Storage storage, Path raster, Subject subject) {
    Parameter parameter =
        subject.parameters().stream()
            .filter(own -> raster.getName().equals(own.label() + ".tif"))
            .findFirst()
            .orElseThrow();
    List<Statistic> mapped = subject.mapped();
    for (int band = 0; band < mapped.size(); band++) {
      Statistic statistic = mapped.get(band);
      BufferedImage map =
          new MapPicture(storage, raster, band)
              .quantity(
                  statistic.title()
                      + (subject.isDifference() ? " difference in " : " of ")
                      + name(parameter),
                  subject.unit(parameter, statistic),
                  subject.isDifference() || statistic == Statistic.TREND);
      storage.write(
          new Path(raster.getParent(), parameter.label() + "_" + statistic.label() + ".png"),
          Pictures.encode(map, "png"));
    }
  }

  private static String name(Parameter parameter) {
    return parameter.label().replace('_', ' ');
  }

  void write() {
    List<Integer> years = totals.years().isEmpty() ? subject.years() : totals.years();
    Html overview =
        Html.table(
            Stream.concat(
                Stream.of(
                    Html.header(
                        Stream.of(
                            "Mean over the pixels",
                            "unit",
                            "mean",
                            "standard deviation",
                            "trend a year",
                            "pixels"))),
                subject.parameters().stream()
                    .map(
                        parameter ->
                            Html.row(
                                name(parameter),
                                subject.unit(parameter, Statistic.MEAN),
                                cell("", parameter, Statistic.MEAN),
                                cell("", parameter, Statistic.SD),
                                cell("", parameter, Statistic.TREND),
                                Text.count(
                                    totals.of("", parameter, 0, Statistic.MEAN).pixels())))));
    Html body =
        Html.of(
            """
            <h1>Vegetation seasons</h1>
            <p>%s. Season %s of the years %s to %s, which begin in %s, on %s.</p>
            <div class="card">%s</div>
            %s%s
            <footer>Each pixel's statistics are over its years with a season. Colours span the 2nd to the 98th percentile.</footer>\
            """,
            subject.title(),
            subject.run().season(),
            years.get(0),
            years.get(years.size() - 1),
            subject.run().month(),
            subject.run().frame(),
            overview,
            Html.join(subject.parameters().stream().map(this::section)),
            zones());
    storage.writeText(
        new Path(folder, FILE), Html.page("Vegetation seasons - landloom", body).markup());
  }

  private String cell(String zone, Parameter parameter, Statistic statistic) {
    return parameter.format(
        totals.of(zone, parameter, 0, statistic).mean(), statistic == Statistic.TREND ? 1 : 0);
  }

  private Html section(Parameter parameter) {
    storage.write(
        new Path(folder, parameter.label() + "_histogram.png"),
        Chart.png(List.of(histogram(parameter))));
    storage.write(
        new Path(folder, parameter.label() + "_by_year.png"),
        Chart.png(List.of(byYear(parameter))));
    return Html.of(
        "<h2>%s</h2><div class=\"cards pictures\">%s</div>",
        StringUtils.capitalize(name(parameter)),
        Html.join(
            Stream.concat(
                    subject.mapped().stream().map(Statistic::label),
                    Stream.of("histogram", "by_year"))
                .map(
                    picture ->
                        Html.picture(
                            storage,
                            new Path(folder, parameter.label() + "_" + picture + ".png")))));
  }

  private Chart histogram(Parameter parameter) {
    List<Histogram.Bin> bins = totals.histogram(parameter).bins();
    Chart chart =
        new Chart(
            "Pixels by their mean " + (subject.isDifference() ? "difference" : name(parameter)),
            Chart.Axis.around(
                subject.unit(parameter, Statistic.MEAN),
                bins.stream().flatMapToDouble(bin -> DoubleStream.of(bin.from(), bin.to())),
                false),
            new Chart.Axis(
                "pixels",
                0,
                1.05 * bins.stream().mapToLong(Histogram.Bin::count).max().orElse(1),
                true),
            640,
            380);
    bins.forEach(bin -> chart.bar(bin.from(), bin.to(), (double) bin.count()));
    return chart;
  }

  private Chart byYear(Parameter parameter) {
    double[] years = totals.years().stream().mapToDouble(year -> year).toArray();
    double[] means =
        DoubleStream.of(years)
            .map(year -> totals.of("", parameter, (int) year, Statistic.MEAN).mean())
            .toArray();
    Chart chart =
        new Chart(
            "Mean " + (subject.isDifference() ? "difference" : name(parameter)) + " in each year",
            Chart.Axis.around("year", DoubleStream.of(years), true),
            Chart.Axis.around(
                subject.unit(parameter, Statistic.MEAN), DoubleStream.of(means), false),
            640,
            380);
    IntStream.range(0, years.length)
        .forEach(i -> chart.dot(years[i], means[i], Chart.COLOURS.get(0), 4, 0));
    return chart.line(years, means, Chart.COLOURS.get(0));
  }

  private Html zones() {
    List<String> zones = totals.zones();
    if (zones.isEmpty()) {
      return Html.text("");
    }
    Stream<Html> rows =
        zones.stream()
            .limit(MAX_ZONES)
            .map(
                zone ->
                    Html.row(
                        Stream.concat(
                                Stream.of(zone),
                                subject.parameters().stream()
                                    .map(parameter -> cell(zone, parameter, Statistic.MEAN)))
                            .toArray()));
    return Html.of(
        "<h2>Zones</h2><div class=\"card\">%s<p>%s</p></div>",
        Html.table(
            Stream.concat(
                Stream.of(
                    Html.header(
                        Stream.concat(
                            Stream.of("Mean"),
                            subject.parameters().stream().map(SummaryPage::name)))),
                rows)),
        "means.csv has every zone, with each year.");
  }
}
