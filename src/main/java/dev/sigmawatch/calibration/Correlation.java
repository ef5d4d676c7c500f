package dev.sigmawatch.calibration;

import dev.sigmawatch.noise.SampleModel;
import dev.sigmawatch.noise.Sampler;
import java.util.ArrayList;
import java.util.List;

/**
 * The correlation between one z and the next, against the time between samples.
 *
 * @param values at one, two, three and more times the spacing
 * @param samples the independent samples behind the figures
 */
public record Correlation(double spacingSeconds, List<Double> values, double samples) {

  private static final double LONGEST_LAG_SECONDS = 1800;

  /** A lag with fewer pairs of samples gets no estimate. */
  private static final int MIN_PAIRS = 100;

  /** {@code tracks} have their points {@code spacingSeconds} apart. */
  static Correlation of(
      List<TrackResiduals> tracks, double spacingSeconds, double periodSeconds, double samples) {
    List<Double> values = new ArrayList<>();
    int lags =
        (int)
            Math.max(
                3 * periodSeconds / spacingSeconds,
                Math.min(72, LONGEST_LAG_SECONDS / spacingSeconds));
    for (int stride = 1; stride <= lags; stride++) {
      Products products = new Products();
      for (TrackResiduals one : tracks) {
        products.add(one, stride);
      }
      if (products.pairs < MIN_PAIRS || products.squares == 0) {
        break;
      }
      values.add(products.products / products.squares);
    }
    return new Correlation(spacingSeconds, List.copyOf(values), samples);
  }

  /** The sums for one lag. */
  private static final class Products {
    /** The most starting offsets per lag. More would add nearly the same information. */
    private static final int CHAINS = 6;

    private double products;
    private double squares;
    private int pairs;

    /** Samples every {@code stride}th point of a track's kept stretches, from several starts. */
    void add(TrackResiduals one, int stride) {
      int start = 0;
      for (int end = 1; end <= one.size(); end++) {
        if (end == one.size()
            || one.track.startsArc(end)
            || one.use[end] != TrackResiduals.Use.ALL) {
          int first = one.use[start] == TrackResiduals.Use.ALL ? start : start + 1;
          for (int offset = 0;
              offset < stride && first + offset + 2 * stride < end;
              offset += 1 + stride / CHAINS) {
            addChain(one, first + offset, end, stride);
          }
          start = end;
        }
      }
    }

    private void addChain(TrackResiduals one, int start, int end, int stride) {
      Sampler sampler = new Sampler(0, TrackResiduals.GATE_SIGMAS);
      double earlier = Double.NaN;
      for (int i = start; i < end; i += stride) {
        sampler.observe(one.track.time(i), one.meters(i), one.nominalMeters(i));
        double later = sampler.z();
        if (!Double.isNaN(earlier)) {
          products += earlier * later;
          squares += (earlier * earlier + later * later) / 2;
          pairs++;
        }
        earlier = later;
        sampler.take();
      }
    }
  }

  /** The correlation at the lag nearest to this; NaN beyond the lags measured. */
  public double at(double lagSeconds) {
    int index = (int) Math.max(0, Math.round(lagSeconds / spacingSeconds) - 1);
    return index < values.size() ? values.get(index) : Double.NaN;
  }

  /** Whether samples this far apart are independent, within two standard errors. */
  public boolean isIndependent(double periodSeconds) {
    return at(periodSeconds) <= SampleModel.INDEPENDENT + 2 / Math.sqrt(samples);
  }

  /**
   * The first lag beyond this period at which samples are independent; NaN if none was measured.
   */
  public double independentPeriodSeconds(double periodSeconds) {
    for (int i = 0; i < values.size(); i++) {
      double lagSeconds = (i + 1) * spacingSeconds;
      if (lagSeconds > periodSeconds && values.get(i) <= SampleModel.INDEPENDENT) {
        return lagSeconds;
      }
    }
    return Double.NaN;
  }

  /** Where the correlation falls to 1/e; NaN if it does not within the lags measured. */
  public double timeSeconds() {
    double level = Math.exp(-1);
    double before = 1;
    for (int i = 0; i < values.size(); i++) {
      if (values.get(i) <= level) {
        return (i + (before - level) / (before - values.get(i))) * spacingSeconds;
      }
      before = values.get(i);
    }
    return Double.NaN;
  }
}
