package org.landloom.analysis.phenology.summary;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import org.landloom.analysis.phenology.fit.Parameter;
import org.landloom.run.Settings;

/**
 * The settings of the jobs on finished runs.
 *
 * @param parameters empty for each job's default
 * @param season which of a year's seasons, from 1
 * @param firstMonth of a year; 0 to take the run's quiet month
 */
public record AnalysisSettings(
    List<Parameter> parameters,
    int season,
    int firstMonth,
    List<String> species,
    List<String> phenophases,
    int firstDay,
    int lastDay)
    implements Serializable {

  /** Reads and checks the settings. */
  public static AnalysisSettings from(Settings settings) {
    List<String> names = Parameter.ALL.stream().map(Parameter::label).toList();
    List<String> asked =
        settings.words("analysis.parameters").stream()
            .map(word -> word.toLowerCase(Locale.ROOT).replace('-', '_'))
            .distinct()
            .toList();
    if (!names.containsAll(asked)) {
      throw settings.wrong("analysis.parameters", "some of " + String.join(", ", names));
    }
    int first = settings.integer("analysis.first-day", -366, 366);
    return new AnalysisSettings(
        asked.stream().map(name -> Parameter.ALL.get(names.indexOf(name))).toList(),
        settings.integer("analysis.season", 1, 4),
        settings.integer("analysis.first-month", 0, 12),
        settings.words("analysis.species"),
        settings.words("analysis.phenophases"),
        first,
        settings.integer("analysis.last-day", first, 732));
  }
}
