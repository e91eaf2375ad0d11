package org.landloom.analysis.phenology.series;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.landloom.analysis.phenology.Census;
import org.landloom.analysis.phenology.PhenologySettings;
import org.landloom.analysis.phenology.RunRecord;
import org.landloom.analysis.phenology.RunSettings;
import org.landloom.analysis.phenology.fit.FitSettings;
import org.landloom.analysis.phenology.fit.Parameter;
import org.landloom.analysis.phenology.fit.Season;
import org.landloom.analysis.phenology.fit.SeasonFinder;
import org.landloom.analysis.phenology.fit.Series;
import org.landloom.format.table.CsvText;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Progress;
import org.landloom.run.TaskResults;
import org.landloom.run.Text;
import org.landloom.storage.Storage;
import org.landloom.storage.result.Plan;
import org.landloom.storage.result.ResultFolder;
import org.landloom.storage.result.ResultKind;

/** Fits series on the executors, and writes their seasons as tables. */
public final class SeriesJob {
  private static final ResultKind KIND = RunRecord.kind("phenology-series");
  private static final int SERIES_PER_TASK = 200;
  private static final List<Parameter> COLUMNS =
      Parameter.ALL.subList(0, Parameter.RMSE.position() + 1);

  /** How many series there were, and what they had. */
  public record Result(long series, Census census) {}

  private SeriesJob() {}

  /** Runs the job on the files that {@link SeriesFiles#among} found. */
  public static Result run(
      Supplier<SparkSession> spark,
      Storage storage,
      List<Path> files,
      RunSettings settings,
      Journal journal) {
    Plan plan =
        settings
            .out()
            .plan(storage, files, files, settings.phenology(), settings.scenes().override());
    return ResultFolder.run(
        settings.out().on(storage),
        KIND,
        plan,
        journal,
        folder -> write(spark, folder, files, settings, journal));
  }

  private static Result write(
      Supplier<SparkSession> spark,
      ResultFolder folder,
      List<Path> files,
      RunSettings settings,
      Journal journal) {
    Storage storage = folder.work().storage();
    PhenologySettings own = settings.phenology();
    List<Fitted> all = new ArrayList<>();
    String quantity = "value";
    if (files.size() == 1 && files.get(0).getName().matches("(?i).*\\.tpa")) {
      all.addAll(TpaFile.read(storage, files.get(0)));
    } else {
      SeriesFiles input =
          journal.stage("read", () -> SeriesFiles.read(storage, files, settings, journal));
      SparkSession session = spark.get();
      quantity = input.quantity();
      journal.step("fit", () -> all.addAll(fit(session, input.series(), own.fit(), journal)));
    }
    if (own.tpa() && all.stream().map(Fitted::clock).distinct().count() != 1) {
      throw new BadInputException(
          "--tpa needs series that are all dated, or all have the same samples a year. Run the"
              + " files one by one.");
    }
    Path target =
        folder.claim(
            own.tpa()
                ? List.of("seasons.csv", "status.csv", "seasons.tpa", "seasons.ndx", RunRecord.FILE)
                : List.of("seasons.csv", "status.csv", RunRecord.FILE));
    CsvText.write(
        storage,
        new Path(target, "seasons.csv"),
        Stream.concat(Stream.of("series", "season", "year"), COLUMNS.stream().map(Parameter::label))
            .toList(),
        all.stream()
            .flatMap(
                series ->
                    rows(
                        series,
                        series.found(),
                        season ->
                            COLUMNS.stream().map(column -> Text.significant(season.get(column))))));
    CsvText.write(
        storage,
        new Path(target, "status.csv"),
        List.of("series", "season", "year", "good_samples", "reason"),
        all.stream()
            .flatMap(
                series ->
                    rows(
                        series,
                        series.seasons(),
                        season ->
                            Stream.of(
                                Text.fixed(season.get(Parameter.GOOD_SAMPLES), 0),
                                season.reason().label()))));
    if (own.tpa()) {
      TpaFile.write(storage, target, all);
    }
    RunRecord.of(settings, quantity, List.of(), 1).write(storage, target);
    Census census = Census.empty();
    all.forEach(series -> series.seasons().forEach(census::add));
    return new Result(all.size(), census);
  }

  private static List<Fitted> fit(
      SparkSession spark, List<Series> series, FitSettings settings, Journal journal) {
    Map<String, Fitted> results = new HashMap<>();
    Progress progress = journal.progress(series.size(), "series");
    TaskResults.map(
        spark,
        series,
        SERIES_PER_TASK,
        one -> new Fitted(one.name(), one.clock(), new SeasonFinder(settings).find(one)),
        fitted -> {
          results.put(fitted.name(), fitted);
          progress.advance(1);
        });
    return series.stream().map(one -> requireNonNull(results.get(one.name()))).toList();
  }

  private static Stream<List<String>> rows(
      Fitted series, List<Season> seasons, Function<Season, Stream<String>> cells) {
    List<List<String>> rows = new ArrayList<>();
    int number = 0;
    for (Season season : seasons) {
      number += season.isFound() ? 1 : 0;
      rows.add(
          Stream.concat(
                  Stream.of(
                      series.name(),
                      season.isFound() ? Integer.toString(number) : "",
                      Integer.toString(season.year())),
                  cells.apply(season))
              .toList());
    }
    return rows.stream();
  }
}
