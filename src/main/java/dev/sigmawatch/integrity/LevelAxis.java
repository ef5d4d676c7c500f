package dev.sigmawatch.integrity;

import java.util.List;

/**
 * What a protection level bounds: the error along one direction, or the radial error in the plane
 * of two. The sum of the two variances bounds the radial error of any ellipse at the tail
 * probability of one coordinate.
 *
 * @param name the {@code axis} label of its metric
 * @param member its member in a status
 */
public record LevelAxis(String name, String member, List<Direction> directions) {
  public static final LevelAxis VERTICAL =
      new LevelAxis("vertical", "vpl_m", List.of(new Direction(0, 0, 1)));
  public static final LevelAxis HORIZONTAL =
      new LevelAxis("horizontal", "hpl_m", List.of(new Direction(1, 0, 0), new Direction(0, 1, 0)));

  /** The weights of the east, north and up errors. */
  public record Direction(double east, double north, double up) {}
}
