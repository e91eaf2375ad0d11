package org.landloom.analysis.mosaic;

import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import org.apache.commons.lang3.StringUtils;
import org.landloom.format.polygons.PolygonChoice;
import org.landloom.grid.Crs;
import org.landloom.run.Settings;
import org.landloom.scene.composite.CommonGrid;
import org.landloom.scene.input.ValueOverride;

/**
 * Which scenes to read, and how to put them together.
 *
 * @param bands the names of a stack's channels in order
 * @param dates as typed: dates, or the path of a file with them
 * @param period day, month, year, or a number of days like 10d
 * @param median else the earliest valid pixel of a period counts
 */
public record MosaicSettings(
    List<String> inputs,
    List<String> bands,
    ValueOverride override,
    List<String> dates,
    boolean mask,
    String period,
    boolean median,
    CommonGrid.Choice grid) {
  /** Reads and checks the settings. */
  public static MosaicSettings from(Settings settings) {
    ValueOverride override =
        new ValueOverride(
            settings.isSet("scenes.scale") ? settings.number("scenes.scale", 1e-12, 1e6) : null,
            settings.isSet("scenes.offset") ? settings.number("scenes.offset", -1e6, 1e6) : null,
            ValueOverride.noData(settings, "scenes.no-data"));
    String period = settings.text("scenes.period", "--period").toLowerCase(Locale.ROOT);
    if (!period.matches("day|month|year|[1-9]\\d{0,2}d")) {
      throw settings.wrong("scenes.period", "day, month, year, or a number of days like 10d");
    }
    String combine = settings.choice("scenes.combine", List.of("auto", "mosaic", "median"));
    String crs = settings.optionalText("scenes.crs");
    return new MosaicSettings(
        settings.paths("scenes.input", "--input"),
        settings.words("scenes.bands"),
        override,
        settings.texts("scenes.dates"),
        settings.flag("scenes.mask"),
        period,
        combine.equals("auto") ? !period.equals("day") : combine.equals("median"),
        new CommonGrid.Choice(
            crs == null ? null : Crs.parse(crs),
            settings.number("scenes.resolution", 0, 1e6),
            PolygonChoice.from(settings, "area").orElse(null)));
  }

  /**
   * Returns these for images that go with the scenes, such as flags, whose values are taken as they
   * are.
   */
  public MosaicSettings beside(List<String> others) {
    return new MosaicSettings(
        others, List.of(), ValueOverride.NONE, dates, false, period, median, grid);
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
