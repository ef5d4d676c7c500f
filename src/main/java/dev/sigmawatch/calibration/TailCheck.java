package dev.sigmawatch.calibration;

import dev.sigmawatch.integrity.Gaussian;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.hipparchus.special.Gamma;

/**
 * A statistical test of whether a pair's |z| has heavier tails than the standard Gaussian.
 *
 * <p>At each of a few limits it counts excursions. Values of one satellite that pass the limit
 * within the gap after an excursion's first value belong to that excursion, since they are not
 * independent. If the Gaussian bounds the noise, the count is at most Poisson, with the expected
 * number of values as its mean. The limits share the false-alarm probability equally (Bonferroni).
 *
 * @param sigmas the limit that speaks most against the bound
 * @param excursions those beyond that limit
 * @param allowed the mean count that the bound allows there
 * @param probability that of so many excursions or more, if the bound holds
 */
public record TailCheck(double sigmas, int excursions, double allowed, double probability) {
  /** The probability that one signal pair's Gaussian noise fails the test is at most this. */
  public static final double FALSE_ALARM = 1e-3;

  /** Two-sided. Every model's margin aims for the last; rarer spikes are left to the gate. */
  private static final List<Double> TAIL_PROBABILITIES = List.of(3e-2, 1e-2, 3e-3, 1e-3);

  /** The model's own claim is one more limit. */
  private static final int LIMITS = TAIL_PROBABILITIES.size() + 1;

  /**
   * Tests residuals that are listed satellite by satellite, each in time order.
   *
   * @param gapSeconds the time after which two values are independent
   * @param claimedProbability the tail probability down to which the model claims the bound, or NaN
   */
  static TailCheck of(List<Residual> residuals, double gapSeconds, double claimedProbability) {
    List<Double> tails = new ArrayList<>(TAIL_PROBABILITIES);
    if (claimedProbability > 0 && claimedProbability < Collections.min(tails)) {
      tails.add(claimedProbability);
    }
    return tails.stream()
        .map(tail -> at(tail, residuals, gapSeconds))
        .min(Comparator.comparingDouble(TailCheck::probability))
        .orElseThrow();
  }

  private static TailCheck at(double tail, List<Residual> residuals, double gapSeconds) {
    double sigmas = Gaussian.inverseTail(tail / 2);
    int excursions = 0;
    Residual first = null;
    for (Residual one : residuals) {
      if (Math.abs(one.z()) > sigmas
          && (first == null
              || !first.satellite().equals(one.satellite())
              || Math.abs(one.time().secondsSince(first.time())) >= gapSeconds)) {
        excursions++;
        first = one;
      }
    }
    double allowed = tail * residuals.size();
    // The regularized gamma function P(n, mean) is the Poisson probability of n or more.
    return new TailCheck(
        sigmas,
        excursions,
        allowed,
        excursions == 0 ? 1 : Gamma.regularizedGammaP(excursions, allowed));
  }

  /** Whether the tails are too heavy to be chance. */
  public boolean fails() {
    return probability < FALSE_ALARM / LIMITS;
  }
}
