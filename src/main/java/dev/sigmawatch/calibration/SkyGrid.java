package dev.sigmawatch.calibration;

import dev.sigmawatch.noise.SkyFactors;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleBinaryOperator;

/**
 * One scale of a sky map: the mean ratio of variances near each node of a grid, shrunk toward 1
 * where samples are few. A sample is shared among its four nodes with the weights of the
 * interpolation.
 */
final class SkyGrid {
  private final int stepDeg;
  private final double priorSamples;

  /** The index of each ring's first node, and one more for the end. */
  private final int[] ringStarts;

  private final double[] ratios;
  private final double[] weights;

  // The nodes around the last direction, and their shares.
  private final int[] nodes = new int[4];
  private final double[] shares = new double[4];

  /** With {@code priorSamples} near a node, it goes half way to their mean. */
  SkyGrid(int stepDeg, double priorSamples) {
    this.stepDeg = stepDeg;
    this.priorSamples = priorSamples;
    int rings = 90 / stepDeg + 1;
    ringStarts = new int[rings + 1];
    for (int ring = 0; ring < rings; ring++) {
      double aroundDeg = 360 * Math.cos(Math.toRadians(ring * stepDeg));
      ringStarts[ring + 1] = ringStarts[ring] + roundCount(aroundDeg / stepDeg);
    }
    ratios = new double[ringStarts[rings]];
    weights = new double[ringStarts[rings]];
  }

  /** A multiple of twelve where there is room, so that every 30° of azimuth has a node. */
  private static int roundCount(double wanted) {
    return (int) (wanted < 9 ? Math.max(1, Math.round(wanted)) : 12 * Math.round(wanted / 12));
  }

  void add(double azimuthDeg, double elevationDeg, double ratio, double samples) {
    locate(azimuthDeg, elevationDeg);
    for (int i = 0; i < nodes.length; i++) {
      ratios[nodes[i]] += shares[i] * samples * ratio;
      weights[nodes[i]] += shares[i] * samples;
    }
  }

  /** The ratio of variances in a direction. */
  double ratio(double azimuthDeg, double elevationDeg) {
    locate(azimuthDeg, elevationDeg);
    double ratio = 0;
    for (int i = 0; i < nodes.length; i++) {
      ratio += shares[i] * (ratios[nodes[i]] + priorSamples) / (weights[nodes[i]] + priorSamples);
    }
    return ratio;
  }

  /** The share of the prior's variance that is left in a direction: 1 where nothing was seen. */
  double priorShare(double azimuthDeg, double elevationDeg) {
    locate(azimuthDeg, elevationDeg);
    double priorShare = 0;
    for (int i = 0; i < nodes.length; i++) {
      priorShare += shares[i] * priorSamples / (weights[nodes[i]] + priorSamples);
    }
    return priorShare;
  }

  /** The interpolated number of samples at the nodes around a direction. */
  double samples(double azimuthDeg, double elevationDeg) {
    locate(azimuthDeg, elevationDeg);
    double samples = 0;
    for (int i = 0; i < nodes.length; i++) {
      samples += shares[i] * weights[nodes[i]];
    }
    return samples;
  }

  /**
   * How much directions differ at this scale: the variance of the logarithm of sigma. The sum is
   * divided by the nodes' shrinkage factors, because a shrunk estimate shows only that share of the
   * variance.
   */
  double spreadSquared() {
    double sum = 0;
    double trust = 0;
    for (int node = 0; node < ratios.length; node++) {
      double kept = weights[node] / (weights[node] + priorSamples);
      double log = Math.log((ratios[node] + priorSamples) / (weights[node] + priorSamples)) / 2;
      sum += log * log;
      trust += kept;
    }
    return trust > 0 ? sum / trust : 0;
  }

  private void locate(double azimuthDeg, double elevationDeg) {
    double height = Math.max(0, Math.min(90, elevationDeg)) / stepDeg;
    int lower = Math.min((int) height, ringStarts.length - 3);
    locateOnRing(lower, azimuthDeg, 1 - (height - lower), 0);
    locateOnRing(lower + 1, azimuthDeg, height - lower, 2);
  }

  private void locateOnRing(int ring, double azimuthDeg, double share, int slot) {
    int count = ringStarts[ring + 1] - ringStarts[ring];
    double place = azimuthDeg * (1.0 / 360) * count;
    int before = Math.min((int) place, count - 1);
    nodes[slot] = ringStarts[ring] + before;
    nodes[slot + 1] = ringStarts[ring] + (before + 1 == count ? 0 : before + 1);
    shares[slot + 1] = share * (place - before);
    shares[slot] = share - shares[slot + 1];
  }

  /** A function of azimuth and elevation at this grid's nodes, from the lowest ring with data. */
  SkyFactors tabulate(DoubleBinaryOperator factorAt) {
    SortedMap<Double, List<Double>> rings = new TreeMap<>();
    for (int ring = 0; ring < ringStarts.length - 1; ring++) {
      int count = ringStarts[ring + 1] - ringStarts[ring];
      List<Double> factors = new ArrayList<>();
      double samples = 0;
      for (int node = 0; node < count; node++) {
        double factor = factorAt.applyAsDouble(360.0 * node / count, ring * stepDeg);
        // As the file holds it, and within its limits.
        factors.add(Math.max(1, Math.min(10_000, Math.round(factor * 100))) / 100.0);
        samples += weights[ringStarts[ring] + node];
      }
      if (samples > 0 || !rings.isEmpty() || count == 1) {
        rings.put((double) ring * stepDeg, factors);
      }
    }
    return new SkyFactors(rings);
  }
}
