package org.landloom.scene.sensor;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;
import org.landloom.run.ReferenceTable;

/**
 * Tells which band a name means: that of a column, a channel, a variable or a file. Letter case
 * never counts, and in an alias {@code _} stands for any separator.
 */
public final class BandNames {
  private static final String SEPARATOR = "[^\\p{L}\\d]{1,3}";

  private static final Pattern LANDSAT_NAME = Pattern.compile("(?i)SR_B[1-7]");

  /** What comes before a number that says nothing of Sentinel-2, as in ndvi_b1 or SR_B4. */
  private static final Pattern NUMBERED =
      Pattern.compile("(?is)(.*[^\\p{L}\\d])?(ndvi|evi|ndwi|refl|sr|st)" + SEPARATOR);

  /**
   * A band's word in the name of a file.
   *
   * @param before the name up to the word, and {@code after} the rest of it
   * @param metres the resolution that follows the word, as in B04_10m, or 0
   */
  public record Word(SensorBand band, String before, String after, int metres) {}

  /** A row, with the words for it in any file, and those in files that show its sensor. */
  private record Entry(SensorBand band, List<String> sets, Pattern anywhere, Pattern own) {
    Pattern words(Sensor shown) {
      return shown.isKnown() ? own : anywhere;
    }

    SensorBand on(Sensor shown) {
      return sets.contains(shown.bandSet()) && shown.isKnown() ? band.on(shown) : band;
    }
  }

  private static final List<Entry> ENTRIES =
      ReferenceTable.rows("sensor-bands.tsv").stream().map(BandNames::entry).toList();

  private static final Map<String, SensorBand> COLUMNS = new LinkedHashMap<>();

  static {
    ENTRIES.stream()
        .map(Entry::band)
        .filter(band -> band.kind() != SensorBand.Kind.UNUSED)
        .forEach(band -> COLUMNS.putIfAbsent(band.name(), band));
  }

  /** The order of bands in scenes and of columns in archives, which is the table's. */
  public static final Comparator<String> ORDER =
      Comparator.<String>comparingInt(List.copyOf(COLUMNS.keySet())::indexOf)
          .thenComparing(Comparator.naturalOrder());

  private BandNames() {}

  private static Entry entry(ReferenceTable.Line row) {
    List<String> sets = List.of(row.text("bands").split(" "));
    return new Entry(
        SensorBand.of(Sensor.ofBandSet(sets.get(0)), row),
        sets,
        words(row.text("aliases")),
        words(row.text("aliases"), row.text("own_aliases")));
  }

  private static Pattern words(String... aliases) {
    String any =
        Stream.of(aliases).filter(alias -> !alias.isEmpty()).collect(Collectors.joining("|"));
    return Pattern.compile(
        "(?i)(?<![\\p{L}\\d])(?:%s)(?:[_-](?<metres>[126]0)m)?(?![\\p{L}\\d])"
            .formatted(any.isEmpty() ? "(?!)" : any.replace("_", SEPARATOR)));
  }

  /** A file that shows its sensor has that sensor's bands and common ones, and no other's. */
  private static Stream<Entry> entries(Sensor shown) {
    return ENTRIES.stream()
        .filter(
            entry ->
                !shown.isKnown()
                    || !entry.band.sensor().isKnown()
                    || entry.sets.contains(shown.bandSet()));
  }

  /** Returns the band that a column is named after, by its exact name. */
  public static Optional<SensorBand> column(String name) {
    return Optional.ofNullable(COLUMNS.get(name));
  }

  /** Tells whether a column holds measured light. */
  public static boolean isSpectral(String column) {
    return column(column).filter(SensorBand::isSpectral).isPresent();
  }

  /** Returns a sensor's bands in their order. */
  public static List<SensorBand> of(Sensor sensor) {
    return ENTRIES.stream()
        .filter(entry -> entry.sets.contains(sensor.bandSet()))
        .map(entry -> entry.on(sensor))
        .toList();
  }

  /** Returns a sensor's own band by its name, its common name or an alias. */
  public static Optional<SensorBand> of(Sensor sensor, String name) {
    return of(sensor).stream()
        .filter(band -> band.commonName().equals(name))
        .findFirst()
        .or(() -> whole(name, sensor).filter(band -> band.sensor().equals(sensor)));
  }

  /**
   * Tells whether a name is one of Landsat's, such as SR_B4, whose band depends on the satellite.
   */
  public static boolean isNumbered(String name) {
    return LANDSAT_NAME.matcher(name).matches();
  }

  /** Returns what a user typed as a name that {@link SensorBand#answersTo} takes, if it is one. */
  public static Optional<String> asked(String name) {
    return isNumbered(name)
        ? Optional.of(name.toUpperCase(Locale.ROOT))
        : typed(name).map(SensorBand::name);
  }

  /** Returns the band that a user typed: by an alias, or by the name of its column. */
  public static Optional<SensorBand> typed(String name) {
    return whole(name, Sensor.UNKNOWN)
        .or(
            () ->
                COLUMNS.values().stream()
                    .filter(band -> band.name().equalsIgnoreCase(name.strip()))
                    .findFirst())
        .filter(band -> band.kind() != SensorBand.Kind.UNUSED);
  }

  /** Returns the band that all of a name means, in a file that shows a sensor or none. */
  public static Optional<SensorBand> whole(String name, Sensor shown) {
    String plain = name.replaceAll("^[^\\p{L}\\d]+|[^\\p{L}\\d]+$", "");
    return entries(shown)
        .filter(entry -> entry.words(shown).matcher(plain).matches())
        .findFirst()
        .map(entry -> entry.on(shown));
  }

  /**
   * Returns the band of a channel's description. A sensor's own name may have more behind it, as in
   * GDAL's "B4, central wavelength 665 nm".
   */
  public static Optional<SensorBand> described(String description, Sensor shown) {
    return whole(description, shown)
        .or(
            () ->
                whole(description.strip().replaceFirst("(?is)^((SR_)?\\p{Alnum}*).*", "$1"), shown)
                    .filter(
                        band -> band.sensor().isKnown() && band.kind() != SensorBand.Kind.PICTURE))
        .filter(band -> band.kind() != SensorBand.Kind.UNUSED);
  }

  /**
   * Finds the band that a file's name, without its ending, holds as a word. Of several, the last
   * counts.
   */
  public static Optional<Word> within(String name) {
    Sensor shown = Sensor.ofFile(name);
    List<Word> found = new ArrayList<>();
    for (Entry entry : entries(shown).toList()) {
      for (Matcher word = entry.words(shown).matcher(name); word.find(); ) {
        if (!word.group().matches("(?i)b\\d+")
            || !NUMBERED.matcher(name).region(0, word.start()).matches()) {
          found.add(
              new Word(
                  entry.on(shown),
                  name.substring(0, word.start()),
                  name.substring(word.end()),
                  NumberUtils.toInt(word.group("metres"))));
        }
      }
    }
    return found.stream()
        .min(
            Comparator.comparingInt((Word word) -> word.after.length())
                .thenComparingInt(word -> word.before.length()));
  }
}
