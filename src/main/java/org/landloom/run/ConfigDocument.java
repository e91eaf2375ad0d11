package org.landloom.run;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Parses the text of a config file with its includes, and explains what is wrong with one. */
final class ConfigDocument {
  /** Marks the keys whose values no message may show. */
  static final Pattern SECRET = Pattern.compile("(?i)password|secret|totp");

  private static final int MAX_INCLUDE_DEPTH = 10;

  private ConfigDocument() {}

  static Config read(String name, String text, UnaryOperator<String> includes) {
    try {
      return parse(name, text, includes, 0).resolve();
    } catch (ConfigException e) {
      int line = e.origin() == null ? 0 : e.origin().lineNumber();
      boolean secret =
          !(e instanceof ConfigException.UnresolvedSubstitution)
              && line > 0
              && (SECRET.matcher(String.valueOf(e.getMessage())).find()
                  || text.lines().skip(line - 1).limit(1).anyMatch(SECRET.asPredicate()));
      if (secret) {
        // The parser's message quotes what it stumbled over.
        throw new BadInputException(
            e.origin().description()
                + ": this line cannot be read. Put the secret in double quotes.");
      }
      throw explain(name, text, e);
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

  /** Names the usual slips, for which the parser's own words mislead. */
  private static BadInputException explain(String name, String text, ConfigException failure) {
    List<String> lines = text.lines().toList();
    int near =
        failure.origin() == null || !(failure instanceof ConfigException.Parse)
            ? 0
            : Math.min(lines.size(), failure.origin().lineNumber());
    for (int line = 0; line < near; line++) {
      String advice =
          lines.get(line).matches("[^#\\[]*[=:]\\s*-?\\d+,\\d+\\s*(#.*)?")
              ? "write the number with a decimal point, like 0.5"
              : line == near - 1 && lines.get(line).contains("\\")
                  ? "write the path in double quotes, and with / in place of each backslash"
                  : null;
      if (advice != null) {
        return new BadInputException("%s: %s: %s.".formatted(name, line + 1, advice), failure);
      }
    }
    return new BadInputException(
        failure.getMessage() + " (a value with ':' needs quotes)", failure);
  }
}
