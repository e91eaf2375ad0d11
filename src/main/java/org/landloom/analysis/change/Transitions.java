package org.landloom.analysis.change;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonValue;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.format.table.CsvText;
import org.landloom.run.Text;
import org.landloom.storage.Storage;

/** Pixels and their area by the code of their change, for each pair of dates and each zone. */
final class Transitions implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final List<String> COLUMNS =
      List.of("from_date", "to_date", "from_class", "to_class", "pixels", "hectares");

  /** A pair of dates in a zone, or with null in the whole grid. */
  record Key(@Nullable String zone, LocalDate from, LocalDate to) implements Serializable {
    static final Comparator<Key> ORDER =
        Comparator.comparing(Key::zone, Comparator.nullsFirst(Comparator.<String>naturalOrder()))
            .thenComparing(Key::from);

    String name() {
      return "change_" + from + "_" + to;
    }
  }

  static final class Tally implements Serializable {
    private static final long serialVersionUID = 1L;

    @JsonProperty final long[] pixels = new long[LandClass.CODES];
    @JsonProperty final double[] hectares = new double[LandClass.CODES];

    double hectares(IntPredicate wanted) {
      return LandClass.codes().stream()
          .filter(wanted::test)
          .mapToDouble(code -> hectares[code])
          .sum();
    }
  }

  private final Map<Key, Tally> tallies = new HashMap<>();

  /** A tally in a receipt. */
  record Entry(Key key, Tally tally) {}

  @JsonCreator
  static Transitions of(List<Entry> entries) {
    Transitions all = new Transitions();
    entries.forEach(entry -> all.tallies.put(entry.key, entry.tally));
    return all;
  }

  @JsonValue
  List<Entry> entries() {
    return tallies.entrySet().stream()
        .map(tally -> new Entry(tally.getKey(), tally.getValue()))
        .toList();
  }

  Tally of(Key key) {
    return tallies.computeIfAbsent(key, unused -> new Tally());
  }

  /** Counts runs of a tile's pixels, given their square metres for each row or each pixel. */
  void count(Key key, byte[] codes, int[] runs, double[] areas) {
    Tally tally = of(key);
    if (areas.length == codes.length) {
      for (int run = 0; run < runs.length; run += 2) {
        for (int pixel = runs[run]; pixel < runs[run + 1]; pixel++) {
          tally.pixels[codes[pixel]]++;
          tally.hectares[codes[pixel]] += areas[pixel] / 1e4;
        }
      }
      return;
    }
    int width = codes.length / areas.length;
    int[] counts = new int[LandClass.CODES];
    for (int run = 0; run < runs.length; run += 2) {
      for (int from = runs[run]; from < runs[run + 1]; ) {
        int row = from / width;
        for (int to = Math.min(runs[run + 1], (row + 1) * width); from < to; from++) {
          counts[codes[from]]++;
        }
        for (int code = 0; code < counts.length; code++) {
          tally.pixels[code] += counts[code];
          tally.hectares[code] += counts[code] * areas[row] / 1e4;
          counts[code] = 0;
        }
      }
    }
  }

  void add(Transitions other) {
    other.tallies.forEach(
        (key, added) -> {
          Tally tally = of(key);
          for (int code = 0; code < LandClass.CODES; code++) {
            tally.pixels[code] += added.pixels[code];
            tally.hectares[code] += added.hectares[code];
          }
        });
  }

  /** Gives zones an empty tally for each pair of dates, where they have none. */
  void include(Set<String> zones) {
    keys(false).forEach(pair -> zones.forEach(zone -> of(new Key(zone, pair.from, pair.to))));
  }

  List<Key> keys(boolean zones) {
    return tallies.keySet().stream()
        .filter(key -> (key.zone != null) == zones)
        .sorted(Key.ORDER)
        .toList();
  }

  /** Writes a row for each transition that occurs, and one without classes for an empty zone. */
  void write(Storage storage, Path file, boolean zones) {
    CsvText.write(
        storage,
        file,
        zones ? ListUtils.union(List.of("zone"), COLUMNS) : COLUMNS,
        keys(zones).stream().flatMap(this::rows));
  }

  private Stream<List<String>> rows(Key key) {
    Tally tally = of(key);
    if (key.zone != null && LandClass.codes().stream().allMatch(code -> tally.pixels[code] == 0)) {
      return Stream.of(
          List.of(key.zone, key.from.toString(), key.to.toString(), "", "", "0", Text.fixed(0, 4)));
    }
    return LandClass.codes().stream()
        .filter(code -> tally.pixels[code] > 0)
        .map(
            code ->
                Stream.concat(
                        Stream.ofNullable(key.zone),
                        Stream.of(
                                key.from,
                                key.to,
                                code / 10,
                                code % 10,
                                tally.pixels[code],
                                Text.fixed(tally.hectares[code], 4))
                            .map(Object::toString))
                    .toList());
  }
}
