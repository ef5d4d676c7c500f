package dev.sigmawatch.integrity;

import java.util.List;

/**
 * What a protection level bounds: the error along one direction, or the radial error in the plane
 * of two. The sum of the two variances bounds the radial error of any ellipse at the tail
 * probability of one coordinate.
 */
record LevelAxis(List<Direction> directions) {
  static final LevelAxis VERTICAL = new LevelAxis(List.of(new Direction(0, 0, 1)));
  static final LevelAxis HORIZONTAL =
      new LevelAxis(List.of(new Direction(1, 0, 0), new Direction(0, 1, 0)));

  /** The weights of the east, north and up errors. */
  record Direction(double east, double north, double up) {}
}
