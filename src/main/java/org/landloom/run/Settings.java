package org.landloom.run;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import com.typesafe.config.ConfigValueType;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;

/**
 * The settings of one run, layered over the defaults of {@code conf/application.conf}.
 *
 * <p>That file is also the list of keys: any other key is refused as soon as it is added, except
 * under {@code spark}, which is Spark's own. Every error names the key and where it was set.
 */
public final class Settings {
  private static final Config DEFAULTS =
      ConfigFactory.parseResources(Settings.class, "/org/landloom/application.conf");
  private static final String SPARK = "spark.";

  /** A key of a mirror. Mirrors have any name, and the keys of {@code mirrors.default}. */
  private static final Pattern MIRROR_KEY = Pattern.compile("^(mirrors\\.[\\w-]+)\\.(.+)");

  private static final String MIRROR_DEFAULT = "mirrors.default";

  private final Config config;

  /** Kept flat: in a tree, fs.s3a.endpoint.region would replace fs.s3a.endpoint. */
  private final SortedMap<String, String> spark;

  private final boolean checking;

  private Settings(Config config, SortedMap<String, String> spark, boolean checking) {
    this.checking = checking;
    this.spark = spark;
    this.config = config;
  }

  /** Returns the defaults. */
  public static Settings defaults() {
    return new Settings(DEFAULTS, new TreeMap<>(), false);
  }

  /** Returns these settings overridden by a HOCON document, called {@code name} in errors. */
  public Settings withDocument(String name, String text) {
    return withDocument(
        name,
        text,
        included -> {
          throw new BadInputException(name + " cannot include " + included);
        });
  }

  /** The same, where {@code includes} gives the text of each file that the document includes. */
  public Settings withDocument(String name, String text, UnaryOperator<String> includes) {
    return with(ConfigDocument.read(name, text, includes));
  }

  /** Returns these settings overridden by {@code key=value}. The value needs no quotes. */
  public Settings withAssignment(String assignment) {
    int equals = assignment.indexOf('=');
    if (equals < 1) {
      throw new BadInputException("--set " + assignment + ": expected key=value");
    }
    String key = assignment.substring(0, equals).strip();
    String value = assignment.substring(equals + 1).strip();
    return value.startsWith("[") || value.startsWith("\"")
        ? withDocument("--set", key + " = " + value)
        : withValue("--set", key, value);
  }

  /** Returns these settings with one plain value or list replaced; null changes nothing. */
  public Settings withValue(String origin, String key, @Nullable Object value) {
    if (value == null) {
      return this;
    }
    try {
      return with(ConfigValueFactory.fromAnyRef(value, origin).atPath(key));
    } catch (ConfigException e) {
      throw new BadInputException(origin + ": '" + key + "' is not the name of a setting", e);
    }
  }

  /** Returns these settings with another default for a key, which counts unless the user set it. */
  public Settings withDefault(String key, Object value) {
    return isSet(key) ? this : withValue("the default", key, value);
  }

  /**
   * Returns these settings for checking the values of a job that is not being run: whatever it
   * would have to be given reads as some text.
   */
  public Settings forCheck() {
    return new Settings(config, spark, true);
  }

  /**
   * Tells whether these are {@link #forCheck}, so that what a job would be given may be missing.
   */
  public boolean isChecking() {
    return checking;
  }

  /** Tells whether a key has its value from a flag of its own. */
  public boolean isFlag(String key) {
    return config.getValue(key).origin().description().matches("--(?!set\\b).*");
  }

  /** Tells whether the user set a key, or any key of a section. */
  public boolean isSet(String key) {
    if (!config.hasPath(key) || !DEFAULTS.hasPath(key)) {
      return true;
    } else if (config.getValue(key) instanceof ConfigObject section) {
      return section.keySet().stream().anyMatch(child -> isSet(key + "." + child));
    }
    return !config.getValue(key).origin().equals(DEFAULTS.getValue(key).origin());
  }

  /** Returns the names of the mirrors, sorted. */
  public List<String> mirrors() {
    return config.getObject("mirrors").keySet().stream()
        .filter(name -> !name.equals("default"))
        .sorted()
        .toList();
  }

  private Settings with(Config layer) {
    SortedMap<String, String> properties = new TreeMap<>(spark);
    for (Map.Entry<String, ConfigValue> entry : layer.entrySet()) {
      String key = entry.getKey();
      String model = MIRROR_KEY.matcher(key).replaceFirst(MIRROR_DEFAULT + ".$2");
      boolean known =
          DEFAULTS.hasPath(model) && DEFAULTS.getValue(model).valueType() != ConfigValueType.OBJECT;
      if (plain(key).startsWith(SPARK)) {
        properties.put(
            plain(key),
            new Settings(layer, spark, checking).read(key, "a single value", layer::getString));
      } else if (!known) {
        throw new BadInputException(
            "%s: unknown setting '%s'. Did you mean '%s'? conf/application.conf lists them all."
                .formatted(entry.getValue().origin().description(), key, nearestKey(model)));
      }
    }
    return new Settings(layer.withFallback(config), properties, checking);
  }

  /** Returns the key that holds a key's value: for a mirror that does not set it, the default's. */
  private String holder(String key) {
    return config.hasPathOrNull(key)
        ? key
        : MIRROR_KEY.matcher(key).replaceFirst(MIRROR_DEFAULT + ".$2");
  }

  private static String plain(String key) {
    return String.join(".", ConfigUtil.splitPath(key));
  }

  private static String nearestKey(String key) {
    List<String> keys = DEFAULTS.entrySet().stream().map(Map.Entry::getKey).toList();
    List<String> related =
        keys.stream()
            .filter(known -> known.endsWith("." + key) || known.equals(key + ".path"))
            .toList();
    return Text.nearest(key, related.isEmpty() ? keys : related).orElseThrow();
  }

  /** Returns a text, or null where it is empty, which stands for "not set". */
  public @Nullable String optionalText(String key) {
    String text = read(key, "a text", config::getString);
    return text.isBlank() ? null : text;
  }

  /** Returns a text that must be set, here or by {@code flag}. */
  public String text(String key, String flag) {
    String text = optionalText(key);
    if (text == null && !checking) {
      throw missing(key, flag);
    }
    return text == null ? flag : text;
  }

  /** Returns a list of texts. A single text counts as a list of one. */
  public List<String> texts(String key) {
    return read(
        key,
        "a list of texts",
        path ->
            config.getValue(path).valueType() == ConfigValueType.LIST
                ? config.getStringList(path)
                : List.of(config.getString(path)));
  }

  /** Returns a list of paths, of which there must be one, here or by {@code flag}. */
  public List<String> paths(String key, String flag) {
    List<String> paths = texts(key);
    if ((paths.isEmpty() || paths.contains("")) && !checking) {
      throw missing(key, flag);
    }
    return paths;
  }

  /** Returns a list of words, which may also be given as one text with commas. */
  public List<String> words(String key) {
    return texts(key).stream()
        .flatMap(text -> Stream.of(text.split(",")))
        .map(String::strip)
        .filter(word -> !word.isEmpty())
        .toList();
  }

  /** Returns a date, or null where it is empty. */
  public @Nullable LocalDate optionalDate(String key) {
    String text = optionalText(key);
    return text == null
        ? null
        : Dates.parse(text).orElseThrow(() -> wrong(key, "a date such as 2024-06-30"));
  }

  /** Returns a place, written as longitude and latitude. */
  public Coordinate place(String key) {
    List<Double> numbers =
        words(key).stream().map(word -> NumberUtils.toDouble(word, Double.NaN)).toList();
    if (numbers.size() != 2
        || !(Math.abs(numbers.get(0)) <= 180 && Math.abs(numbers.get(1)) <= 90)) {
      throw wrong(key, "longitude,latitude, such as 13.4,52.5");
    }
    return new Coordinate(numbers.get(0), numbers.get(1));
  }

  /** Returns a positive time with its unit, written like {@code 90s} or {@code 2h}. */
  public Duration duration(String key) {
    String expected = "a time with its unit, such as 90s, 10m or 2h, of at most 20 days";
    Duration value = read(key, expected, config::getDuration);
    if (value.toMillis() <= 0
        || value.toDays() > 20
        || NumberUtils.isCreatable(config.getString(key))) {
      throw wrong(key, expected);
    }
    return value;
  }

  /** Returns one of the given words, in whatever case it was typed. */
  public String choice(String key, List<String> words) {
    String expected = "one of " + String.join(", ", words);
    String word = read(key, expected, config::getString).toLowerCase(Locale.ROOT);
    if (!words.contains(word)) {
      throw wrong(key, expected);
    }
    return word;
  }

  /** Returns the constant whose text was typed, which must be, here or by {@code flag}. */
  public <T extends Enum<T>> T choice(String key, String flag, Class<T> type) {
    List<T> all = List.of(type.getEnumConstants());
    List<String> words = all.stream().map(T::toString).toList();
    text(key, flag);
    return all.get(optionalText(key) == null ? 0 : words.indexOf(choice(key, words)));
  }

  /** Returns true or false. */
  public boolean flag(String key) {
    return read(key, "true or false", config::getBoolean);
  }

  /** Returns a number from {@code min} to {@code max}, both included. */
  public double number(String key, double min, double max) {
    String expected = "a number from " + Text.number(min) + " to " + Text.number(max);
    double value = read(key, expected, config::getDouble);
    if (!(value >= min && value <= max)) {
      throw wrong(key, expected);
    }
    return value;
  }

  /** Returns a whole number from {@code min} to {@code max}, both included. */
  public int integer(String key, int min, int max) {
    String expected = "a whole number from " + min + " to " + max;
    double value = read(key, expected, config::getDouble);
    if (value < min || value > max || value != Math.rint(value)) {
      throw wrong(key, expected);
    }
    return (int) value;
  }

  /** Returns a positive size in bytes, written like {@code 256m}. */
  public long bytes(String key) {
    String expected = "a size such as 256m";
    long value = read(key, expected, config::getBytes);
    if (value <= 0) {
      throw wrong(key, expected);
    }
    return value;
  }

  /** Returns the values of a section as texts, by their keys within it. */
  public SortedMap<String, String> section(String name) {
    SortedMap<String, String> values = new TreeMap<>();
    config
        .getObject(name)
        .keySet()
        .forEach(key -> values.put(key, String.join(",", texts(name + "." + key))));
    return values;
  }

  /** Returns everything under {@code spark}, by Spark's own property names. */
  public SortedMap<String, String> sparkProperties() {
    return new TreeMap<>(spark);
  }

  /** Returns the error for a setting that has to be given. */
  public BadInputException missing(String key, String flag) {
    return new BadInputException(flag + " is missing. Give it, or set " + key + " in the config.");
  }

  /** Returns the error for a value that is not what was {@code expected}. */
  public BadInputException wrong(String key, String expected) {
    if (!config.hasPath(key) || ConfigDocument.SECRET.matcher(key).find()) {
      return new BadInputException(key + " must be " + expected);
    }
    ConfigValue value = config.getValue(key);
    return new BadInputException(
        "%s: %s must be %s, not '%s'"
            .formatted(value.origin().description(), key, expected, value.unwrapped()));
  }

  private <T> T read(String key, String expected, Function<String, T> getter) {
    try {
      return getter.apply(holder(key));
    } catch (ConfigException | IllegalArgumentException e) {
      throw wrong(key, expected);
    }
  }
}
