package org.landloom.run;

import com.typesafe.config.ConfigException;
import java.util.List;

/** Names the usual slips in a config file, for which the parser's own words mislead. */
final class ConfigSlips {
  private ConfigSlips() {}

  static BadInputException explain(String name, String text, ConfigException failure) {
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
