package org.landloom.analysis.mosaic;

import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.landloom.format.polygons.PolygonChoice;
import org.landloom.grid.Crs;
import org.landloom.run.Settings;
import org.landloom.scene.sensor.ScalingChoice;

/**
 * How scenes are read and put together.
 *
 * @param period day, month, year, or a number of days like 10d
 * @param median else the earliest valid pixel of a period counts
 * @param resolution 0 for the earliest scene's
 */
public record MosaicSettings(
    List<String> bands,
    ScalingChoice scaling,
    boolean mask,
    String period,
    boolean median,
    @Nullable Crs crs,
    double resolution,
    @Nullable PolygonChoice area) {
  /** Reads and checks the settings. */
  public static MosaicSettings from(Settings settings) {
    ScalingChoice scaling =
        new ScalingChoice(
            settings.isSet("scenes.scale") ? settings.number("scenes.scale", 1e-12, 1e6) : null,
            settings.isSet("scenes.offset") ? settings.number("scenes.offset", -1e6, 1e6) : null);

    String period = settings.text("scenes.period", "--period").toLowerCase(Locale.ROOT);
    if (!period.matches("day|month|year|[1-9]\\d{0,2}d")) {
      throw settings.wrong("scenes.period", "day, month, year, or a number of days like 10d");
    }
    String combine = settings.choice("scenes.combine", List.of("auto", "mosaic", "median"));
    String crs = settings.optionalText("scenes.crs");
    return new MosaicSettings(
        settings.words("scenes.bands"),
        scaling,
        settings.flag("scenes.mask"),
        period,
        combine.equals("auto") ? !period.equals("day") : combine.equals("median"),
        crs == null ? null : Crs.parse(crs),
        settings.number("scenes.resolution", 0, 1e6),
        PolygonChoice.from(settings, "area").orElse(null));
  }

  /** Returns the first day of a date's period. Periods of some days start anew each year. */
  LocalDate startOf(LocalDate date) {
    return switch (period) {
      case "day" -> date;
      case "month" -> date.withDayOfMonth(1);
      case "year" -> date.withDayOfYear(1);
      default ->
          date.minusDays((date.getDayOfYear() - 1) % Integer.parseInt(StringUtils.chop(period)));
    };
  }
}
