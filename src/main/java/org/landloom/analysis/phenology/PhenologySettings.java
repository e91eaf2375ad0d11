package org.landloom.analysis.phenology;

import java.io.Serializable;
import java.util.List;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;
import org.landloom.analysis.phenology.fit.Clock;
import org.landloom.analysis.phenology.fit.FitSettings;
import org.landloom.run.Settings;
import org.landloom.scene.sensor.SpectralIndex;

/**
 * The settings of a run, apart from those of its scenes.
 *
 * @param index null to take what the input has
 * @param weights by quality flag, from 0
 * @param quality a column, or files with flags
 * @param days a column, or rasters with the day of the year of each acquisition
 */
public record PhenologySettings(
    FitSettings fit,
    @Nullable SpectralIndex index,
    List<Double> weights,
    List<String> quality,
    List<String> days,
    double shiftDays,
    List<String> columns,
    @Nullable String seriesColumn,
    boolean tpa)
    implements Serializable {

  /** Reads and checks the settings. */
  public static PhenologySettings from(Settings settings) {
    List<Double> weights =
        settings.words("phenology.weights").stream()
            .map(word -> NumberUtils.toDouble(word, Double.NaN))
            .toList();
    if (weights.isEmpty() || !weights.stream().allMatch(weight -> weight >= 0 && weight <= 1)) {
      throw settings.wrong(
          "phenology.weights",
          "a weight from 0 to 1 for each flag from 0 on, such as 1,0.5,0.2,0.2");
    }
    return new PhenologySettings(
        FitSettings.from(settings),
        settings.optionalText("phenology.index") == null
            ? null
            : SpectralIndex.from(settings, "phenology.index"),
        weights,
        settings.texts("phenology.quality"),
        settings.texts("phenology.days"),
        settings.number("phenology.shift-days", -183, 183),
        settings.words("phenology.columns"),
        settings.optionalText("phenology.series-column"),
        settings.flag("phenology.tpa"));
  }

  /** Returns the index to compute where the input has only bands. */
  public SpectralIndex computedIndex() {
    return index == null ? SpectralIndex.NDVI : index;
  }

  /**
   * Returns the weight of a sample with a flag. One that has no weight set, or is missing, gives 0.
   */
  public double weightOf(double flag) {
    return flag >= 0 && flag < weights.size() && flag == Math.rint(flag)
        ? weights.get((int) flag)
        : 0;
  }

  /**
   * Returns the time of a sample, from its date's time and its day of the year, which may be NaN.
   */
  public double timeOf(double date, double dayOfYear) {
    return dayOfYear >= 1 && dayOfYear <= 366 ? Clock.acquired(date, dayOfYear) : date + shiftDays;
  }
}
