package dev.sigmawatch.integrity;

import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.integration.SimpsonIntegrator;
import org.hipparchus.analysis.solvers.BrentSolver;

/**
 * What the gate and the position check leave of equation 18, for a fault on one satellite.
 *
 * <p>The two stop any error but that of the arc's constant. The constant is worst when an arc's
 * first two samples are both faulty and happen to agree, so every tested sample is charged as such
 * a second one. docs/design.md has the derivation. All lengths are in nominal sigmas.
 */
record EpochCredit(double gateSigmas, double faultFreeMultiplier) {
  /** The largest that the configuration takes. */
  static final double MAX_BUFFER_RATIO = 100;

  private static final double ROOT_TWO = Math.sqrt(2);

  /** Below minus this many true sigmas, z adds nothing to the integral. */
  private static final double FAR_SIGMAS = 8;

  private static final double ACCURACY = 1e-6;
  private static final int MIN_HALVINGS = 3;
  private static final int MAX_HALVINGS = 20;

  /** The probability that a tested sample leaves the satellite in use with too large an error. */
  double exceedance(double faultRatio, double bufferRatio) {
    double level = faultFreeMultiplier * bufferRatio;
    double healthyConstant = 2 * Gaussian.tail(level);
    double unchecked = 2 * Gaussian.tail(level / faultRatio);
    return Math.min(unchecked, healthyConstant + spoiledConstant(faultRatio, level));
  }

  /** The buffer ratio that brings the exceedance down to this: at least 1, infinite for none. */
  double bufferRatioFor(double faultRatio, double allowedExceedance) {
    UnivariateFunction excess =
        buffer ->
            Math.log(
                Math.max(Double.MIN_NORMAL, exceedance(faultRatio, buffer)) / allowedExceedance);
    if (excess.value(1) <= 0) {
      return 1;
    }
    // What equation 18 needs is always enough, and a narrow bracket saves work.
    double unchecked =
        faultRatio * Gaussian.inverseTail(allowedExceedance / 2) / faultFreeMultiplier;
    double highest = Math.min(MAX_BUFFER_RATIO, unchecked + ACCURACY);
    if (excess.value(highest) > 0) {
      return Double.POSITIVE_INFINITY;
    }
    return new BrentSolver(ACCURACY).solve(Integer.MAX_VALUE, excess, 1, highest);
  }

  /**
   * The difference z and the sum u of the two samples, each over √2, are independent. The gate
   * passes for |z| up to its limit, the position check fails for u above the level, and the second
   * sample exceeds the level for u above √2 level − z. The same holds with the signs reversed.
   */
  private double spoiledConstant(double faultRatio, double level) {
    double corner = Math.min(gateSigmas, (ROOT_TWO - 1) * level);
    double aboveCorner =
        Gaussian.tail(level / faultRatio)
            * (Gaussian.tail(corner / faultRatio) - Gaussian.tail(gateSigmas / faultRatio));
    double belowCorner =
        new SimpsonIntegrator(ACCURACY, Double.MIN_NORMAL, MIN_HALVINGS, MAX_HALVINGS)
            .integrate(
                Integer.MAX_VALUE,
                z ->
                    Gaussian.density(z / faultRatio)
                        / faultRatio
                        * Gaussian.tail((ROOT_TWO * level - z) / faultRatio),
                -Math.min(gateSigmas, FAR_SIGMAS * faultRatio),
                corner);
    return 2 * (belowCorner + aboveCorner);
  }
}
