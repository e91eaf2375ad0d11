package org.landloom.analysis.phenology.summary;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.io.Serializable;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import org.apache.hadoop.fs.Path;
import org.landloom.analysis.phenology.fit.Parameter;
import org.landloom.format.table.CsvText;
import org.landloom.run.Text;
import org.landloom.storage.Storage;

/** Means over pixels, for the whole grid and each zone, and histograms of the pixels' means. */
final class Totals implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * What is averaged.
   *
   * @param zone empty for the whole grid
   * @param year 0 for a statistic over all years
   */
  record Key(String zone, Parameter parameter, int year, Statistic statistic)
      implements Serializable {
    static final Comparator<Key> ORDER =
        Comparator.comparing(Key::zone)
            .thenComparing(Key::parameter)
            .thenComparingInt(Key::year)
            .thenComparing(Key::statistic);
  }

  record Sum(long pixels, double total) implements Serializable {
    Sum plus(Sum other) {
      return new Sum(pixels + other.pixels, total + other.total);
    }

    double mean() {
      return total / pixels;
    }
  }

  private final Map<Key, Sum> sums = new HashMap<>();
  private final Map<Parameter, Histogram> histograms = new EnumMap<>(Parameter.class);

  /** A sum in a receipt. */
  record Entry(Key key, Sum sum) {}

  /** All of it in a receipt. */
  record Stored(List<Entry> sums, Map<Parameter, Histogram> histograms) {}

  @JsonCreator
  static Totals of(Stored stored) {
    Totals all = new Totals();
    stored.sums.forEach(entry -> all.sums.put(entry.key, entry.sum));
    all.histograms.putAll(stored.histograms);
    return all;
  }

  @JsonValue
  Stored stored() {
    return new Stored(
        sums.entrySet().stream().map(sum -> new Entry(sum.getKey(), sum.getValue())).toList(),
        histograms);
  }

  /** Counts a tile, given each zone's runs of pixels in it. */
  void count(
      Parameter parameter,
      int year,
      Statistic statistic,
      float[] values,
      SortedMap<String, int[]> zones) {
    sums.merge(
        new Key("", parameter, year, statistic),
        sum(values, new int[] {0, values.length}),
        Sum::plus);
    zones.forEach(
        (zone, runs) ->
            sums.merge(
                new Key(zone.isEmpty() ? "(unnamed)" : zone, parameter, year, statistic),
                sum(values, runs),
                Sum::plus));
    if (year == 0 && statistic == Statistic.MEAN) {
      histogram(parameter).add(values);
    }
  }

  private static Sum sum(float[] values, int[] runs) {
    long pixels = 0;
    double total = 0;
    for (int run = 0; run < runs.length; run += 2) {
      for (int i = runs[run]; i < runs[run + 1]; i++) {
        if (!Float.isNaN(values[i])) {
          pixels++;
          total += values[i];
        }
      }
    }
    return new Sum(pixels, total);
  }

  void add(Totals other) {
    other.sums.forEach((key, sum) -> sums.merge(key, sum, Sum::plus));
    other.histograms.forEach((parameter, histogram) -> histogram(parameter).add(histogram));
  }

  /** Gives zones an empty sum for each statistic over all years, where they have none. */
  void include(Set<String> zones) {
    for (Key key :
        sums.keySet().stream().filter(key -> key.zone.isEmpty() && key.year == 0).toList()) {
      zones.forEach(
          zone -> sums.putIfAbsent(new Key(zone, key.parameter, 0, key.statistic), new Sum(0, 0)));
    }
  }

  Histogram histogram(Parameter parameter) {
    return histograms.computeIfAbsent(parameter, unused -> new Histogram());
  }

  Sum of(String zone, Parameter parameter, int year, Statistic statistic) {
    return sums.getOrDefault(new Key(zone, parameter, year, statistic), new Sum(0, 0));
  }

  /** Returns the years in which any pixel has a season. */
  List<Integer> years() {
    return sums.keySet().stream()
        .filter(
            key -> key.year > 0 && of(key.zone, key.parameter, key.year, key.statistic).pixels > 0)
        .map(Key::year)
        .distinct()
        .sorted()
        .toList();
  }

  /** Returns the zones that have pixels. */
  List<String> zones() {
    return sums.keySet().stream()
        .filter(key -> of(key.zone, key.parameter, key.year, key.statistic).pixels > 0)
        .map(Key::zone)
        .filter(zone -> !zone.isEmpty())
        .distinct()
        .sorted()
        .toList();
  }

  void write(Storage storage, Path folder) {
    CsvText.write(
        storage,
        new Path(folder, "means.csv"),
        List.of("zone", "parameter", "year", "statistic", "pixels", "value"),
        sums.entrySet().stream()
            .filter(entry -> entry.getKey().year == 0 || entry.getValue().pixels > 0)
            .sorted(Map.Entry.comparingByKey(Key.ORDER))
            .map(
                entry -> {
                  Key key = entry.getKey();
                  return List.of(
                      key.zone,
                      key.parameter.label(),
                      key.year == 0 ? "" : Integer.toString(key.year),
                      key.statistic.label(),
                      Long.toString(entry.getValue().pixels),
                      Text.significant(entry.getValue().mean()));
                }));
    CsvText.write(
        storage,
        new Path(folder, "histograms.csv"),
        List.of("parameter", "from", "to", "pixels"),
        histograms.entrySet().stream()
            .flatMap(
                entry ->
                    entry.getValue().bins().stream()
                        .map(
                            bin ->
                                List.of(
                                    entry.getKey().label(),
                                    Text.significant(bin.from()),
                                    Text.significant(bin.to()),
                                    Long.toString(bin.count())))));
  }
}
