package org.landloom.analysis.phenology.summary;

/** The sums over the years of one parameter, for each pixel of a tile. */
final class Moments {
  private final int[] count;
  private final float[] first;
  private final double[] years;
  private final double[] yearSquares;
  private final double[] values;
  private final double[] squares;
  private final double[] products;

  Moments(int pixels) {
    count = new int[pixels];
    first = new float[pixels];
    years = new double[pixels];
    yearSquares = new double[pixels];
    values = new double[pixels];
    squares = new double[pixels];
    products = new double[pixels];
  }

  void add(int year, float[] added) {
    for (int i = 0; i < added.length; i++) {
      if (!Float.isNaN(added[i])) {
        first[i] = count[i]++ == 0 ? added[i] : first[i];
        double value = (double) added[i] - first[i];
        years[i] += year;
        yearSquares[i] += year * year;
        values[i] += value;
        squares[i] += value * value;
        products[i] += year * value;
      }
    }
  }

  /** A deviation needs two years, and a trend, the least-squares slope, three. */
  float[] of(Statistic statistic) {
    float[] result = new float[count.length];
    for (int i = 0; i < result.length; i++) {
      int n = count[i];
      result[i] =
          (float)
              switch (statistic) {
                case MEAN -> first[i] + values[i] / n;
                case SD ->
                    n < 2
                        ? Double.NaN
                        : Math.sqrt(Math.max(0, squares[i] - values[i] * values[i] / n) / (n - 1));
                case TREND ->
                    n < 3
                        ? Double.NaN
                        : (n * products[i] - years[i] * values[i])
                            / (n * yearSquares[i] - years[i] * years[i]);
                case YEARS -> n;
              };
    }
    return result;
  }
}
