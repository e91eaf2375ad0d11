package org.landloom.scene.sensor;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.landloom.run.ReferenceTable;

/**
 * A row of {@code sensors.tsv}.
 *
 * @param bandSet which rows of {@code sensor-bands.tsv} are its bands
 * @param fileNames a regular expression for the names of its files; empty if they do not show it
 * @param channelNames regular expressions, between spaces, of which each must be a word in the
 *     names of a file's channels for these to show it; may be empty
 * @param constellation as STAC calls it; may be empty
 * @param credit what its makers ask for, with {@code {years}} for the years of the scenes
 */
public record Sensor(
    String name,
    String bandSet,
    String fileNames,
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
                    || sensor.hasChannels(words))
        .findFirst()
        .orElse(UNKNOWN);
  }

  private boolean isNamedIn(String name) {
    return !fileNames.isEmpty() && name.matches("(?is)" + fileNames);
  }

  private boolean hasChannels(String words) {
    return !channelNames.isEmpty()
        && Stream.of(channelNames.split(" "))
            .map(word -> Pattern.compile("(?i)(?<!\\p{Alnum})(?:" + word + ")(?!\\p{Alnum})"))
            .allMatch(word -> word.matcher(words).find());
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
