package org.landloom.analysis.index;

import org.landloom.analysis.mosaic.MosaicSettings;
import org.landloom.run.Settings;
import org.landloom.scene.sensor.SpectralIndex;

/** The settings of {@link IndexJob}. */
public record IndexSettings(SpectralIndex index, MosaicSettings scenes) {
  /** Reads and checks the settings. */
  public static IndexSettings from(Settings settings) {
    return new IndexSettings(
        SpectralIndex.from(settings, "index.name"), MosaicSettings.from(settings));
  }
}
