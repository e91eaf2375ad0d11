package org.landloom.analysis.phenology.fit;

/**
 * A local function {@code p[0] + p[1] g(t)}, where g rises from 0 and falls again. It works on a
 * window whose times and values both run from 0 to 1.
 */
enum Bell {
  /**
   * {@code g = exp(-(|t - p[2]| / width)^flatness)}, with p[3], p[4] on the left and p[5], p[6] on
   * the right.
   */
  GAUSSIAN(7) {
    @Override
    double value(double[] p, double time) {
      int side = time < p[2] ? 3 : 5;
      return p[0]
          + p[1] * Math.exp(-Math.exp(p[side + 1] * Math.log(Math.abs(time - p[2]) / p[side])));
    }

    @Override
    double value(double[] p, double time, double[] gradient) {
      int side = time < p[2] ? 3 : 5;
      double distance = time == p[2] ? 1e-12 : time - p[2];
      double log = Math.log(Math.abs(distance) / p[side]);
      double power = Math.exp(p[side + 1] * log);
      double bell = power > 40 ? 0 : Math.exp(-power);
      double common = p[1] * bell * power;
      gradient[0] = 1;
      gradient[1] = bell;
      gradient[2] = common * p[side + 1] / distance;
      gradient[side] = common * p[side + 1] / p[side];
      gradient[side + 1] = -common * log;
      gradient[8 - side] = 0;
      gradient[9 - side] = 0;
      return p[0] + p[1] * bell;
    }

    @Override
    void shape(LocalFit fit, double rise, double fall, double spacing) {
      fit.allow(1, 0.05, 1, 1.5);
      fit.allow(2, rise, (rise + fall) / 2, fall);
      for (int side = 3; side <= 5; side += 2) {
        fit.allow(side, Math.max(0.03, spacing), 0.56 * (fall - rise), 1.5);
        fit.allow(side + 1, 2, 3, 8);
      }
    }

    @Override
    void steepen(double[] p, double[] lower) {
      p[4] = 6;
      p[6] = 6;
    }
  },

  /** {@code g = 1 / (1 + exp((p[2] - t) / p[3])) - 1 / (1 + exp((p[4] - t) / p[5]))}. */
  LOGISTIC(6) {
    @Override
    double value(double[] p, double time) {
      return p[0]
          + p[1]
              * (1 / (1 + Math.exp((p[2] - time) / p[3]))
                  - 1 / (1 + Math.exp((p[4] - time) / p[5])));
    }

    @Override
    double value(double[] p, double time, double[] gradient) {
      double early = (p[2] - time) / p[3];
      double late = (p[4] - time) / p[5];
      double up = 1 / (1 + Math.exp(early));
      double down = 1 / (1 + Math.exp(late));
      gradient[0] = 1;
      gradient[1] = up - down;
      gradient[2] = -p[1] * up * (1 - up) / p[3];
      gradient[3] = -gradient[2] * early;
      gradient[4] = p[1] * down * (1 - down) / p[5];
      gradient[5] = -gradient[4] * late;
      return p[0] + p[1] * (up - down);
    }

    @Override
    void shape(LocalFit fit, double rise, double fall, double spacing) {
      fit.allow(1, 0.05, 1, 2);
      fit.allow(2, Math.min(0, rise) - 0.1, rise, (rise + fall) / 2);
      fit.allow(4, (rise + fall) / 2, fall, Math.max(1, fall) + 0.1);
      // A flank steeper than the samples can show would land anywhere between two of them.
      fit.allow(3, Math.max(0.008, spacing / 4), 0.04, 0.15);
      fit.allow(5, Math.max(0.008, spacing / 4), 0.04, 0.15);
    }

    @Override
    void steepen(double[] p, double[] lower) {
      p[3] = Math.max(lower[3], 0.015);
      p[5] = Math.max(lower[5], 0.015);
    }
  };

  private final int parameters;

  Bell(int parameters) {
    this.parameters = parameters;
  }

  int parameters() {
    return parameters;
  }

  abstract double value(double[] p, double time);

  /** The same, with the derivative by each parameter. */
  abstract double value(double[] p, double time, double[] gradient);

  /** Sets the bounds and first guesses from p[1] on, given the times of half height. */
  abstract void shape(LocalFit fit, double rise, double fall, double spacing);

  /** Gives a first guess steeper flanks. */
  abstract void steepen(double[] p, double[] lower);
}
