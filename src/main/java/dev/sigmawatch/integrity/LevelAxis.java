package dev.sigmawatch.integrity;

/**
 * What a protection level bounds: the error along one direction, or the radial error in the plane
 * of two. The sum of the two variances bounds the radial error of any ellipse at the tail
 * probability of one coordinate.
 *
 * @param second zero for a single direction
 */
record LevelAxis(Vector3 first, Vector3 second) {
  static final LevelAxis VERTICAL = along(0, 0, 1);
  static final LevelAxis HORIZONTAL = new LevelAxis(Vector3.of(1, 0, 0), Vector3.of(0, 1, 0));

  /** From the weights of the east, north and up errors. */
  static LevelAxis along(double east, double north, double up) {
    return new LevelAxis(Vector3.of(east, north, up), new Vector3());
  }

  /** The size of a position error on this axis. */
  double sizeMeters(Vector3 error) {
    return Math.sqrt(first.dot(error) * first.dot(error) + second.dot(error) * second.dot(error));
  }

  double variance(Matrix3 covariance) {
    return covariance.between(first, first) + covariance.between(second, second);
  }
}
