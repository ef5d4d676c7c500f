package dev.sigmawatch.integrity;

/** The inverse of a symmetric 3 by 3 matrix, by hand because it is needed at every epoch. */
final class Matrix3 {
  private static final int SIZE = 3;

  /** The determinant, over the cube of the scale, below which a matrix counts as singular. */
  private static final double SINGULAR = 1e-13;

  private Matrix3() {}

  /**
   * False if the matrix is singular.
   *
   * @param scale the size of the terms that it was summed from, which sets its rounding error
   */
  static boolean invert(double[][] matrix, double scale, double[][] inverse) {
    double determinant = 0;
    for (int i = 0; i < SIZE; i++) {
      determinant += matrix[0][i] * cofactor(matrix, 0, i);
    }
    if (!(determinant > SINGULAR * scale * scale * scale)) {
      return false;
    }
    for (int i = 0; i < SIZE; i++) {
      for (int j = 0; j < SIZE; j++) {
        inverse[i][j] = cofactor(matrix, i, j) / determinant;
      }
    }
    return true;
  }

  private static double cofactor(double[][] matrix, int i, int j) {
    double[] next = matrix[(i + 1) % SIZE];
    double[] last = matrix[(i + 2) % SIZE];
    return next[(j + 1) % SIZE] * last[(j + 2) % SIZE]
        - next[(j + 2) % SIZE] * last[(j + 1) % SIZE];
  }
}
