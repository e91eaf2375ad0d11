package org.landloom.analysis.phenology.fit;

/**
 * A local model function {@code base + amplitude g(t)} with the parameters {@code p}, where g rises
 * from 0 and falls again. It works on a window whose times and values both run from 0 to 1.
 */
enum ModelFunction {
  /** {@code g = exp(-(|t - centre| / width)^flatness)}, with a width and flatness for each side. */
  GAUSSIAN(7) {
    private static final int CENTRE = 2;

    /** Each side has two parameters from here on: see WIDTH and FLATNESS. */
    private static final int LEFT = 3;

    private static final int RIGHT = 5;

    private static final int WIDTH = 0;
    private static final int FLATNESS = 1;

    @Override
    double value(double[] p, double time) {
      int side = time < p[CENTRE] ? LEFT : RIGHT;
      double log = Math.log(Math.abs(time - p[CENTRE]) / p[side + WIDTH]);
      return p[BASE] + p[AMPLITUDE] * Math.exp(-Math.exp(p[side + FLATNESS] * log));
    }

    @Override
    double value(double[] p, double time, double[] gradient) {
      int side = time < p[CENTRE] ? LEFT : RIGHT;
      int otherSide = side == LEFT ? RIGHT : LEFT;
      double width = p[side + WIDTH];
      double flatness = p[side + FLATNESS];
      double distance = time == p[CENTRE] ? 1e-12 : time - p[CENTRE];
      double log = Math.log(Math.abs(distance) / width);
      double power = Math.exp(flatness * log);
      double g = power > 40 ? 0 : Math.exp(-power);
      double common = p[AMPLITUDE] * g * power;
      gradient[BASE] = 1;
      gradient[AMPLITUDE] = g;
      gradient[CENTRE] = common * flatness / distance;
      gradient[side + WIDTH] = common * flatness / width;
      gradient[side + FLATNESS] = -common * log;
      gradient[otherSide + WIDTH] = 0;
      gradient[otherSide + FLATNESS] = 0;
      return p[BASE] + p[AMPLITUDE] * g;
    }

    @Override
    void shape(LocalFit fit, double rise, double fall, double spacing) {
      fit.allow(AMPLITUDE, 0.05, 1, 1.5);
      fit.allow(CENTRE, rise, (rise + fall) / 2, fall);
      for (int side : new int[] {LEFT, RIGHT}) {
        fit.allow(side + WIDTH, Math.max(0.03, spacing), 0.56 * (fall - rise), 1.5);
        fit.allow(side + FLATNESS, 2, 3, 8);
      }
    }

    @Override
    void steepen(double[] p, double[] lower) {
      p[LEFT + FLATNESS] = 6;
      p[RIGHT + FLATNESS] = 6;
    }
  },

  /**
   * {@code g = 1 / (1 + exp((rise - t) / riseWidth)) - 1 / (1 + exp((fall - t) / fallWidth))},
   * where rise and fall are the times of the two inflections.
   */
  LOGISTIC(6) {
    private static final int RISE = 2;
    private static final int RISE_WIDTH = 3;
    private static final int FALL = 4;
    private static final int FALL_WIDTH = 5;

    @Override
    double value(double[] p, double time) {
      return p[BASE]
          + p[AMPLITUDE]
              * (1 / (1 + Math.exp((p[RISE] - time) / p[RISE_WIDTH]))
                  - 1 / (1 + Math.exp((p[FALL] - time) / p[FALL_WIDTH])));
    }

    @Override
    double value(double[] p, double time, double[] gradient) {
      double early = (p[RISE] - time) / p[RISE_WIDTH];
      double late = (p[FALL] - time) / p[FALL_WIDTH];
      double up = 1 / (1 + Math.exp(early));
      double down = 1 / (1 + Math.exp(late));
      gradient[BASE] = 1;
      gradient[AMPLITUDE] = up - down;
      gradient[RISE] = -p[AMPLITUDE] * up * (1 - up) / p[RISE_WIDTH];
      gradient[RISE_WIDTH] = -gradient[RISE] * early;
      gradient[FALL] = p[AMPLITUDE] * down * (1 - down) / p[FALL_WIDTH];
      gradient[FALL_WIDTH] = -gradient[FALL] * late;
      return p[BASE] + p[AMPLITUDE] * (up - down);
    }

    @Override
    void shape(LocalFit fit, double rise, double fall, double spacing) {
      fit.allow(AMPLITUDE, 0.05, 1, 2);
      fit.allow(RISE, Math.min(0, rise) - 0.1, rise, (rise + fall) / 2);
      fit.allow(FALL, (rise + fall) / 2, fall, Math.max(1, fall) + 0.1);
      // A flank steeper than the samples can show would land anywhere between two of them.
      fit.allow(RISE_WIDTH, Math.max(0.008, spacing / 4), 0.04, 0.15);
      fit.allow(FALL_WIDTH, Math.max(0.008, spacing / 4), 0.04, 0.15);
    }

    @Override
    void steepen(double[] p, double[] lower) {
      p[RISE_WIDTH] = Math.max(lower[RISE_WIDTH], 0.015);
      p[FALL_WIDTH] = Math.max(lower[FALL_WIDTH], 0.015);
    }
  };

  /** The places in {@code p} of the two parameters that every function has. */
  static final int BASE = 0;

  static final int AMPLITUDE = 1;

  private final int parameters;

  ModelFunction(int parameters) {
    this.parameters = parameters;
  }

  int parameters() {
    return parameters;
  }

  abstract double value(double[] p, double time);

  /** The same, with the derivative by each parameter. */
  abstract double value(double[] p, double time, double[] gradient);

  /** Sets the bounds and first guesses of all but the base, given the times of half height. */
  abstract void shape(LocalFit fit, double rise, double fall, double spacing);

  /** Gives a first guess steeper flanks. */
  abstract void steepen(double[] p, double[] lower);
}
