package org.landloom.scene.sensor;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.landloom.run.ReferenceTable;

/**
 * A row of {@code sensors.tsv}.
 *
 * @param bandSet which rows of {@code sensor-bands.tsv} are its bands
 * @param fileNames a regular expression for the names of its files; empty if they do not show it
 * @param productNames a regular expression for a part of its products' names; may be empty
 * @param channelNames sets between semicolons, of which any shows it. A set is regular expressions
 *     between spaces: each must be a word in the names of a file's channels, or after {@code !} be
 *     none there or in the file's name. May be empty.
 * @param constellation as STAC calls it; may be empty
 * @param credit what its makers ask for, with {@code {years}} for the years of the scenes
 */
public record Sensor(
    String name,
    String bandSet,
    String fileNames,
    String productNames,
    String channelNames,
    Trust scaling,
    String constellation,
    String credit)
    implements Serializable {
  /** Where the scaling of the sensor's whole numbers comes from. */
  public enum Trust {
    /** From the table, whatever a file says: MODIS's declare the divisor 10000 as their scale. */
    SENSOR,
    /** From the file, else from the table. */
    FILE,
    /** The same, but users convert these files, so it may be wrong, and --scale replaces it. */
    ASSUMED
  }

  private static final List<Sensor> ALL =
      ReferenceTable.rows("sensors.tsv").stream()
          .map(
              row ->
                  new Sensor(
                      row.text("name"),
                      row.text("bands"),
                      row.text("file_names"),
                      row.text("product_names"),
                      row.text("channel_names"),
                      row.choice("scaling", Trust.class),
                      row.text("constellation"),
                      row.text("credit")))
          .toList();

  /** The sensor of SAFE products, and of the archives of format 1. */
  public static final Sensor SENTINEL_2 = named("Sentinel-2").orElseThrow();

  /** Stands for the sensor of bands that have only a common name. */
  public static final Sensor UNKNOWN = ofBandSet("any");

  /** Returns the sensor with a name, in any case. */
  public static Optional<Sensor> named(String name) {
    return ALL.stream().filter(sensor -> sensor.name.equalsIgnoreCase(name)).findFirst();
  }

  /** Returns the sensor that the name of a file or product shows, or else {@link #UNKNOWN}. */
  public static Sensor ofFile(String name) {
    return ofFile(name, List.of());
  }

  /** The same for a file whose channels have names, which may show the sensor too. */
  public static Sensor ofFile(String name, List<String> channels) {
    String words = String.join("  ", channels);
    return ALL.stream()
        .filter(
            sensor ->
                sensor.isNamedIn(name)
                    || channels.stream().limit(1).anyMatch(sensor::isNamedIn)
                    || sensor.hasChannels(words, name))
        .findFirst()
        .orElse(UNKNOWN);
  }

  /** Returns the sensor of the last file or folder in a path that has a product's name. */
  public static Optional<Sensor> ofProduct(String path) {
    return Stream.of(path.split("/"))
        .flatMap(name -> ALL.stream().filter(sensor -> sensor.hasProduct(name)).limit(1))
        .reduce((outer, inner) -> inner);
  }

  private boolean hasProduct(String name) {
    return !productNames.isEmpty() && Pattern.compile(productNames).matcher(name).find();
  }

  private boolean isNamedIn(String name) {
    return !fileNames.isEmpty() && name.matches("(?is)" + fileNames);
  }

  private boolean hasChannels(String words, String file) {
    Predicate<String> holds =
        word ->
            word.startsWith("!")
                ? !hasWord(file + "  " + words, word.substring(1))
                : hasWord(words, word);
    return !channelNames.isEmpty()
        && !words.isEmpty()
        && Stream.of(channelNames.split(";"))
            .anyMatch(set -> Stream.of(set.split(" ")).allMatch(holds));
  }

  private static boolean hasWord(String text, String word) {
    return Pattern.compile("(?i)(?<!\\p{Alnum})(?:" + word + ")(?!\\p{Alnum})")
        .matcher(text)
        .find();
  }

  static Sensor ofBandSet(String set) {
    return ALL.stream().filter(sensor -> sensor.bandSet.equals(set)).findFirst().orElseThrow();
  }

  /** Tells whether this is a real sensor. */
  public boolean isKnown() {
    return !equals(UNKNOWN);
  }

  @Override
  public String toString() {
    return name;
  }
}
