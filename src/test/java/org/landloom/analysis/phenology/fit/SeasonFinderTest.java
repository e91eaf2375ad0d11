package org.landloom.analysis.phenology.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SeasonFinderTest {
  private static final List<LocalDate> DATES = Meadow.dates(2019, 3, 8);
  private static final Meadow MEADOW = new Meadow(120, 160, 10, 0.2, 0.5);

  private static List<Season> find(Series series, String... settings) {
    return new SeasonFinder(Meadow.settings(settings)).find(series);
  }

  private static List<String> reasons(Series series, String... settings) {
    return find(series, settings).stream()
        .map(season -> season.year() + " " + season.reason().label())
        .toList();
  }

  /** 0.2 until day 100, up to 0.7 on day 200, down to 0.3 on day 280. */
  private static Series tent() {
    return Meadow.series(
        Meadow.dates(2021, 1, 1),
        date ->
            date.getDayOfYear() < 200
                ? Math.max(0.2, 0.7 - 0.005 * (200 - date.getDayOfYear()))
                : Math.max(0.3, 0.7 - 0.005 * (date.getDayOfYear() - 200)));
  }

  @Test
  void parametersOfATentByHand() {
    Season season = find(tent(), "method=none", "threshold=0.305").get(0);
    // Days 130 to 256: 71 from 0.35 up to 0.7, and 56 from 0.695 down to 0.42.
    double sum = 71 * 0.525 + 56 * 0.5575;
    assertThat(Parameter.TIMESAT.stream().mapToDouble(season::get).toArray())
        .containsExactly(
            new double[] {
              130.5,
              255.6,
              125.1,
              0.25,
              198,
              0.7,
              0.45,
              0.005,
              0.005,
              sum,
              sum - 127 * 0.25,
              0.3525,
              0.422
            },
            within(1e-9));
  }

  @Test
  void absoluteLevel() {
    Season season = find(tent(), "method=none", "level=0.6").get(0);
    assertThat(season.get(Parameter.START)).isCloseTo(180, within(1e-9));
    assertThat(season.get(Parameter.END)).isCloseTo(220, within(1e-9));
    assertThat(reasons(tent(), "method=none", "level=0.25"))
        .containsExactly("2021 level_not_crossed");
  }

  @Test
  void amplitudeCutoff() {
    assertThat(reasons(tent(), "method=none", "min-amplitude=0.44")).containsExactly("2021 ok");
    assertThat(reasons(tent(), "method=none", "min-amplitude=0.46"))
        .containsExactly("2021 low_amplitude");
  }

  @ParameterizedTest
  @CsvSource({"sg,1.5", "ag,1.5", "dl,0.1"})
  void keepsEveryCompleteSeason(String method, double days) {
    assertThat(find(MEADOW.clean(DATES), "method=" + method))
        .hasSize(3)
        .allSatisfy(
            season ->
                assertThat(season.get(Parameter.START))
                    .isCloseTo(120 + 10 * Math.log(3 / 7.0), within(days)));
  }

  @Test
  void startInTheAutumnBeforeIsNegativeAndCountsTheLeapDay() {
    List<Season> seasons =
        find(new Meadow(320, 160, 10, 0.2, 0.5).clean(DATES), "method=dl", "threshold=0.5");
    assertThat(seasons)
        .extracting(Season::reason)
        .containsExactly(Reason.INCOMPLETE, Reason.OK, Reason.OK);
    assertThat(seasons.get(1).get(Parameter.START)).isCloseTo(320 - 365, within(0.1));
    assertThat(seasons.get(2).get(Parameter.START)).isCloseTo(320 - 366, within(0.1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"sg", "ag", "dl"})
  void seriesWithoutSeasonsSayWhy(String name) {
    String method = "method=" + name;
    List<LocalDate> year = Meadow.dates(2021, 1, 8);
    assertThat(reasons(Meadow.series(year, date -> Double.NaN), method))
        .containsExactly("2021 no_data");
    assertThat(reasons(Meadow.series(year, date -> -0.2), method)).containsExactly("2021 no_data");
    assertThat(reasons(Meadow.series(year, date -> 0.3), method)).containsExactly("2021 flat");
    assertThat(reasons(MEADOW.clean(year.subList(0, 1)), method)).containsExactly("2021 too_short");
    assertThat(reasons(MEADOW.clean(year.subList(10, 30)), method))
        .containsExactly("2021 too_short");
    assertThat(reasons(MEADOW.clean(Meadow.dates(2021, 1, 60)), method))
        .containsExactly("2021 too_few_samples");
    assertThat(reasons(MEADOW.clean(year.subList(0, 36)), method))
        .containsExactly("2021 incomplete");
    assertThat(reasons(Meadow.series(year, date -> date.getDayOfYear() / 400.0), method))
        .containsExactly("2021 incomplete");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5, 19})
  void noiseHasAlmostNeverASeason(int years) {
    SplittableRandom random = new SplittableRandom(years);
    assertThat(
            IntStream.range(0, 1000)
                .filter(
                    place ->
                        find(
                                Meadow.series(
                                    Meadow.dates(2000, years, 16),
                                    date -> random.nextGaussian(0.3, 0.03)))
                            .stream()
                            .anyMatch(Season::isFound)))
        .hasSizeLessThan(5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sg", "ag", "dl"})
  void aFallowYearAndAHiddenSpringGetNoDate(String method) {
    assertThat(
            reasons(
                Meadow.series(DATES, date -> date.getYear() == 2020 ? 0.2 : MEADOW.at(date)),
                "method=" + method))
        .containsExactly("2019 ok", "2020 no_peak", "2021 ok");
    assertThat(
            reasons(
                MEADOW.clean(
                    DATES.stream()
                        .filter(
                            date ->
                                date.getYear() != 2020
                                    || date.getMonthValue() < 3
                                    || date.getMonthValue() > 6)
                        .toList()),
                "method=" + method))
        .containsExactly("2019 ok", "2020 gap", "2021 ok");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sg", "ag", "dl"})
  void automaticModeDecidesForEachYear(String method) {
    Meadow spring = new Meadow(90, 70, 7, 0.1, 0.6);
    Meadow autumn = new Meadow(220, 70, 7, 0, 0.4);
    Series series =
        Meadow.series(
            DATES, date -> spring.at(date) + (date.getYear() == 2020 ? autumn.at(date) : 0));
    List<Season> seasons = find(series, "method=" + method, "seasons=auto", "threshold=0.5");
    assertThat(seasons).extracting(Season::year).containsExactly(2019, 2020, 2020, 2021);
    assertThat(seasons.get(2).get(Parameter.START)).isCloseTo(220, within(2.0));
    assertThat(find(series, "method=" + method)).hasSize(3);
  }

  private static List<List<Season>> noisy(
      List<LocalDate> dates, ToDoubleFunction<LocalDate> value) {
    SplittableRandom random = new SplittableRandom(1);
    return Stream.generate(
            () ->
                find(
                    Meadow.series(
                        dates, date -> value.applyAsDouble(date) + random.nextGaussian(0, 0.02))))
        .limit(50)
        .toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {2016, 2018})
  void oneCropAmongBareYearsIsTheOnlySeason(int year) {
    assertThat(
            noisy(
                Meadow.dates(2016, 5, 16),
                date -> date.getYear() == year ? new Meadow(150, 90, 8, 0.2, 0.6).at(date) : 0.2))
        .allSatisfy(
            seasons ->
                assertThat(seasons)
                    .filteredOn(Season::isFound)
                    .extracting(Season::year)
                    .containsExactly(year));
  }

  @Test
  void shortSeasonInOneYearOfMonthlySamples() {
    Meadow meadow = new Meadow(160, 70, 8, 0.2, 0.6);
    assertThat(
            noisy(
                IntStream.rangeClosed(1, 12)
                    .mapToObj(month -> LocalDate.of(2020, month, 15))
                    .toList(),
                meadow::at))
        .filteredOn(seasons -> Math.abs(meadow.lateness(seasons.get(0), 0.3)) < 10)
        .hasSizeGreaterThan(45);
  }

  @Test
  void seriesWithoutWintersKeepsItsLastSeason() {
    List<LocalDate> summers =
        Stream.iterate(
                LocalDate.of(2018, 1, 1), date -> date.getYear() < 2021, date -> date.plusDays(16))
            .filter(date -> date.getMonthValue() >= 4 && date.getMonthValue() <= 10)
            .toList();
    assertThat(noisy(summers, new Meadow(135, 130, 8, 0.2, 0.6)::at))
        .filteredOn(seasons -> seasons.stream().allMatch(Season::isFound))
        .hasSizeGreaterThan(45);
  }

  @Test
  void seasonOfTwoYearsIsNone() {
    assertThat(
            reasons(
                Meadow.series(
                    DATES,
                    date ->
                        date.isAfter(LocalDate.of(2019, 7, 1))
                                && date.isBefore(LocalDate.of(2020, 8, 1))
                            ? 0.7
                            : MEADOW.at(date)),
                "method=none"))
        .doesNotContain("2019 ok", "2020 ok");
  }

  @Test
  void spikeIsDropped() {
    Meadow low = new Meadow(120, 160, 10, 0.1, 0.3);
    Series series = Meadow.series(DATES, date -> date.equals(DATES.get(70)) ? 0.99 : low.at(date));
    assertThat(find(series).get(1).get(Parameter.PEAK)).isCloseTo(0.4, within(0.001));
    assertThat(find(series, "spike=0").get(1).get(Parameter.PEAK)).isGreaterThan(0.5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sg", "ag", "dl"})
  void envelopeLiftsTheCurveOverClouds(String method) {
    Series series =
        Meadow.series(DATES, date -> MEADOW.at(date) * (DATES.indexOf(date) % 3 == 0 ? 0.8 : 1));
    // A third of the samples is 20% low: their mean is 6.7% low, and at a quarter of the weight
    // 2.2%.
    assertThat(find(series, "method=" + method).get(1).get(Parameter.LARGE_INTEGRAL))
        .isGreaterThan(
            1.03
                * find(series, "method=" + method, "envelope-iterations=1")
                    .get(1)
                    .get(Parameter.LARGE_INTEGRAL));
  }

  @ParameterizedTest
  @CsvSource({
    "2019-12-19,3,2020-01-03",
    "2020-12-18,366,2020-12-31",
    "2020-03-05,70,2020-03-10",
    "2021-01-01,365,2020-12-30",
    "2020-03-05,-1,2020-03-05"
  })
  void acquisitionDay(LocalDate composite, int day, LocalDate expected) {
    assertThat(Clock.acquired(composite.toEpochDay(), day)).isEqualTo(expected.toEpochDay());
  }

  @ParameterizedTest
  @EnumSource
  void gradientsEqualFiniteDifferences(ModelFunction model) {
    double[] p =
        model == ModelFunction.GAUSSIAN
            ? new double[] {0.1, 0.8, 0.5, 0.2, 3, 0.3, 2.5}
            : new double[] {0.1, 0.8, 0.3, 0.05, 0.7, 0.08};
    for (double time : new double[] {0.25, 0.5, 0.8}) {
      double[] gradient = new double[p.length];
      assertThat(model.value(p, time, gradient)).isCloseTo(model.value(p, time), within(1e-12));
      for (int i = 0; i < p.length; i++) {
        double[] moved = p.clone();
        moved[i] += 1e-7;
        assertThat(gradient[i])
            .isCloseTo((model.value(moved, time) - model.value(p, time)) / 1e-7, within(1e-4));
      }
    }
  }
}
