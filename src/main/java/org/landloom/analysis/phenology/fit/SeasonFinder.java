package org.landloom.analysis.phenology.fit;

import java.util.ArrayList;
import java.util.List;

/**
 * Finds the seasons of one series after another. It keeps its buffers, so it is not for use by
 * several threads.
 *
 * <p>The curve has a value for each day of a dated series, and for each sample of an undated one.
 */
public final class SeasonFinder {
  private static final int LEAST_SAMPLES = 8;

  private final FitSettings settings;
  private final Samples samples = new Samples();
  private final Curve curve = new Curve();
  private final SeasonLocator locator;
  private final SavitzkyGolay filter;
  private final MergedFit merged;
  private final SeasonGauge gauge;

  /** Creates a finder. */
  public SeasonFinder(FitSettings settings) {
    this.settings = settings;
    this.locator = new SeasonLocator(settings);
    this.filter = new SavitzkyGolay(settings);
    this.merged = new MergedFit(settings, samples, locator.curve);
    this.gauge = new SeasonGauge(settings, samples, curve);
  }

  /**
   * Returns the seasons in order, and one that is {@link Season#missing} for each year without any.
   */
  public List<Season> find(Series series) {
    Clock clock = series.clock();
    samples.load(series, settings);
    curve.size = 0;
    if (samples.size == 0) {
      return byYear(series, List.of(), Reason.NO_DATA);
    } else if (samples.last() - samples.first() < clock.year() / 2) {
      return byYear(series, List.of(), Reason.TOO_SHORT);
    } else if (samples.size < LEAST_SAMPLES) {
      return byYear(series, List.of(), Reason.TOO_FEW_SAMPLES);
    }
    MeanYear mean = MeanYear.of(samples);
    List<SeasonWindow> windows = locator.locate(samples, mean);
    if (windows.isEmpty() && !mean.isCycle()) {
      return byYear(series, List.of(), Reason.FLAT);
    }
    curve.span(Math.floor(samples.first()), samples.last(), 1);
    switch (settings.method()) {
      case SG -> filter.fit(samples, curve);
      case AG, DL -> merged.fit(windows, curve);
      case NONE -> curve.join(samples.times, samples.values, samples.size);
    }
    List<Season> seasons = new ArrayList<>();
    windows.forEach(window -> seasons.add(gauge.measure(window, clock)));
    return byYear(series, seasons, Reason.NO_PEAK);
  }

  /** Returns the curve of the last series at a time, or NaN where none was fitted. */
  public double fitted(double time) {
    return curve.size == 0 || time < samples.first() || time > samples.last()
        ? Double.NaN
        : curve.at(time);
  }

  private List<Season> byYear(Series series, List<Season> seasons, Reason otherwise) {
    Clock clock = series.clock();
    List<Season> all = new ArrayList<>();
    int next = 0;
    int last = clock.yearOf(series.time(series.size() - 1));
    for (int year = clock.yearOf(series.time(0)); year <= last || next < seasons.size(); year++) {
      int before = all.size();
      Reason reason = otherwise;
      for (; next < seasons.size() && seasons.get(next).year() <= year; next++) {
        reason = seasons.get(next).reason();
        if (reason == Reason.OK) {
          all.add(seasons.get(next));
        }
      }
      if (all.size() == before) {
        all.add(Season.missing(year, reason == Reason.NO_PEAK ? withoutPeak(clock, year) : reason));
      }
    }
    return all;
  }

  private Reason withoutPeak(Clock clock, int year) {
    double from = clock.firstOf(year);
    double to = clock.firstOf(year + 1);
    double month = clock.year() / 12;
    if (samples.first() > from + month
        || samples.last() < to - month
        || (samples.first() >= from && locator.isHigh(samples.first()))
        || (samples.last() < to && locator.isHigh(samples.last()))) {
      return Reason.INCOMPLETE;
    }
    return samples.from(to) - samples.from(from) < LEAST_SAMPLES
        ? Reason.TOO_FEW_SAMPLES
        : Reason.NO_PEAK;
  }
}
