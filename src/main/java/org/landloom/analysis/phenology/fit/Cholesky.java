package org.landloom.analysis.phenology.fit;

/** Solves the small symmetric systems of least squares, without allocating. */
final class Cholesky {
  private Cholesky() {}

  /**
   * Replaces {@code vector} by the solution. Reads and overwrites the lower triangle of a matrix of
   * {@code size} rows. Returns false unless that is positive definite.
   */
  static boolean solve(double[] matrix, double[] vector, int size) {
    for (int row = 0; row < size; row++) {
      for (int column = 0; column <= row; column++) {
        double rest = matrix[row * size + column];
        for (int k = 0; k < column; k++) {
          rest -= matrix[row * size + k] * matrix[column * size + k];
        }
        if (column < row) {
          matrix[row * size + column] = rest * matrix[column * size + column];
        } else if (rest > 0) {
          // The diagonal is kept as its inverse.
          matrix[row * size + row] = 1 / Math.sqrt(rest);
        } else {
          return false;
        }
      }
      for (int k = 0; k < row; k++) {
        vector[row] -= matrix[row * size + k] * vector[k];
      }
      vector[row] *= matrix[row * size + row];
    }
    for (int row = size - 1; row >= 0; row--) {
      for (int k = row + 1; k < size; k++) {
        vector[row] -= matrix[k * size + row] * vector[k];
      }
      vector[row] *= matrix[row * size + row];
    }
    return true;
  }
}
