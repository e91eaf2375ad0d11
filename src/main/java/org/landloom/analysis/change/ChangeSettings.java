package org.landloom.analysis.change;

import org.landloom.analysis.mosaic.MosaicSettings;
import org.landloom.analysis.mosaic.ZoneSettings;
import org.landloom.run.Settings;
import org.landloom.storage.result.Destination;

/** The settings of {@link ChangeJob}. */
public record ChangeSettings(
    ChangeRules rules, MosaicSettings scenes, ZoneSettings zones, Destination out) {
  /** Reads and checks the settings. */
  public static ChangeSettings from(Settings settings) {
    return new ChangeSettings(
        ChangeRules.from(settings),
        MosaicSettings.from(settings),
        ZoneSettings.from(settings),
        Destination.from(settings, "change.out", "change", "scenes", "area", "zones"));
  }
}
