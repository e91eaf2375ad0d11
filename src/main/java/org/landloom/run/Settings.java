package org.landloom.run;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import com.typesafe.config.ConfigValueType;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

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
  private static final int MAX_INCLUDE_DEPTH = 10;

  private final Config config;

  /** Kept flat: in a tree, fs.s3a.endpoint.region would replace fs.s3a.endpoint. */
  private final SortedMap<String, String> spark;

  private Settings(Config config, SortedMap<String, String> spark) {
    this.spark = spark;
    this.config = config;
  }

  /** Returns the defaults. */
  public static Settings defaults() {
    return new Settings(DEFAULTS, new TreeMap<>());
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
    try {
      return with(parse(name, text, includes, 0).resolve());
    } catch (ConfigException e) {
      throw new BadInputException(e.getMessage() + " (values with ':' or '\\' need quotes)", e);
    }
  }

  private static Config parse(String name, String text, UnaryOperator<String> includes, int depth) {
    // The default passes over a file that it cannot find, and its settings with it.
    ConfigIncluder includer =
        new ConfigIncluder() {
          @Override
          public ConfigIncluder withFallback(ConfigIncluder fallback) {
            return this;
          }

          @Override
          public ConfigObject include(ConfigIncludeContext context, String file) {
            if (depth == MAX_INCLUDE_DEPTH) {
              throw new BadInputException(file + " includes itself. Remove one include.");
            }
            return parse(file, includes.apply(file), includes, depth + 1).root();
          }
        };
    // HOCON ends a comment only at a line feed.
    return ConfigFactory.parseString(
        text.replaceAll("\r\n?", "\n"),
        ConfigParseOptions.defaults().setOriginDescription(name).setIncluder(includer));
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
    boolean untouched =
        config.hasPath(key)
            && config.getValue(key).origin().equals(DEFAULTS.getValue(key).origin());
    return untouched ? withValue("the default", key, value) : this;
  }

  private Settings with(Config layer) {
    SortedMap<String, String> properties = new TreeMap<>(spark);
    for (Map.Entry<String, ConfigValue> entry : layer.entrySet()) {
      String key = entry.getKey();
      boolean known =
          DEFAULTS.hasPath(key) && DEFAULTS.getValue(key).valueType() != ConfigValueType.OBJECT;
      if (plain(key).startsWith(SPARK)) {
        properties.put(
            plain(key), new Settings(layer, spark).read(key, "a single value", layer::getString));
      } else if (!known) {
        throw new BadInputException(
            "%s: unknown setting '%s'. Did you mean '%s'? conf/application.conf lists them all."
                .formatted(entry.getValue().origin().description(), key, nearestKey(key)));
      }
    }
    return new Settings(layer.withFallback(config), properties);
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
    if (text == null) {
      throw missing(key, flag);
    }
    return text;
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

  /** Returns one of the given words, in whatever case it was typed. */
  public String choice(String key, List<String> words) {
    String expected = "one of " + String.join(", ", words);
    String word = read(key, expected, config::getString).toLowerCase(Locale.ROOT);
    if (!words.contains(word)) {
      throw wrong(key, expected);
    }
    return word;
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
    if (!config.hasPath(key)) {
      return new BadInputException(key + " must be " + expected + ", not null");
    }
    ConfigValue value = config.getValue(key);
    return new BadInputException(
        "%s: %s must be %s, not '%s'"
            .formatted(value.origin().description(), key, expected, value.unwrapped()));
  }

  private <T> T read(String key, String expected, Function<String, T> getter) {
    try {
      return getter.apply(key);
    } catch (ConfigException | IllegalArgumentException e) {
      throw wrong(key, expected);
    }
  }
}
