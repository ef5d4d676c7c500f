package dev.sigmawatch.integrity;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.orbit.Troposphere;
import java.util.Arrays;

/**
 * The errors of the range prediction that all satellites share: the zenith delay and the three
 * coordinates of the calibrated position.
 *
 * <p>A guidance client knows only independent errors, and may use any subset of the satellites. So
 * the shared variance is spread over them. Let one sigma of shared error k add a(k, i) to range i,
 * less its weighted mean over the constellation. For any sigmas s, let G(k, l) = Σ a(k, i)·a(l, i)
 * / s(i)². Then for any row S of any solution that removes each constellation's clock, the shared
 * variance is
 *
 * <pre>Σ over k of (Σ S(i)·a(k, i))²  ≤  λ · Σ S(i)²·s(i)²</pre>
 *
 * by the Cauchy-Schwarz inequality, where λ is G's largest eigenvalue. A subset is a row with some
 * zeros. Adding λ·s² to each satellite's variance therefore covers every axis and every subset.
 */
public final class SharedErrors {
  /** The variation of one site's zenith delay with weather and season. */
  private static final double ZENITH_SIGMA_METERS = 0.12;

  private static final int ERRORS = 4;

  private final double[] effects = new double[ERRORS];
  private final double[] weights = new double[Constellation.COUNT];
  private final double[][] sums = new double[Constellation.COUNT][ERRORS];
  private final double[][] products = new double[ERRORS][ERRORS];
  private double heightSigmaMeters;
  private double eigenvalue;

  /** Forgets the satellites. The horizontal coordinates have half the sigma of the height. */
  public void clear(double calibratedHeightSigmaMeters) {
    heightSigmaMeters = calibratedHeightSigmaMeters;
    Arrays.fill(weights, 0);
    for (double[] row : sums) {
      Arrays.fill(row, 0);
    }
    for (double[] row : products) {
      Arrays.fill(row, 0);
    }
  }

  /** Adds a satellite that may be used. */
  public void add(Constellation constellation, LookAngles angles) {
    double weight = 1 / shape(angles);
    effects[0] = ZENITH_SIGMA_METERS * Troposphere.mapping(angles.up());
    effects[1] = heightSigmaMeters / 2 * angles.east();
    effects[2] = heightSigmaMeters / 2 * angles.north();
    effects[3] = heightSigmaMeters * angles.up();
    weights[constellation.index()] += weight;
    double[] ofClock = sums[constellation.index()];
    for (int k = 0; k < ERRORS; k++) {
      double weighted = effects[k] * weight;
      double[] row = products[k];
      ofClock[k] += weighted;
      row[0] += weighted * effects[0];
      row[1] += weighted * effects[1];
      row[2] += weighted * effects[2];
      row[3] += weighted * effects[3];
    }
  }

  /**
   * s². Any choice is safe. This one puts most variance on low satellites, which have the least
   * weight in a solution.
   */
  private static double shape(LookAngles angles) {
    return Troposphere.mappingSquared(angles.up());
  }

  /**
   * Bounds λ for the satellites that were added, by the fourth root of the sum of all eigenvalues'
   * fourth powers.
   */
  public void solve() {
    for (int clock = 0; clock < weights.length; clock++) {
      for (int k = 0; k < ERRORS && weights[clock] > 0; k++) {
        for (int l = 0; l < ERRORS; l++) {
          products[k][l] -= sums[clock][k] * sums[clock][l] / weights[clock];
        }
      }
    }
    double fourthPowers = 0;
    for (double[] row : products) {
      for (double[] column : products) {
        double ofSquare = 0;
        for (int k = 0; k < ERRORS; k++) {
          ofSquare += row[k] * column[k];
        }
        fourthPowers += ofSquare * ofSquare;
      }
    }
    eigenvalue = Math.sqrt(Math.sqrt(fourthPowers));
  }

  /** A satellite's own sigma with its part of the shared errors. Call {@link #solve} first. */
  public double addTo(double sigmaMeters, LookAngles angles) {
    return Math.sqrt(sigmaMeters * sigmaMeters + eigenvalue * shape(angles));
  }
}
