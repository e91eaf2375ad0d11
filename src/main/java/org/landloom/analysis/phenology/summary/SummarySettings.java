package org.landloom.analysis.phenology.summary;

import org.landloom.analysis.mosaic.ZoneSettings;
import org.landloom.run.Settings;
import org.landloom.storage.result.Destination;

/** The settings of {@link SummaryJob}. */
public record SummarySettings(AnalysisSettings analysis, ZoneSettings zones, Destination out) {
  /** Reads and checks the settings. */
  public static SummarySettings from(Settings settings) {
    return new SummarySettings(
        AnalysisSettings.from(settings),
        ZoneSettings.from(settings),
        Destination.from(settings, "analysis.out", "analysis", "area", "zones"));
  }
}
