package org.landloom.analysis.phenology.fit;

import java.time.LocalDate;
import java.time.Year;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.landloom.run.Settings;

/**
 * A synthetic place whose index rises and falls along two logistic curves a year, so that its
 * seasons are known without any fit.
 *
 * @param rise the day of the year of half height on the way up; the fall is {@code length} later
 * @param pace the days in which the odds of the way up grow by the factor e
 */
public record Meadow(double rise, double length, double pace, double base, double amplitude) {
  public static Meadow random(SplittableRandom random, boolean south) {
    return new Meadow(
        random.nextDouble(100, 150) + (south ? 183 : 0),
        random.nextDouble(130, 180),
        random.nextDouble(7, 13),
        random.nextDouble(0.1, 0.3),
        random.nextDouble(0.35, 0.6));
  }

  public static FitSettings settings(String... assignments) {
    Settings settings = Settings.defaults();
    for (String assignment : assignments) {
      settings = settings.withAssignment("phenology." + assignment);
    }
    return FitSettings.from(settings);
  }

  /** Returns the dates of composites, which start anew each year. */
  public static List<LocalDate> dates(int firstYear, int years, int step) {
    return IntStream.range(firstYear, firstYear + years)
        .boxed()
        .flatMap(
            year ->
                IntStream.iterate(1, day -> day < 360, day -> day + step)
                    .mapToObj(day -> LocalDate.ofYearDay(year, day)))
        .toList();
  }

  public double at(LocalDate date) {
    double sum = 0;
    for (int year = date.getYear() - 1; year <= date.getYear() + 1; year++) {
      double day = date.toEpochDay() - LocalDate.of(year, 1, 1).toEpochDay() + 1 - rise;
      sum += 1 / (1 + Math.exp(-day / pace)) - 1 / (1 + Math.exp((length - day) / pace));
    }
    return base + amplitude * sum;
  }

  /**
   * Returns by how many days a season starts after the nearest day on which a share of the height
   * is reached.
   */
  public double lateness(Season season, double share) {
    double day = season.get(Parameter.START) - rise - pace * Math.log(share / (1 - share));
    return day < -183 ? day + Year.of(season.year() - 1).length() : day;
  }

  public Series clean(List<LocalDate> dates) {
    return series(dates, this::at);
  }

  /**
   * Adds noise of 0.02, loses a tenth of the samples, and lowers another tenth by 20-70% without a
   * flag.
   */
  public Series cloudy(List<LocalDate> dates, SplittableRandom random) {
    return series(
        dates,
        date -> {
          double luck = random.nextDouble();
          return luck < 0.1
              ? Double.NaN
              : (at(date) + random.nextGaussian(0, 0.02))
                  * (luck < 0.2 ? random.nextDouble(0.3, 0.8) : 1);
        });
  }

  public static Series series(List<LocalDate> dates, ToDoubleFunction<LocalDate> value) {
    return new Series(
        "meadow",
        Clock.DAYS,
        dates.stream().mapToDouble(LocalDate::toEpochDay).toArray(),
        dates.stream().mapToDouble(value).toArray(),
        dates.stream().mapToDouble(date -> 1).toArray());
  }
}
