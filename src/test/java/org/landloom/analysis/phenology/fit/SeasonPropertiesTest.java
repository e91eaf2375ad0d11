package org.landloom.analysis.phenology.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

class SeasonPropertiesTest {
  /** Any eight years hold two leap years. */
  @Property(tries = 24, seed = "1")
  void findsTheKnownStartThroughClouds(
      @ForAll long seed,
      @ForAll boolean south,
      @ForAll boolean modis,
      @ForAll @IntRange(min = 1990, max = 2030) int year) {
    for (String method : List.of("sg", "ag", "dl")) {
      SplittableRandom random = new SplittableRandom(seed);
      SeasonFinder finder = new SeasonFinder(Meadow.settings("method=" + method));
      DescriptiveStatistics errors = new DescriptiveStatistics();
      for (int place = 0; place < 100; place++) {
        Meadow meadow = Meadow.random(random, south);

        for (Season season :
            finder.find(meadow.cloudy(Meadow.dates(year, 8, modis ? 16 : 10), random))) {
          if (season.isFound()) {
            errors.addValue(Math.abs(meadow.lateness(season, 0.3)));
          }
        }
      }
      assertThat(errors.getN()).as(method).isBetween(south ? 665L : 760L, 800L);
      assertThat(errors.getPercentile(50)).as(method).isLessThan(5);
    }
  }

  @Property(tries = 2000, seed = "2")
  void anySeriesGivesEachYearASoundSeasonOrAReason(@ForAll long seed, @ForAll Method method) {
    SplittableRandom random = new SplittableRandom(seed);
    List<LocalDate> dates =
        random
            .ints(random.nextInt(1, 150), 0, random.nextInt(1, 2500))
            .sorted()
            .mapToObj(LocalDate::ofEpochDay)
            .toList();
    Meadow meadow =
        new Meadow(
            random.nextDouble(365),
            random.nextDouble(5, 340),
            random.nextDouble(0.1, 40),
            0.1,
            0.8);
    double noise = random.nextInt(3) * 0.1;
    int levels = random.nextBoolean() ? 2 : 1000;
    Series series =
        Meadow.series(
            dates,
            date -> Math.rint(levels * (meadow.at(date) + random.nextGaussian() * noise)) / levels);

    List<Season> seasons =
        new SeasonFinder(
                Meadow.settings(
                    "method=" + method,
                    "seasons=" + List.of("1", "2", "auto").get(random.nextInt(3))))
            .find(series);

    assertThat(seasons.stream().map(Season::year).distinct())
        .containsExactlyElementsOf(
            IntStream.rangeClosed(dates.get(0).getYear(), dates.get(dates.size() - 1).getYear())
                .boxed()
                .toList());
    for (Season season : seasons) {
      assertThat(Parameter.ALL)
          .allMatch(parameter -> Double.isFinite(season.get(parameter)) == season.isFound());
      if (season.isFound()) {
        double zero = Clock.DAYS.zeroOf(season.year());
        assertThat(
                DoubleStream.of(
                        series.time(0),
                        zero + season.get(Parameter.START),
                        zero + season.get(Parameter.MID),
                        zero + season.get(Parameter.END),
                        series.time(series.size() - 1))
                    .toArray())
            .isSorted();
      }
    }
  }
}
