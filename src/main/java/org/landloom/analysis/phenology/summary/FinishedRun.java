package org.landloom.analysis.phenology.summary;

import java.io.Serializable;
import java.time.LocalDate;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.hadoop.fs.Path;
import org.landloom.analysis.phenology.RunRecord;
import org.landloom.analysis.phenology.fit.Clock;
import org.landloom.analysis.phenology.fit.Parameter;
import org.landloom.format.tiff.GeoTiffFile;
import org.landloom.grid.Frame;
import org.landloom.grid.TileValues;
import org.landloom.grid.Window;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.storage.ByteSource;
import org.landloom.storage.Storage;

/**
 * One season of each year in a finished run on rasters.
 *
 * <p>A year may begin in another month than January, so that seasons that peak just before and
 * after New Year fall into one. It then holds the seasons whose middle it holds, and is named after
 * the calendar year that has most of it.
 *
 * @param name what to call it in tables
 */
record FinishedRun(
    String name, Path folder, RunRecord record, Frame frame, int season, int firstMonth)
    implements Serializable {
  /** Returns the files that are read of it. */
  List<Path> files() {
    return record.rasters().stream().map(raster -> new Path(folder, raster.file())).toList();
  }

  /**
   * Opens runs, all with the first one's year. They are named after their folders, or paths if
   * those are alike.
   */
  static List<FinishedRun> open(
      Storage storage, List<String> typed, AnalysisSettings settings, Journal journal) {
    List<Path> folders = typed.stream().map(storage::path).toList();
    boolean distinct = folders.stream().map(Path::getName).distinct().count() == folders.size();
    int month =
        settings.firstMonth() > 0
            ? settings.firstMonth()
            : RunRecord.read(storage, folders.get(0)).quietMonth();
    List<FinishedRun> runs =
        IntStream.range(0, typed.size())
            .mapToObj(
                i ->
                    open(
                        storage,
                        distinct ? folders.get(i).getName() : typed.get(i),
                        folders.get(i),
                        settings.season(),
                        month))
            .toList();
    if (settings.firstMonth() == 0 && month > 1) {
      journal.note(
          "many seasons peak around New Year, so years begin in "
              + runs.get(0).month()
              + "; analysis.first-month sets this");
    }
    return runs;
  }

  private static FinishedRun open(
      Storage storage, String name, Path folder, int season, int firstMonth) {
    RunRecord record = RunRecord.read(storage, folder);
    if (record.rasters().isEmpty()) {
      throw new BadInputException(
          Storage.display(folder)
              + " is a run on series, which have no place on a map. Its seasons are all in"
              + " seasons.csv.");
    } else if (record.rasters().stream()
        .noneMatch(raster -> raster.season() >= season - (firstMonth > 1 ? 1 : 0))) {
      throw new BadInputException(
          "%s has no season %s in any year. Run it with --seasons auto, or leave out --season."
              .formatted(Storage.display(folder), season));
    }
    try (ByteSource source = storage.open(new Path(folder, record.rasters().get(0).file()))) {
      GeoTiffFile file = new GeoTiffFile(source);
      return new FinishedRun(
          name, folder, record, new Frame(file.grid(), file.crs()), season, firstMonth);
    }
  }

  /** Returns its name with its index and method. */
  String described() {
    return "%s (%s, %s)".formatted(name, record.index(), record.method());
  }

  String month() {
    return Month.of(firstMonth).getDisplayName(TextStyle.FULL, Locale.ENGLISH);
  }

  /** Returns the year that holds a day of a calendar year. */
  int yearOf(int calendarYear, double day) {
    LocalDate date =
        LocalDate.ofEpochDay((long) (Clock.DAYS.zeroOf(calendarYear) + Math.max(1, day)));
    return firstMonth == 1
        ? calendarYear
        : date.minusMonths(firstMonth - 1).getYear() + (firstMonth < 7 ? 0 : 1);
  }

  /** Returns the years that can have a season. */
  List<Integer> years() {
    return record.rasters().stream()
        .flatMap(
            raster ->
                Stream.of(
                    raster.year(), raster.year() + (firstMonth == 1 ? 0 : firstMonth < 7 ? -1 : 1)))
        .distinct()
        .sorted()
        .toList();
  }

  /** Returns some parameters within one tile, with NaN where the year has no such season. */
  float[][] read(Storage storage, int year, Window window, List<Parameter> parameters) {
    float[][] result = new float[parameters.size()][window.size()];
    Stream.of(result).forEach(band -> Arrays.fill(band, Float.NaN));
    LocalDate first = LocalDate.of(firstMonth < 7 ? year : year - 1, firstMonth, 1);
    LocalDate last = first.plusYears(1).minusDays(1);
    int[] counts = new int[window.size()];
    for (RunRecord.Raster raster : record.rasters()) {
      if (firstMonth == 1 && raster.equals(new RunRecord.Raster(year, season))) {
        return read(storage, raster, window, parameters);
      } else if (firstMonth > 1
          && raster.year() >= first.getYear()
          && raster.year() <= last.getYear()) {
        float[][] bands =
            read(storage, raster, window, ListUtils.union(parameters, List.of(Parameter.MID)));
        double zero = Clock.DAYS.zeroOf(raster.year());
        float shift = (float) (zero - Clock.DAYS.zeroOf(year));
        for (int i = 0; i < counts.length; i++) {
          double middle = zero + bands[result.length][i];
          if (middle >= (double) first.toEpochDay()
              && middle < last.toEpochDay() + 1.0
              && ++counts[i] == season) {
            for (int band = 0; band < result.length; band++) {
              result[band][i] = bands[band][i] + (parameters.get(band).isTime() ? shift : 0);
            }
          }
        }
      }
    }
    return result;
  }

  private float[][] read(
      Storage storage, RunRecord.Raster raster, Window window, List<Parameter> parameters) {
    try (ByteSource source = storage.open(new Path(folder, raster.file()))) {
      GeoTiffFile file = new GeoTiffFile(source);
      if (!file.grid().matches(frame.grid()) || file.layout().channels() < Parameter.ALL.size()) {
        throw new BadInputException(
            source.name() + " is not as the run wrote it. Run landloom phenology again.");
      }
      return file.read(window, parameters.stream().map(Parameter::position).toList()).stream()
          .map(pixels -> TileValues.toFloats(pixels, 1, 0, Double.NaN))
          .toArray(float[][]::new);
    }
  }
}
