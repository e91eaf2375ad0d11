package org.landloom.analysis.phenology;

import java.util.List;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.landloom.analysis.mosaic.MosaicSettings;
import org.landloom.analysis.mosaic.ZoneSettings;
import org.landloom.run.Settings;
import org.landloom.storage.result.Destination;

/**
 * The settings of a run on rasters or on series.
 *
 * @param recorded every key under {@code phenology} that shapes the result
 * @param rasterKeys those that the user set and that have no effect on series
 */
public record RunSettings(
    PhenologySettings phenology,
    MosaicSettings scenes,
    ZoneSettings zones,
    Destination out,
    SortedMap<String, String> recorded,
    List<String> rasterKeys) {
  /** Reads and checks the settings. */
  public static RunSettings from(Settings settings) {
    return from(settings, "phenology.out");
  }

  /** The same for a job whose --out has another key. */
  public static RunSettings from(Settings settings, String outKey) {
    SortedMap<String, String> recorded = settings.section("phenology");
    recorded.remove("out");
    return new RunSettings(
        PhenologySettings.from(settings),
        MosaicSettings.from(settings),
        ZoneSettings.from(settings).withoutZones(),
        Destination.from(settings, outKey, "phenology", "scenes", "area"),
        recorded,
        Stream.of(
                "area.path",
                "scenes.period",
                "scenes.dates",
                "scenes.bands",
                "scenes.no-data",
                "scenes.crs",
                "scenes.resolution")
            .filter(settings::isSet)
            .toList());
  }
}
