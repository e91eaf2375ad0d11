package org.landloom.analysis.phenology.summary;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.landloom.run.Text;

/**
 * How far a run's days are from the observed ones. A positive bias means that the run is later.
 *
 * @param r2 the squared correlation; NaN under three pairs
 */
public record Score(
    String run, String species, int count, double mae, double bias, double rmse, double r2) {
  /** The names of {@link #cells}. */
  public static final List<String> COLUMNS =
      List.of("run", "species", "count", "mae", "bias", "rmse", "r2");

  static Score of(String run, String species, List<Pair> pairs) {
    SimpleRegression line = new SimpleRegression();
    pairs.forEach(pair -> line.addData(pair.seen().day(), pair.estimate()));
    return new Score(
        run,
        species,
        pairs.size(),
        mean(pairs, pair -> Math.abs(pair.error())),
        mean(pairs, Pair::error),
        Math.sqrt(mean(pairs, pair -> pair.error() * pair.error())),
        pairs.size() < 3 ? Double.NaN : line.getRSquare());
  }

  private static double mean(List<Pair> pairs, ToDoubleFunction<Pair> value) {
    return pairs.stream().mapToDouble(value).average().orElse(Double.NaN);
  }

  /** Returns it as a row of a table. */
  public List<String> cells() {
    return List.of(
        run,
        species,
        Integer.toString(count),
        Text.fixed(mae, 2),
        Text.fixed(bias, 2),
        Text.fixed(rmse, 2),
        Text.fixed(r2, 3));
  }
}
