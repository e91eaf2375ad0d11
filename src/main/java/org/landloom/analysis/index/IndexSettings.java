package org.landloom.analysis.index;

import org.landloom.analysis.mosaic.MosaicSettings;
import org.landloom.analysis.mosaic.ZoneSettings;
import org.landloom.run.Settings;
import org.landloom.scene.sensor.SpectralIndex;
import org.landloom.storage.result.Destination;

/** The settings of {@link IndexJob}. */
public record IndexSettings(
    SpectralIndex index, MosaicSettings scenes, ZoneSettings zones, Destination out) {
  /** Reads and checks the settings. */
  public static IndexSettings from(Settings settings) {
    return new IndexSettings(
        SpectralIndex.from(settings, "index.name"),
        MosaicSettings.from(settings),
        ZoneSettings.from(settings).withoutZones(),
        Destination.from(settings, "index.out", "index", "scenes", "area"));
  }
}
