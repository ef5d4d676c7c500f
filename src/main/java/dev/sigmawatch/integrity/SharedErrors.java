package dev.sigmawatch.integrity;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.LookAngles;
import java.util.Arrays;

/**
 * The errors of the range prediction that all satellites share: the zenith delay and the three
 * coordinates of the calibrated position.
 *
 * <p>A guidance client knows only independent errors, and may use any subset of the satellites. So
 * the shared variance is spread over them. Let a shared error add a(i) to range i, and let S be any
 * row of any solution that removes each constellation's clock. By the Cauchy-Schwarz inequality,
 * for any sigmas s,
 *
 * <pre>(Σ S·a)² ≤ Σ S²s² · Σ ((a − mean a) / s)²</pre>
 *
 * The last sum only falls when satellites are left out. Adding that multiple of s² to each
 * satellite's variance therefore covers the shared error on every axis and for every subset.
 */
public final class SharedErrors {
  /** What weather and season do to the zenith delay at one site. */
  private static final double ZENITH_SIGMA_METERS = 0.12;

  private static final int ERRORS = 4;

  private final double[] effects = new double[ERRORS];
  private final double[] weights = new double[Constellation.COUNT];
  private final double[][] sums = new double[Constellation.COUNT][ERRORS];
  private double squares;
  private double heightSigmaMeters;

  /** Forgets the satellites. The horizontal coordinates have half the sigma of the height. */
  public void clear(double calibratedHeightSigmaMeters) {
    heightSigmaMeters = calibratedHeightSigmaMeters;
    squares = 0;
    Arrays.fill(weights, 0);
    for (double[] ofConstellation : sums) {
      Arrays.fill(ofConstellation, 0);
    }
  }

  /**
   * Adds a satellite with its s². The bound is tightest where s is near the sigma that weights it.
   */
  public void add(Constellation constellation, LookAngles angles, double mapping, double variance) {
    effects[0] = ZENITH_SIGMA_METERS * mapping;
    effects[1] = heightSigmaMeters / 2 * angles.east();
    effects[2] = heightSigmaMeters / 2 * angles.north();
    effects[3] = heightSigmaMeters * angles.up();
    weights[constellation.index()] += 1 / variance;
    for (int error = 0; error < ERRORS; error++) {
      sums[constellation.index()][error] += effects[error] / variance;
      squares += effects[error] * effects[error] / variance;
    }
  }

  /** The multiple of its s² that each satellite's variance must gain. */
  public double varianceFactor() {
    double centredSquares = squares;
    for (int clock = 0; clock < weights.length; clock++) {
      for (int error = 0; error < ERRORS && weights[clock] > 0; error++) {
        centredSquares -= sums[clock][error] * sums[clock][error] / weights[clock];
      }
    }
    return Math.max(0, centredSquares);
  }
}
