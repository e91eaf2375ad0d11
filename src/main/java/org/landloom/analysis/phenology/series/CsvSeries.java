package org.landloom.analysis.phenology.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.analysis.phenology.PhenologySettings;
import org.landloom.analysis.phenology.fit.Clock;
import org.landloom.analysis.phenology.fit.Series;
import org.landloom.format.table.CsvFile;
import org.landloom.format.table.CsvRow;
import org.landloom.run.BadInputException;
import org.landloom.run.Dates;
import org.landloom.run.Journal;
import org.landloom.scene.sensor.Scaling;
import org.landloom.scene.sensor.SpectralIndex;
import org.landloom.storage.Storage;

/** The series in a CSV file with one row for each date, or for each site and date. */
final class CsvSeries {
  private static final List<String> DATES =
      List.of("date", "calendar_date", "datetime", "time", "timestamp");
  private static final List<String> NAMES =
      List.of("series", "site", "site_id", "station", "plot", "id", "name");
  private static final List<String> VALUES = List.of("value", "ndvi", "evi", "ndwi", "data");
  private static final List<String> FLAGS = List.of("quality", "summaryqa", "pixel_reliability");
  private static final List<String> DAYS = List.of("dayofyear", "composite_day_of_the_year");

  private static final String APPEEARS = "m[oy]d13\\w+_(days|monthly)_";

  private record Sample(String name, double time, double value, double weight) {}

  private final CsvFile file;
  private final PhenologySettings settings;
  private final String stem;
  private final String date;
  private final List<String> values;
  private final @Nullable String name;
  private final @Nullable String flag;
  private final @Nullable String weight;
  private final @Nullable String day;

  CsvSeries(Storage storage, Path path, PhenologySettings settings) {
    this.file =
        CsvFile.open(
            storage,
            path,
            names -> names.size() > 1 && !Collections.disjoint(names, DATES),
            "a column date and a column of values");
    this.settings = settings;
    this.stem = FilenameUtils.removeExtension(path.getName());
    this.date = file.first(DATES).orElseThrow();
    this.name =
        chosen(Stream.ofNullable(settings.seriesColumn()).toList(), NAMES, "--series-column");
    this.flag = chosen(settings.quality(), FLAGS, "--quality");
    this.weight = settings.quality().isEmpty() ? file.first(List.of("weight")).orElse(null) : null;
    this.day = chosen(settings.days(), DAYS, "--days");
    this.values =
        settings.columns().isEmpty()
            ? List.of(valueColumn())
            : settings.columns().stream()
                .map(column -> file.required(column, "--columns"))
                .toList();
  }

  private @Nullable String chosen(List<String> asked, List<String> usual, String option) {
    return asked.isEmpty() ? usual(usual).orElse(null) : file.required(asked.get(0), option);
  }

  /** AppEEARS puts the product and the resolution in front of a layer's name. */
  private Optional<String> usual(List<String> names) {
    return file.first(names)
        .or(
            () ->
                names.stream()
                    .map(
                        name ->
                            file.columns().stream()
                                .filter(column -> column.matches(APPEEARS + name))
                                .toList())
                    .filter(found -> found.size() == 1)
                    .map(found -> found.get(0))
                    .findFirst());
  }

  private String valueColumn() {
    SpectralIndex index = settings.computedIndex();
    if (file.columns().containsAll(index.bands())
        && (settings.index() != null || file.first(VALUES).isEmpty())) {
      return index.label();
    } else if (settings.index() != null) {
      return file.required(index.label(), "--columns");
    }
    List<String> rest = new ArrayList<>(file.columns());
    rest.removeAll(Arrays.asList(date, name, flag, weight, day, ""));
    return usual(VALUES)
        .orElseGet(
            () -> file.required(rest.size() == 1 ? rest.get(0) : VALUES.get(0), "--columns"));
  }

  /** Returns the names of the columns of values. */
  String quantity() {
    return String.join(", ", values);
  }

  List<Series> read(Storage storage, Scaling scaling, Journal journal) {
    file.warnOfGuesses(journal);
    journal.note(
        file.shown()
            + ": fitting "
            + quantity()
            + (name == null ? "" : " by " + name)
            + (weight == null && flag == null
                ? ""
                : ", weighted by " + Objects.toString(weight, flag))
            + (day == null ? "" : ", on the days in " + day));
    Dates.Order order = file.dateOrder(storage, date);
    Map<String, List<Sample>> byName = new LinkedHashMap<>();
    file
        .readAll(
            storage,
            row -> values.stream().map(column -> sample(row, column, order, scaling)).toList())
        .stream()
        .flatMap(List::stream)
        .forEach(
            sample -> byName.computeIfAbsent(sample.name, unused -> new ArrayList<>()).add(sample));
    if (byName.isEmpty()) {
      throw new BadInputException(file.shown() + " has no rows below its header.");
    } else if (name != null
        && byName.size() > 8
        && byName.values().stream().allMatch(samples -> samples.size() == 1)) {
      throw new BadInputException(
          "%s has another %s in every row, so each would be a series. Rename that column, or choose one with --series-column."
              .formatted(file.shown(), name));
    }
    byName.values().forEach(samples -> samples.sort(Comparator.comparingDouble(Sample::time)));
    byName.values().forEach(this::checkOnePlace);
    return byName.values().stream()
        .map(
            samples ->
                new Series(
                    samples.get(0).name,
                    Clock.DAYS,
                    samples.stream().mapToDouble(Sample::time).toArray(),
                    samples.stream().mapToDouble(Sample::value).toArray(),
                    samples.stream().mapToDouble(Sample::weight).toArray()))
        .toList();
  }

  /** A few dates may repeat. If most do, several places would be averaged unseen. */
  private void checkOnePlace(List<Sample> samples) {
    if (samples.size() > 8
        && samples.stream().mapToDouble(Sample::time).distinct().count() < 0.7 * samples.size()) {
      throw new BadInputException(
          "%s has several rows for most dates of '%s'. Name the column that tells the places apart with --series-column."
              .formatted(file.shown(), samples.get(0).name));
    }
  }

  private Sample sample(CsvRow row, String column, Dates.Order order, Scaling scaling) {
    String place = name == null ? stem : row.text(name).strip();
    double given =
        weight != null
            ? row.optionalNumber(weight)
            : flag != null ? settings.weightOf(row.optionalNumber(flag)) : 1;
    if (given < 0 || given > 1) {
      throw row.wrong("weight must be from 0 to 1");
    }
    return new Sample(
        values.size() == 1
            ? place
            : name == null ? file.title(column) : place + " " + file.title(column),
        settings.timeOf(
            (double) row.date(date, order).toEpochDay(),
            day == null ? Double.NaN : row.optionalNumber(day)),
        value(row, column, scaling),
        given);
  }

  /** An index that has no column is computed from those of its bands. */
  private double value(CsvRow row, String column, Scaling scaling) {
    if (file.columns().contains(column)) {
      return scaling.apply(row.optionalNumber(column));
    }
    SpectralIndex index = settings.computedIndex();
    double[][] bands =
        index.bands().stream()
            .map(band -> new double[] {value(row, band, scaling)})
            .toArray(double[][]::new);
    if (index == SpectralIndex.EVI && bands[0][0] > 2) {
      throw row.wrong("nir looks unscaled; give --scale, such as 0.0001");
    }
    return index.of(bands)[0];
  }
}
