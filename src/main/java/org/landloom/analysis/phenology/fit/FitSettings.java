package org.landloom.analysis.phenology.fit;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.landloom.run.Settings;
import org.landloom.run.Text;

/**
 * How seasons are found; {@code conf/application.conf} explains each value.
 *
 * @param level NaN to use {@code threshold}
 * @param seasons a year: 1 or 2, or 0 to decide for each year
 */
public record FitSettings(
    Method method,
    double validMin,
    double validMax,
    double spike,
    int halfWindow,
    int envelopeIterations,
    double envelopeStrength,
    double threshold,
    double level,
    double minAmplitude,
    int seasons,
    double secondSeason,
    double maxGapDays)
    implements Serializable {

  /** Reads and checks the settings. */
  public static FitSettings from(Settings settings) {
    double min = settings.number("phenology.valid-min", -1e9, 1e9);
    double max = settings.number("phenology.valid-max", -1e9, 1e9);
    if (max <= min) {
      throw settings.wrong(
          "phenology.valid-max", "above phenology.valid-min, which is " + Text.number(min));
    }
    String method =
        settings.choice("phenology.method", Stream.of(Method.values()).map(Method::label).toList());
    List<String> seasons = List.of("auto", "1", "2");
    return new FitSettings(
        Method.valueOf(method.toUpperCase(Locale.ROOT)),
        min,
        max,
        settings.number("phenology.spike", 0, 100),
        settings.integer("phenology.half-window", 1, 200),
        settings.integer("phenology.envelope-iterations", 1, 10),
        settings.number("phenology.envelope-strength", 1, 10),
        settings.number("phenology.threshold", 0, 0.99),
        settings.optionalText("phenology.level") == null
            ? Double.NaN
            : settings.number("phenology.level", min, max),
        settings.number("phenology.min-amplitude", 0, 1e9),
        seasons.indexOf(settings.choice("phenology.seasons", seasons)),
        settings.number("phenology.second-season", 0, 1),
        settings.number("phenology.max-gap-days", 1, 1000));
  }

  /** Returns the factor on the squared weight of a sample that lies below the last fit. */
  double belowEnvelope() {
    return 1 / (envelopeStrength * envelopeStrength);
  }
}
