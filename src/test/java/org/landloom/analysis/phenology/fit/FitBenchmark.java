package org.landloom.analysis.phenology.fit;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.landloom.storage.Json;
import org.landloom.testing.Texts;

/**
 * Times the fits on one core, and writes the problems that it solved for SciPy to solve too.
 * Arguments: the method, and the file to write.
 */
public final class FitBenchmark {
  private static final int SERIES = 400;
  private static final int ROUNDS = 5;

  private record Problem(
      List<Double> times,
      List<Double> values,
      List<Double> weights,
      List<Double> guess,
      List<Double> lower,
      List<Double> upper,
      double squares) {}

  private record Result(double fitsPerSecond, double seasonsPerSecond, List<Problem> problems) {}

  private FitBenchmark() {}

  public static void main(String[] arguments) {
    FitSettings settings = Meadow.settings("method=" + arguments[0]);
    SplittableRandom random = new SplittableRandom(8);
    List<LocalDate> dates = Meadow.dates(1999, 19, 10);
    List<Series> all =
        IntStream.range(0, SERIES)
            .mapToObj(i -> Meadow.random(random, false).cloudy(dates, random))
            .toList();
    SeasonFinder finder = new SeasonFinder(settings);
    double seasons = 0;
    double fits = 0;
    List<Problem> problems = new ArrayList<>();
    // The last round counts, when the code is compiled.
    for (int round = 0; round < ROUNDS; round++) {
      long start = System.nanoTime();
      seasons =
          all.stream()
                  .mapToLong(series -> finder.find(series).stream().filter(Season::isFound).count())
                  .sum()
              * 1e9
              / (System.nanoTime() - start);
      List<LocalFit> unsolved = peaks(all, settings);
      List<List<Double>> guesses = unsolved.stream().map(fit -> list(fit.parameters)).toList();
      LeastSquares solver = new LeastSquares(unsolved.get(0).model);
      start = System.nanoTime();
      double[] squares = unsolved.stream().mapToDouble(solver::search).toArray();
      fits = squares.length * 1e9 / (System.nanoTime() - start);
      problems =
          IntStream.range(0, 2000)
              .mapToObj(
                  i -> {
                    LocalFit fit = unsolved.get(i);
                    return new Problem(
                        list(fit.times),
                        list(fit.values),
                        list(fit.weights),
                        guesses.get(i),
                        list(fit.lower),
                        list(fit.upper),
                        squares[i]);
                  })
              .toList();
    }
    Texts.write(Path.of(arguments[1]), Json.line(new Result(fits, seasons, problems)));
  }

  private static List<LocalFit> peaks(List<Series> all, FitSettings settings) {
    Samples samples = new Samples();
    SeasonLocator locator = new SeasonLocator(settings);
    MergedFit merged = new MergedFit(settings, samples, locator.curve);
    List<LocalFit> fits = new ArrayList<>();
    for (Series series : all) {
      samples.load(series, settings);

      locator
          .locate(samples, MeanYear.of(samples))
          .forEach(season -> fits.add(merged.peak(season)));
    }
    return fits;
  }

  private static List<Double> list(double[] values) {
    return DoubleStream.of(values).boxed().toList();
  }
}
