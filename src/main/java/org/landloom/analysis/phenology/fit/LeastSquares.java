package org.landloom.analysis.phenology.fit;

import java.util.Arrays;

/**
 * Levenberg and Marquardt's method within bounds. Commons Math's has no bounds, and allocates
 * matrices in each step of what are billions of tiny fits.
 */
final class LeastSquares {
  private static final int MAX_STEPS = 100;
  private static final double TOLERANCE = 1e-5;

  private final int size;
  private final double[] gradient;
  private final double[] damped;
  private final double[] trial;
  private double[] normal;
  private double[] descent;
  private double[] nextNormal;
  private double[] nextDescent;

  LeastSquares(ModelFunction model) {
    size = model.parameters();
    gradient = new double[size];
    trial = new double[size];
    descent = new double[size];
    nextDescent = new double[size];
    damped = new double[size * size];
    normal = new double[size * size];
    nextNormal = new double[size * size];
  }

  /**
   * Does {@link #minimise} from the guess and from a steeper one, since a cloud on a flank makes a
   * second minimum.
   */
  double search(LocalFit fit) {
    double[] steep = fit.parameters.clone();
    fit.model.steepen(steep, fit.lower);
    double cost = minimise(fit);
    double[] first = fit.parameters.clone();
    System.arraycopy(steep, 0, fit.parameters, 0, size);
    double other = minimise(fit);
    if (cost <= other) {
      System.arraycopy(first, 0, fit.parameters, 0, size);
    }
    return Math.min(cost, other);
  }

  /** Improves a fit's parameters in place, and returns its weighted sum of squares. */
  double minimise(LocalFit fit) {
    double cost = linearise(fit, fit.parameters);
    accept();
    double damping = 0.1;
    for (int step = 0; step < MAX_STEPS && damping < 1e6; step++) {
      double next = propose(fit, damping) ? linearise(fit, trial) : Double.NaN;
      boolean settled = Math.abs(cost - next) <= TOLERANCE * cost + 1e-14;
      if (next < cost) {
        System.arraycopy(trial, 0, fit.parameters, 0, size);
        accept();
        cost = next;
        damping = Math.max(1e-9, damping / 4);
      } else {
        damping *= 8;
      }
      if (settled) {
        break;
      }
    }
    return cost;
  }

  private void accept() {
    double[] spare = normal;
    normal = nextNormal;
    nextNormal = spare;
    spare = descent;
    descent = nextDescent;
    nextDescent = spare;
  }

  /** A parameter that presses against its bound stays out of the step. */
  private boolean propose(LocalFit fit, double damping) {
    double[] now = fit.parameters;
    System.arraycopy(normal, 0, damped, 0, damped.length);
    for (int i = 0; i < size; i++) {
      boolean held = descent[i] < 0 ? now[i] <= fit.lower[i] : now[i] >= fit.upper[i];
      trial[i] = held ? 0 : descent[i];
      damped[i * size + i] += held ? 1e30 : damping * (normal[i * size + i] + 1e-4 * normal[0]);
    }
    if (!Cholesky.solve(damped, trial, size)) {
      return false;
    }
    for (int i = 0; i < size; i++) {
      trial[i] = Math.max(fit.lower[i], Math.min(fit.upper[i], now[i] + trial[i]));
    }
    return true;
  }

  private double linearise(LocalFit fit, double[] parameters) {
    double[] matrix = nextNormal;
    double[] vector = nextDescent;
    Arrays.fill(matrix, 0);
    Arrays.fill(vector, 0);
    double cost = 0;
    for (int i = 0; i < fit.times.length; i++) {
      double residual = fit.values[i] - fit.model.value(parameters, fit.times[i], gradient);
      cost += fit.weights[i] * residual * residual;
      for (int row = 0; row < size; row++) {
        double weighted = fit.weights[i] * gradient[row];
        if (weighted != 0) {
          vector[row] += weighted * residual;
          for (int column = 0; column <= row; column++) {
            matrix[row * size + column] += weighted * gradient[column];
          }
        }
      }
    }
    return cost;
  }
}
