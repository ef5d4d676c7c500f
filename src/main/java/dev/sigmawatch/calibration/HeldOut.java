package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.integrity.CusumDesign;
import dev.sigmawatch.integrity.Gaussian;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.hipparchus.distribution.discrete.PoissonDistribution;

/**
 * Runs the monitor's CUSUM over samples whose sigmas come from fits that did not see them, to
 * predict how a model will perform on other data.
 */
final class HeldOut {
  /** One-sided 95%. */
  private static final double STANDARD_ERRORS = 1.645;

  private static final int DESIGN_SAMPLES = 100_000;
  private static final double LEAST_MARGIN = 0.5;
  private static final double LARGEST_MARGIN = 8;
  private static final double MARGIN_PRECISION = 1.004;

  private static final long BLOCK_NANOS = 7200 * GpsTime.NANOS_PER_SECOND;
  private static final double BLOCKS_PER_DAY = 12;

  /**
   * The data counts as at least this many days, as the scatter of fewer blocks is mostly chance.
   */
  private static final double FEWEST_DAYS = 0.25;

  /**
   * Tails are heavy when Gaussian noise would give as many spikes with no more than this
   * probability.
   */
  private static final double CHANCE = 0.01;

  private static final double SPIKE_SIGMAS = 4.5;

  /** The tail of the CUSUM's rises is fitted to so many of the highest, in all chains. */
  private static final int HIGHEST_RISES = 60;

  private final List<TrackResiduals> tracks;
  private final double samples;

  /** The tracks must last have been run with held-out sigmas. */
  HeldOut(List<TrackResiduals> tracks) {
    this.tracks = tracks;
    samples = TrackResiduals.samples(tracks);
  }

  /**
   * The least margin at which, with 95% confidence, the mean {@link #nearness} of the CUSUM to its
   * threshold is no higher than for nominal Gaussian noise.
   */
  double cusumMargin(CusumDesign test) {
    Random random = new Random(1);
    double sum = 0;
    double designed = 0;
    for (int i = 0; i < DESIGN_SAMPLES; i++) {
      sum = test.next(sum, random.nextGaussian());
      designed += nearness(sum, test) / DESIGN_SAMPLES;
    }
    double low = LEAST_MARGIN;
    double high = LARGEST_MARGIN;
    while (high > low * MARGIN_PRECISION) {
      double middle = Math.sqrt(low * high);
      if (nearnessAtMost(middle, test) > designed) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  /**
   * How near a sum is to the threshold. Alarms are too rare to count in a day, but the mean of this
   * value can be measured, and sums near the threshold dominate it.
   */
  private static double nearness(double sum, CusumDesign test) {
    return sum == 0 ? 0 : Math.exp(sum / test.threshold()) - 1;
  }

  /**
   * The upper confidence limit of the mean nearness. Each satellite's pass or day is one
   * independent observation.
   */
  private double nearnessAtMost(double margin, CusumDesign test) {
    double all = 0;
    double squares = 0;
    double products = 0;
    double weightSquares = 0;
    for (TrackResiduals one : tracks) {
      double[] sums = new double[LoggedTrack.CHAINS];
      double nearness = 0;
      double weight = 0;
      for (int i = 0; i < one.size(); i++) {
        if (one.counts(i)) {
          int chain = one.track.chain(i);
          sums[chain] =
              Math.min(test.threshold(), test.next(sums[chain], one.innovation[i] / margin));
          nearness += one.weight[i] * nearness(sums[chain], test);
          weight += one.weight[i];
        }
        if (i + 1 == one.size() || one.fold[i + 1] != one.fold[i]) {
          all += nearness;
          squares += nearness * nearness;
          products += nearness * weight;
          weightSquares += weight * weight;
          nearness = 0;
          weight = 0;
        }
      }
    }
    double mean = all / samples;
    double variance = Math.max(0, squares - 2 * mean * products + mean * mean * weightSquares);
    return mean + STANDARD_ERRORS * Math.sqrt(variance) / samples;
  }

  /**
   * The factor for days that are noisier than those seen. The standard error of the mean noise
   * level is taken as the scatter between two-hour blocks over the square root of the number of
   * days.
   */
  double otherDayFactor() {
    Map<Long, double[]> squaresAndWeights = new TreeMap<>();
    for (TrackResiduals one : tracks) {
      for (int i = 0; i < one.size(); i++) {
        if (one.counts(i)) {
          double[] block =
              squaresAndWeights.computeIfAbsent(
                  one.track.nanos(i) / BLOCK_NANOS, unused -> new double[2]);
          block[0] +=
              one.weight[i] * Math.pow(Math.min(Math.abs(one.innovation[i]), SPIKE_SIGMAS), 2);
          block[1] += one.weight[i];
        }
      }
    }
    double mean = 0;
    double meanSquare = 0;
    for (double[] block : squaresAndWeights.values()) {
      double log = Math.log(Math.max(block[0] / block[1], 1e-6)) / 2;
      mean += log * block[1] / samples;
      meanSquare += log * log * block[1] / samples;
    }
    int blocks = squaresAndWeights.size();
    double between = (meanSquare - mean * mean) * blocks / Math.max(1, blocks - 1);
    // A few blocks may agree by chance, so the sampling variance is a lower limit.
    double variance = Math.max(between, 0.5 * blocks / samples);
    return Math.exp(
        STANDARD_ERRORS * Math.sqrt(variance / Math.max(FEWEST_DAYS, blocks / BLOCKS_PER_DAY)));
  }

  /**
   * Whether, with the outliers that were left out, there are too many spikes for Gaussian noise.
   */
  boolean hasHeavyTails(double margin, int outliers, double periodSeconds) {
    int spikes = outliers;
    int points = 0;
    for (TrackResiduals one : tracks) {
      int last = -1;
      for (int i = 0; i < one.size(); i++) {
        points += one.counts(i) ? 1 : 0;
        if (one.counts(i)
            && Math.abs(one.innovation[i]) > SPIKE_SIGMAS * margin
            && (last < 0 || one.track.secondsBetween(last, i) >= periodSeconds)) {
          spikes++;
          last = i;
        }
      }
    }
    double expected = points * 2 * Gaussian.tail(SPIKE_SIGMAS);
    return new PoissonDistribution(expected).cumulativeProbability(spikes - 1) > 1 - CHANCE;
  }

  /**
   * One rise of a chain's sum from zero, which counts as {@code weight} rises of the monitor's sum.
   */
  private record Rise(double peak, double weight) {}

  /**
   * The alarms to expect in new data of the same length: the greater of the alarms that were raised
   * and the number that the exponential tail of the CUSUM's rises gives at the threshold.
   */
  double alarms(double margin, CusumDesign test) {
    List<Rise> rises = new ArrayList<>();
    tracks.forEach(one -> addRises(one, margin, test, rises));
    rises.sort((one, other) -> Double.compare(other.peak, one.peak));
    double floor = rises.size() > HIGHEST_RISES ? rises.get(HIGHEST_RISES).peak : 0;
    double above = 0;
    double excess = 0;
    double raised = 0;
    for (Rise rise : rises) {
      if (rise.peak > floor) {
        above += rise.weight;
        excess += rise.weight * (rise.peak - floor);
      }
      raised += rise.peak > test.threshold() ? rise.weight : 0;
    }
    double extrapolated =
        excess > 0 ? above * Math.exp((floor - test.threshold()) * above / excess) : 0;
    return Math.max(raised, extrapolated);
  }

  private static void addRises(
      TrackResiduals one, double margin, CusumDesign test, List<Rise> rises) {
    double[] sums = new double[LoggedTrack.CHAINS];
    double[] peaks = new double[LoggedTrack.CHAINS];
    double weight = 0;
    for (int i = 0; i < one.size(); i++) {
      if (one.counts(i)) {
        int chain = one.track.chain(i);
        weight = one.weight[i];
        sums[chain] = test.next(sums[chain], one.innovation[i] / margin);
        peaks[chain] = Math.max(peaks[chain], sums[chain]);
        if (sums[chain] == 0 && peaks[chain] > 0) {
          rises.add(new Rise(peaks[chain], weight));
          peaks[chain] = 0;
        }
      }
    }
    for (double peak : peaks) {
      if (peak > 0) {
        rises.add(new Rise(peak, weight));
      }
    }
  }
}
