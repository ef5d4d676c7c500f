package dev.sigmawatch.calibration;

import dev.sigmawatch.noise.GaussMarkov;
import dev.sigmawatch.noise.SampleModel;
import java.util.Arrays;
import java.util.List;

/**
 * Fits the Gauss-Markov part of the noise, where samples correlate. It matches the mean square of
 * the change between two samples against the time between them, from which the arc's constant
 * cancels.
 */
final class CorrelationFit {
  /** In sample periods: about an hour. */
  private static final int LAGS = 16;

  /** Slower noise than this many periods cannot be told from the constant within those lags. */
  private static final double LONGEST_TIME = 12;

  private static final double SHORTEST_TIME = 0.5;
  private static final double TIME_STEP = 1.1;

  private final double[] squares = new double[LAGS + 1];
  private final double[] weights = new double[LAGS + 1];

  private CorrelationFit() {}

  /** None where the plain samples are independent enough for the paper's test as it stands. */
  static GaussMarkov of(List<TrackResiduals> tracks, double periodSeconds) {
    tracks.forEach(one -> one.runKept(GaussMarkov.NONE));
    if (left(tracks) <= SampleModel.INDEPENDENT) {
      return GaussMarkov.NONE;
    }
    CorrelationFit fit = new CorrelationFit();
    tracks.forEach(fit::add);
    GaussMarkov best = GaussMarkov.NONE;
    double leastMisfit = Double.POSITIVE_INFINITY;
    for (double time = SHORTEST_TIME; time <= LONGEST_TIME; time *= TIME_STEP) {
      for (int percent = 5; percent <= Math.round(100 * GaussMarkov.LARGEST_SHARE); percent++) {
        double misfit = fit.misfit(percent / 100.0, Math.exp(-1 / time));
        if (misfit < leastMisfit) {
          leastMisfit = misfit;
          best = new GaussMarkov(percent / 100.0, Math.rint(time * periodSeconds));
        }
      }
    }
    return best;
  }

  /** The correlation between one innovation of the last run and the next in its chain. */
  static double left(List<TrackResiduals> tracks) {
    double products = 0;
    double squares = 0;
    for (TrackResiduals one : tracks) {
      double[] before = new double[LoggedTrack.CHAINS + 1];
      Arrays.fill(before, Double.NaN);
      for (int i = 0; i < one.size(); i++) {
        int chain = one.track.chain(i);
        double now = one.counts(i) ? clipped(one.innovation[i]) : Double.NaN;
        if (!Double.isNaN(now * before[chain])) {
          products += one.weight[i] * now * before[chain];
          squares += one.weight[i] * (now * now + before[chain] * before[chain]) / 2;
        }
        before[chain] = now;
      }
    }
    return squares > 0 ? products / squares : 0;
  }

  private static double clipped(double z) {
    return Math.max(-TrackResiduals.GATE_SIGMAS, Math.min(TrackResiduals.GATE_SIGMAS, z));
  }

  /** Pairs each tested point with the points before it in its chain. */
  private void add(TrackResiduals one) {
    double[][] meters = new double[LoggedTrack.CHAINS][LAGS];
    double[][] variances = new double[LoggedTrack.CHAINS][LAGS];
    int[] lengths = new int[LoggedTrack.CHAINS];
    for (int i = 0; i < one.size(); i++) {
      int chain = one.track.chain(i);
      if (chain == LoggedTrack.NO_CHAIN || one.use[i] != TrackResiduals.Use.ALL) {
        continue;
      }
      int length = one.counts(i) ? lengths[chain] : 0;
      double now = one.meters(i);
      double variance = one.nominalMeters(i) * one.nominalMeters(i);
      for (int lag = 1; lag <= Math.min(LAGS, length); lag++) {
        int slot = (length - lag) % LAGS;
        double z =
            clipped((now - meters[chain][slot]) / Math.sqrt(variance + variances[chain][slot]));
        squares[lag] += one.weight[i] * z * z;
        weights[lag] += one.weight[i];
      }
      meters[chain][length % LAGS] = now;
      variances[chain][length % LAGS] = variance;
      lengths[chain] = length + 1;
    }
  }

  /**
   * The variance of the logarithm of measured over modelled. Short lags are known best, and weigh
   * most.
   */
  private double misfit(double share, double decay) {
    double sum = 0;
    double sumOfSquares = 0;
    double total = 0;
    for (int lag = 1; lag <= LAGS && squares[lag] > 0; lag++) {
      double log = Math.log(squares[lag] / weights[lag] / (1 - share * Math.pow(decay, lag)));
      double weight = weights[lag] / lag;
      sum += weight * log;
      sumOfSquares += weight * log * log;
      total += weight;
    }
    return sumOfSquares - sum * sum / total;
  }
}
