package org.landloom.analysis.phenology.series;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.analysis.phenology.PhenologySettings;
import org.landloom.analysis.phenology.fit.Clock;
import org.landloom.analysis.phenology.fit.Series;
import org.landloom.format.table.CsvRow;
import org.landloom.run.BadInputException;
import org.landloom.run.Text;
import org.landloom.scene.sensor.Scaling;
import org.landloom.storage.ByteSource;
import org.landloom.storage.Storage;

/** TIMESAT's undated series: its ASCII input, and its fitted curves in a {@code .tts} file. */
final class TimesatSeries {
  private static final Pattern HEADER =
      Pattern.compile("\\s*(\\d{1,4})\\s+(\\d{1,4})\\s+(\\d{1,8})\\s");

  private TimesatSeries() {}

  /** Tells whether a text starts with the numbers of years, of samples a year and of series. */
  static boolean isAscii(String text) {
    return HEADER.matcher(text + "\n").lookingAt();
  }

  static List<Series> ascii(
      Storage storage, Path path, PhenologySettings settings, Scaling scaling) {
    double[] numbers = numbers(storage, path);
    double[] flags =
        settings.quality().isEmpty()
            ? null
            : numbers(storage, storage.path(settings.quality().get(0)));
    if (flags != null && !Arrays.equals(numbers, 0, 3, flags, 0, 3)) {
      throw new BadInputException(
          "%s and %s have different first lines. The quality file needs a flag for each sample."
              .formatted(Storage.display(path), settings.quality().get(0)));
    }
    int length = (int) (numbers[0] * numbers[1]);
    return IntStream.range(0, (int) numbers[2])
        .mapToObj(
            place -> {
              int from = 3 + place * length;
              return series(
                  Integer.toString(place + 1),
                  (int) numbers[1],
                  Arrays.stream(numbers, from, from + length).map(scaling::apply).toArray(),
                  flags == null
                      ? null
                      : Arrays.stream(flags, from, from + length)
                          .map(settings::weightOf)
                          .toArray());
            })
        .toList();
  }

  private static double[] numbers(Storage storage, Path path) {
    String text = storage.readText(path);
    if (!isAscii(text)) {
      throw new BadInputException(
          Storage.display(path)
              + " must start with the numbers of years, of samples a year and of series, like 8 23"
              + " 1.");
    }
    double[] numbers =
        Stream.of(StringUtils.split(text))
            .mapToDouble(
                word -> {
                  double value = NumberUtils.toDouble(word, Double.NaN);
                  if (Double.isNaN(value) && !CsvRow.isMissing(word)) {
                    throw new BadInputException(
                        "%s holds '%s', which is not a number like 0.25."
                            .formatted(Storage.display(path), StringUtils.abbreviate(word, 40)));
                  }
                  return value;
                })
            .toArray();
    double promised = numbers[0] * numbers[1] * numbers[2];
    if (promised == 0 || numbers.length - 3 != promised) {
      throw new BadInputException(
          "%s has %s, but its first line promises %s. Mend that line, or copy the file again."
              .formatted(
                  Storage.display(path),
                  Text.count(numbers.length - 3, "value"),
                  Text.count((long) promised)));
    }
    return numbers;
  }

  static List<Series> fitted(Storage storage, Path path, Scaling scaling) {
    try (ByteSource source = storage.open(path)) {
      TimesatHeader header = TimesatHeader.read(source);
      int length = header.years() * header.perYear();
      long bytes = 8 + 4L * length;
      List<Series> all = new ArrayList<>();
      for (long at = TimesatHeader.BYTES; at < source.size() || all.isEmpty(); at += bytes) {
        ByteBuffer place = ByteBuffer.wrap(source.read(at, bytes)).order(ByteOrder.LITTLE_ENDIAN);
        String name = header.name(place.getInt(), place.getInt());
        double[] values = new double[length];
        Arrays.setAll(values, i -> scaling.apply(place.getFloat()));
        all.add(series(name, header.perYear(), values, null));
      }
      return all;
    }
  }

  private static Series series(
      String name, int perYear, double[] values, double @Nullable [] weights) {
    return new Series(
        name,
        Clock.ofSamples(perYear),
        IntStream.rangeClosed(1, values.length).asDoubleStream().toArray(),
        values,
        weights == null ? DoubleStream.of(values).map(value -> 1).toArray() : weights);
  }
}
