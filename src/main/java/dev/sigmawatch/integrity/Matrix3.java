package dev.sigmawatch.integrity;

/**
 * A symmetric matrix over east, north and up. It is written out by hand, and changed in place,
 * because the fits run for every epoch.
 */
final class Matrix3 {
  /** The determinant, over the cube of the scale, below which a matrix counts as singular. */
  private static final double SINGULAR = 1e-13;

  private double ee;
  private double en;
  private double eu;
  private double nn;
  private double nu;
  private double uu;

  void setDiagonal(double value) {
    ee = value;
    nn = value;
    uu = value;
    en = 0;
    eu = 0;
    nu = 0;
  }

  /** Adds factor · v·vᵀ. */
  void addSquare(double factor, Vector3 v) {
    ee += factor * v.east * v.east;
    en += factor * v.east * v.north;
    eu += factor * v.east * v.up;
    nn += factor * v.north * v.north;
    nu += factor * v.north * v.up;
    uu += factor * v.up * v.up;
  }

  void multiply(Vector3 v, Vector3 product) {
    product.set(
        ee * v.east + en * v.north + eu * v.up,
        en * v.east + nn * v.north + nu * v.up,
        eu * v.east + nu * v.north + uu * v.up);
  }

  /** aᵀ·M·b. */
  double between(Vector3 a, Vector3 b) {
    return a.east * (ee * b.east + en * b.north + eu * b.up)
        + a.north * (en * b.east + nn * b.north + nu * b.up)
        + a.up * (eu * b.east + nu * b.north + uu * b.up);
  }

  /**
   * Replaces the matrix by its inverse, and says whether it has one.
   *
   * @param scale the size of the terms that it was summed from, which sets its rounding error
   */
  boolean invert(double scale) {
    double cofactorEe = nn * uu - nu * nu;
    double cofactorEn = eu * nu - en * uu;
    double cofactorEu = en * nu - eu * nn;
    double cofactorNn = ee * uu - eu * eu;
    double cofactorNu = en * eu - ee * nu;
    double cofactorUu = ee * nn - en * en;
    double determinant = ee * cofactorEe + en * cofactorEn + eu * cofactorEu;
    ee = cofactorEe / determinant;
    en = cofactorEn / determinant;
    eu = cofactorEu / determinant;
    nn = cofactorNn / determinant;
    nu = cofactorNu / determinant;
    uu = cofactorUu / determinant;
    return determinant > SINGULAR * scale * scale * scale;
  }
}
