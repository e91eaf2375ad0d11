package org.landloom.analysis.phenology.summary;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.landloom.analysis.phenology.fit.Parameter;
import org.landloom.format.table.CsvText;
import org.landloom.page.Chart;
import org.landloom.page.Html;
import org.landloom.page.MapPicture;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Text;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.Storage;
import org.landloom.storage.result.Plan;
import org.landloom.storage.result.ResultFolder;
import org.landloom.storage.result.ResultKind;

/** Compares runs with observations on the ground. */
public final class ValidationJob {
  private static final String PAGE = "validation.html";
  private static final ResultKind KIND =
      ResultKind.of(
          "validation", PAGE, "validation\\.(csv|html)|pairs\\.csv|scatter_\\d+_[a-z\\d_]*\\.png");
  private static final String ALL = "all";
  private static final int MAX_PLOTS = 60;

  /** The pairs of one run: of one species, or of the whole. */
  private record Group(int number, boolean whole, Score score, List<Pair> pairs) {
    Stream<List<String>> rows() {
      return pairs.stream()
          .map(
              pair ->
                  List.of(
                      score.run(),
                      pair.seen().species(),
                      Text.number(pair.seen().longitude()),
                      Text.number(pair.seen().latitude()),
                      Integer.toString(pair.seen().year()),
                      Text.number(pair.seen().day()),
                      Text.fixed(pair.estimate(), 2)));
    }

    String picture() {
      return "scatter_"
          + number
          + "_"
          + StringUtils.left(
              score.species().toLowerCase(Locale.ROOT).replaceAll("[^a-z\\d]+", "_"), 60)
          + ".png";
    }
  }

  private ValidationJob() {}

  /** Runs the job, and returns for each run the score of all species together and then of each. */
  public static List<Score> run(
      Supplier<SparkSession> spark,
      Storage storage,
      List<String> folders,
      ValidationSettings settings,
      Journal journal) {
    AnalysisSettings own = settings.analysis();
    Parameter parameter = settings.parameter();
    OutputPlace out = settings.out().on(storage);
    ResultFolder.check(out, KIND);
    List<FinishedRun> runs = FinishedRun.open(storage, folders, own, journal);
    List<Sighting> all = SightingFile.read(storage, settings.observations(), own, journal);
    List<Sighting> sightings =
        all.stream()
            .filter(seen -> seen.day() >= own.firstDay() && seen.day() <= own.lastDay())
            .toList();
    String chosen =
        "%s of %s are on days %s to %s"
            .formatted(
                Text.count(sightings.size()),
                Text.count(all.size(), "sighting"),
                own.firstDay(),
                own.lastDay());
    List<Group> groups = new ArrayList<>();

    for (FinishedRun run : runs) {
      List<Pair> pairs =
          usable(
              run.name() + ": " + chosen,
              Pair.all(spark.get(), storage, run, parameter, sightings),
              journal);
      groups.add(new Group(groups.size() + 1, true, Score.of(run.name(), ALL, pairs), pairs));
      pairs.stream()
          .filter(pair -> !pair.seen().species().isEmpty())
          .collect(
              Collectors.groupingBy(
                  pair -> pair.seen().species(), TreeMap::new, Collectors.toList()))
          .forEach(
              (species, some) ->
                  groups.add(
                      new Group(
                          groups.size() + 1, false, Score.of(run.name(), species, some), some)));
    }
    Plan plan = settings.out().plan(storage, List.of(), groups, parameter);
    MapPicture.warnOfMissingFonts(journal);
    return ResultFolder.run(
        out, KIND, plan, journal, folder -> write(folder, runs, groups, parameter));
  }

  private static List<Score> write(
      ResultFolder folder, List<FinishedRun> runs, List<Group> groups, Parameter parameter) {
    Storage storage = folder.work().storage();
    Path target =
        folder.claim(
            Stream.concat(
                    groups.stream().map(Group::picture),
                    Stream.of("pairs.csv", "validation.csv", PAGE))
                .toList());
    CsvText.write(
        storage,
        new Path(target, "pairs.csv"),
        List.of("run", "species", "longitude", "latitude", "year", "observed", "estimated"),
        groups.stream().filter(Group::whole).flatMap(Group::rows));
    CsvText.write(
        storage,
        new Path(target, "validation.csv"),
        Score.COLUMNS,
        groups.stream().map(group -> group.score.cells()));
    groups.forEach(
        group ->
            storage.write(
                new Path(target, group.picture()), Chart.png(List.of(scatter(group, parameter)))));
    storage.writeText(
        new Path(target, PAGE), page(storage, target, runs, groups, parameter).markup());
    return groups.stream().map(Group::score).toList();
  }

  private static List<Pair> usable(String chosen, List<Pair> placed, Journal journal) {
    List<Pair> pairs = placed.stream().filter(pair -> !Double.isNaN(pair.estimate())).toList();
    String account =
        "%s, %s of these are the earliest of a species in a pixel and year, and %s of these have a season"
            .formatted(chosen, Text.count(placed.size()), Text.count(pairs.size()));
    if (pairs.isEmpty()) {
      throw new BadInputException(
          account + ". Check that the observations are of its area and years.");
    }
    journal.note(account);
    return pairs;
  }

  private static Chart scatter(Group group, Parameter parameter) {
    Score score = group.score;
    Chart.Axis days =
        Chart.Axis.around(
            "observed day of the year",
            group.pairs.stream()
                .flatMapToDouble(pair -> DoubleStream.of(pair.seen().day(), pair.estimate())),
            true);
    double[] diagonal = {days.min(), days.max()};
    Chart chart =
        new Chart(
                score.run() + ": " + score.species(),
                days,
                new Chart.Axis(parameter.label() + " of the season", days.min(), days.max(), true),
                520,
                546)
            .key(
                "%s, MAE %s days"
                    .formatted(Text.count(score.count(), "pair"), Text.fixed(score.mae(), 1)),
                Chart.COLOURS.get(0))
            .line(diagonal, diagonal, Chart.GREY);
    group.pairs.forEach(
        pair -> chart.dot(pair.seen().day(), pair.estimate(), Chart.COLOURS.get(0), 3, 0));
    return chart;
  }

  private static Html page(
      Storage storage,
      Path folder,
      List<FinishedRun> runs,
      List<Group> groups,
      Parameter parameter) {
    return Html.page(
        "Validation of seasons - landloom",
        Html.of(
            """
            <h1>Validation of seasons</h1>
            <p>The %s of the season in %s, against the earliest sighting in each pixel and year.</p>
            <div class="card">%s</div>
            <h2>Scatter plots</h2>
            <div class="cards">%s</div>
            <footer>Errors are in days, and a positive bias means that the run is later. R² is the squared correlation.</footer>\
            """,
            parameter.label(),
            runs.stream().map(FinishedRun::described).collect(Collectors.joining(", ")),
            Html.table(
                Stream.concat(
                    Stream.of(
                        Html.header(
                            Stream.of("Run", "species", "count", "MAE", "bias", "RMSE", "R²"))),
                    groups.stream().map(group -> Html.row(group.score.cells().toArray())))),
            Html.join(
                groups.stream()
                    .sorted(Comparator.comparingInt(group -> -group.pairs.size()))
                    .limit(MAX_PLOTS)
                    .map(group -> Html.picture(storage, new Path(folder, group.picture()))))));
  }
}
