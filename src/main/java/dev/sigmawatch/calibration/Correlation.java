package dev.sigmawatch.calibration;

import java.util.ArrayList;
import java.util.List;

/**
 * The correlation between one z and the next, against the time between samples.
 *
 * @param values at one, two, three and more times the spacing
 * @param samples the independent samples behind the figures
 */
public record Correlation(double spacingSeconds, List<Double> values, double samples) {
  /** What two time constants leave, which the paper takes for independence. */
  public static final double INDEPENDENT = Math.exp(-2);

  private static final double LONGEST_LAG_SECONDS = 1800;

  /** Far lags are not worth a figure on fewer pairs of samples. */
  private static final int MIN_PAIRS = 100;

  static Correlation of(
      List<LoggedArc> tracks, ResidualChains chains, double spacingSeconds, double samples) {
    List<Double> values = new ArrayList<>();
    int lags =
        (int) Math.max(3 * chains.stride(), Math.min(72, LONGEST_LAG_SECONDS / spacingSeconds));
    for (int stride = 1; stride <= lags; stride++) {
      ResidualChains spaced = new ResidualChains(chains.sigma(), chains.biases(), stride);
      double products = 0;
      double squares = 0;
      int pairs = 0;
      for (LoggedArc track : tracks) {
        for (int start = 0; start < stride; start++) {
          List<Residual> chain = spaced.chain(track, start);
          for (int i = 1; i < chain.size(); i++) {
            double earlier = chain.get(i - 1).z();
            double later = chain.get(i).z();
            products += earlier * later;
            squares += (earlier * earlier + later * later) / 2;
            pairs++;
          }
        }
      }
      if (pairs < MIN_PAIRS || squares == 0) {
        break;
      }
      values.add(products / squares);
    }
    return new Correlation(spacingSeconds, List.copyOf(values), samples);
  }

  /** The correlation at the lag nearest to this; NaN beyond the lags measured. */
  public double at(double lagSeconds) {
    int index = (int) Math.max(0, Math.round(lagSeconds / spacingSeconds) - 1);
    return index < values.size() ? values.get(index) : Double.NaN;
  }

  /** Whether samples this far apart are independent, within two standard errors. */
  public boolean isIndependent(double periodSeconds) {
    return at(periodSeconds) <= INDEPENDENT + 2 / Math.sqrt(samples);
  }

  /**
   * The first lag beyond this period at which samples are independent; NaN if none was measured.
   */
  public double independentPeriodSeconds(double periodSeconds) {
    for (int i = 0; i < values.size(); i++) {
      double lagSeconds = (i + 1) * spacingSeconds;
      if (lagSeconds > periodSeconds && values.get(i) <= INDEPENDENT) {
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
