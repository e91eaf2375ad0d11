package org.landloom.analysis.phenology.summary;

import java.util.List;
import org.landloom.analysis.phenology.fit.Parameter;
import org.landloom.run.BadInputException;
import org.landloom.run.Settings;
import org.landloom.storage.result.Destination;

/** The settings of {@link ValidationJob}. */
public record ValidationSettings(
    AnalysisSettings analysis, List<String> observations, Destination out) {
  /** Reads and checks the settings. */
  public static ValidationSettings from(Settings settings) {
    return new ValidationSettings(
        AnalysisSettings.from(settings),
        settings.paths("analysis.observations", "--observations"),
        Destination.from(settings, "analysis.out", "analysis"));
  }

  /**
   * Returns the time of a season that is compared, or throws if the parameters are not one such.
   */
  Parameter parameter() {
    List<Parameter> asked = analysis.parameters();
    if (asked.size() > 1 || !asked.stream().allMatch(Parameter::isTime)) {
      throw new BadInputException(
          "--parameter (analysis.parameters) must be one of start, mid, end");
    }
    return asked.isEmpty() ? Parameter.START : asked.get(0);
  }
}
