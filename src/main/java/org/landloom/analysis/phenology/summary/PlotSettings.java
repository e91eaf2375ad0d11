package org.landloom.analysis.phenology.summary;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.landloom.analysis.phenology.RunSettings;
import org.landloom.analysis.phenology.fit.FitSettings;
import org.landloom.analysis.phenology.fit.Method;
import org.landloom.run.Settings;
import org.locationtech.jts.geom.Coordinate;

/**
 * The settings of {@link PlotJob}.
 *
 * @param fits one for each method that is drawn
 * @param at the place in rasters, and {@code series} the name among series
 */
public record PlotSettings(
    RunSettings run, List<FitSettings> fits, @Nullable Coordinate at, @Nullable String series) {
  /** Reads and checks the settings. */
  public static PlotSettings from(Settings settings) {
    return new PlotSettings(
        RunSettings.from(settings, "plot.out"),
        Stream.of(Method.SG, Method.AG, Method.DL)
            .map(
                method ->
                    FitSettings.from(
                        settings.withValue("plot", "phenology.method", method.label())))
            .toList(),
        settings.words("plot.at").isEmpty() ? null : settings.place("plot.at"),
        settings.optionalText("plot.series"));
  }
}
