package org.landloom.analysis.phenology.series;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.landloom.analysis.phenology.PhenologySettings;
import org.landloom.analysis.phenology.RunSettings;
import org.landloom.analysis.phenology.fit.Series;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Text;
import org.landloom.scene.sensor.Scaling;
import org.landloom.storage.ByteSource;
import org.landloom.storage.Storage;
import org.landloom.storage.TextDecoding;

/**
 * The series of a run's input files.
 *
 * @param quantity what their values are called
 */
public record SeriesFiles(List<Series> series, String quantity) {
  private static final int HEAD_BYTES = 4096;

  /** Returns the inputs if they are files of series, and none if they are rasters. */
  public static List<Path> among(Storage storage, RunSettings settings) {
    List<String> inputs = settings.scenes().inputs();
    List<Path> all =
        inputs.stream()
            .map(storage::path)
            .flatMap(
                path ->
                    storage.status(path).map(List::of).orElseGet(() -> storage.glob(path)).stream())
            .map(FileStatus::getPath)
            .toList();
    List<Path> own = all.stream().filter(path -> holdsSeries(storage, path)).toList();
    if (!own.isEmpty()) {
      inputs.stream()
          .map(storage::path)
          .filter(path -> storage.glob(path).isEmpty())
          .forEach(storage::existing);
    }
    if (!own.isEmpty() && own.size() < all.size()) {
      throw new BadInputException(
          Storage.display(own.get(0))
              + " holds series, and other inputs do not. Give either series or rasters.");
    }
    return own;
  }

  /** A text file may also be a list of scenes. */
  private static boolean holdsSeries(Storage storage, Path path) {
    if (path.getName().matches("(?i).*\\.(txt|dat|asc)") && storage.existing(path).isFile()) {
      String head = head(storage, path);
      return TimesatSeries.isAscii(head)
          || Pattern.compile("(?im)(^|[,;\t|])\"?(calendar_)?date\"?([,;\t|]|$)")
              .matcher(head)
              .find();
    }
    return path.getName().matches("(?i).*\\.(csv|tsv|tts|tpa)");
  }

  private static String head(Storage storage, Path path) {
    try (ByteSource source = storage.open(path)) {
      return TextDecoding.decode(source.read(0, Math.min(HEAD_BYTES, source.size())));
    }
  }

  /**
   * Reads the files. Where several have a series of one name, each gets its file's name in front.
   */
  public static SeriesFiles read(
      Storage storage, List<Path> paths, RunSettings settings, Journal journal) {
    PhenologySettings own = settings.phenology();
    Scaling scaling = settings.scenes().override().over(Scaling.NONE);
    settings
        .rasterKeys()
        .forEach(key -> journal.warn(key + " is for rasters, and has no effect on series"));
    Map<Path, List<Series>> files = new LinkedHashMap<>();
    String quantity = "value";
    for (Path path : paths) {
      if (path.getName().matches("(?i).*\\.tpa")) {
        throw new BadInputException(
            Storage.display(path)
                + " holds seasons, not samples. Give it alone to landloom phenology, to convert"
                + " it.");
      } else if (path.getName().matches("(?i).*\\.tts")) {
        files.put(path, TimesatSeries.fitted(storage, path, scaling));
      } else if (TimesatSeries.isAscii(head(storage, path))) {
        files.put(path, TimesatSeries.ascii(storage, path, own, scaling));
      } else {
        CsvSeries csv = new CsvSeries(storage, path, own);
        files.put(path, csv.read(storage, scaling, journal));
        quantity = csv.quantity();
      }
    }
    files.forEach((path, series) -> checkScale(path, series, own.fit().validMax()));
    files.forEach((path, series) -> warnOfFlags(path, series, journal));
    List<Series> all = files.values().stream().flatMap(List::stream).toList();
    if (all.stream().map(Series::name).distinct().count() == all.size()) {
      return new SeriesFiles(all, quantity);
    }
    boolean sameNames =
        files.keySet().stream().map(Path::getName).distinct().count() < files.size();
    return new SeriesFiles(
        files.entrySet().stream()
            .flatMap(
                file ->
                    file.getValue().stream()
                        .map(
                            series ->
                                series.named(
                                    (sameNames
                                            ? Storage.display(file.getKey())
                                            : file.getKey().getName())
                                        + " "
                                        + series.name())))
            .toList(),
        quantity);
  }

  private static void warnOfFlags(Path path, List<Series> all, Journal journal) {
    double share =
        all.stream()
            .flatMapToDouble(
                series ->
                    IntStream.range(0, series.size())
                        .filter(i -> !Double.isNaN(series.value(i)))
                        .mapToDouble(i -> series.weight(i) > 0 ? 0 : 1))
            .average()
            .orElse(0);
    if (share > 0.5) {
      journal.warn(
          "%s: %s%% of the samples weigh 0. If the flags are not 0 for good to 3 for cloudy, set phenology.weights."
              .formatted(Storage.display(path), Text.fixed(100 * share, 0)));
    }
  }

  private static void checkScale(Path path, List<Series> all, double validMax) {
    double[] values =
        all.stream()
            .limit(1000)
            .flatMapToDouble(series -> IntStream.range(0, series.size()).mapToDouble(series::value))
            .filter(value -> value > 0)
            .sorted()
            .toArray();
    if (values.length > 0 && values[values.length / 2] > 2 * Math.abs(validMax)) {
      throw new BadInputException(
          "%s looks unscaled: its typical value is %s, and valid ones end at %s. Give --scale, such as 0.0001, or set phenology.valid-max."
              .formatted(
                  Storage.display(path),
                  Text.significant(values[values.length / 2]),
                  Text.number(validMax)));
    }
  }
}
