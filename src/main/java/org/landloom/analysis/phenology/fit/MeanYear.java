package org.landloom.analysis.phenology.fit;

import java.util.stream.IntStream;

/**
 * The yearly cycle of a series, as a fit of a yearly and a half-yearly wave.
 *
 * @param trough a time at which the cycle is lowest
 * @param isCycle whether noise would fit as well at most once in 1,000 times, by the F-test; or
 *     once in 100 for a dozen samples, which can prove no more
 */
record MeanYear(double trough, boolean isCycle) {
  private static final int PHASES = 72;
  private static final int TERMS = 5;
  private static final double[][] WAVES =
      IntStream.range(0, PHASES)
          .mapToDouble(phase -> 2 * Math.PI * (phase + 0.5) / PHASES)
          .mapToObj(
              angle ->
                  new double[] {
                    1, Math.cos(angle), Math.sin(angle), Math.cos(2 * angle), Math.sin(2 * angle)
                  })
          .toArray(double[][]::new);

  static MeanYear of(Samples samples) {
    double year = samples.year;
    double[] weights = new double[PHASES];
    double[] sums = new double[PHASES];
    double squares = 0;
    for (int i = 0; i < samples.size; i++) {
      int phase = (int) ((samples.times[i] - samples.first()) * (PHASES / year)) % PHASES;
      // The test assumes equal weights, and their roots are nearer to that.
      double weight = Math.sqrt(samples.weights[i]);
      double value = samples.values[i] - samples.values[0];
      weights[phase] += weight;
      sums[phase] += weight * value;
      squares += weight * value * value;
    }
    double[] matrix = new double[TERMS * TERMS];
    double[] right = new double[TERMS];
    for (int phase = 0; phase < PHASES; phase++) {
      for (int row = 0; row < TERMS; row++) {
        right[row] += sums[phase] * WAVES[phase][row];
        for (int column = 0; column <= row; column++) {
          matrix[row * TERMS + column] += weights[phase] * WAVES[phase][row] * WAVES[phase][column];
        }
      }
    }
    double constant = right[0] * right[0] / matrix[0];
    // Keeps the waves small through a winter without samples.
    for (int term = 1; term < TERMS; term++) {
      matrix[term * TERMS + term] += 1e-3 * matrix[0];
    }
    double[] solution = right.clone();
    if (!(squares > constant) || !Cholesky.solve(matrix, solution, TERMS)) {
      return new MeanYear(0, false);
    }
    double explained =
        Math.max(0, Math.min(1, (dot(solution, right) - constant) / (squares - constant)));
    double half = (samples.size - TERMS) / 2.0;
    int lowest = 0;
    for (int phase = 1; phase < PHASES; phase++) {
      lowest = dot(solution, WAVES[phase]) < dot(solution, WAVES[lowest]) ? phase : lowest;
    }
    return new MeanYear(
        samples.first() + year * (lowest + 0.5) / PHASES,
        Math.pow(1 - explained, half) * (1 + half * explained)
            <= (samples.size < 16 ? 0.01 : 0.001));
  }

  private static double dot(double[] first, double[] second) {
    double sum = 0;
    for (int i = 0; i < TERMS; i++) {
      sum += first[i] * second[i];
    }
    return sum;
  }
}
