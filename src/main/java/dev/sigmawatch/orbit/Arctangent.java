package dev.sigmawatch.orbit;

import java.util.Arrays;

/**
 * {@link Math#atan2} to within a few units of the last place. On Java 17 that one is a native call,
 * and two of them for every satellite and epoch took a tenth of a replay.
 */
final class Arctangent {
  private static final int STEPS = 64;
  private static final double[] TABLE = new double[STEPS + 1];

  static {
    Arrays.setAll(TABLE, step -> Math.atan((double) step / STEPS));
  }

  private Arctangent() {}

  static double of(double y, double x) {
    double across = Math.abs(y);
    double along = Math.abs(x);
    if (across == 0 && along == 0) {
      return 0;
    }
    double rad = across <= along ? upToOne(across / along) : Math.PI / 2 - upToOne(along / across);
    return Math.copySign(x < 0 ? Math.PI - rad : rad, y);
  }

  /**
   * The table gives the nearest step, and the series the angle from there, which is under 1/128.
   */
  private static double upToOne(double ratio) {
    int step = (int) (ratio * STEPS + 0.5);
    double near = (double) step / STEPS;
    double rest = (ratio - near) / (1 + ratio * near);
    double square = rest * rest;
    return TABLE[step] + rest * (1 - square * (1.0 / 3 - square * (1.0 / 5 - square * (1.0 / 7))));
  }
}
