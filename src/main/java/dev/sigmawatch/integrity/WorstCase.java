package dev.sigmawatch.integrity;

import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Equation 19 at its worst over all fault sizes, the limit of equation 24 included.
 *
 * @param faultRatio where it is worst; infinite when that is the limit
 * @param minBufferRatio the smallest that meets the budget, at least 1; null when none does
 */
public record WorstCase(double phmi, double faultRatio, @Nullable Double minBufferRatio) {
  /** Stands for an infinite fault: every run length has reached its limit long before. */
  static final double HUGE_RATIO = 1e12;

  /** The scan is even in the square root of ln(ratio), so it is densest where faults are small. */
  private static final int SCAN_POINTS = 30;

  private static final double SCAN_STEP = 0.1;
  private static final int HALVINGS = 6;

  /** Searches for the worst case of a monitor, given its MTTD in seconds for each fault ratio. */
  static WorstCase of(Risk risk, DoubleUnaryOperator mttdOfRatio) {
    Map<Double, Double> known = new HashMap<>();
    DoubleUnaryOperator mttd = ratio -> known.computeIfAbsent(ratio, mttdOfRatio::applyAsDouble);
    DoubleUnaryOperator phmi = ratio -> risk.phmi(ratio, mttd.applyAsDouble(ratio));
    DoubleUnaryOperator buffer =
        ratio -> risk.requiredBufferRatio(ratio, mttd.applyAsDouble(ratio));

    double limit = risk.limit(mttd.applyAsDouble(HUGE_RATIO));
    Double minBuffer =
        limit >= risk.budget() ? null : Math.max(1, buffer.applyAsDouble(peak(buffer)));
    double worstRatio = peak(phmi);
    double worst = phmi.applyAsDouble(worstRatio);
    return worst > limit
        ? new WorstCase(worst, worstRatio, minBuffer)
        : new WorstCase(limit, Double.POSITIVE_INFINITY, minBuffer);
  }

  /**
   * The fault ratio at which a function is highest: a coarse scan, then a refinement of each local
   * maximum. Hipparchus keeps its optimizers in a module that we do not ship, and they find only
   * one local maximum.
   */
  static double peak(DoubleUnaryOperator function) {
    double[] scan = new double[SCAN_POINTS + 1];
    for (int i = 0; i <= SCAN_POINTS; i++) {
      scan[i] = function.applyAsDouble(ratioAt(i));
    }
    double best = 1;
    for (int i = 0; i <= SCAN_POINTS; i++) {
      if ((i == 0 || scan[i] > scan[i - 1]) && (i == SCAN_POINTS || scan[i] >= scan[i + 1])) {
        double localMaximum = refine(function, i);
        best =
            function.applyAsDouble(localMaximum) > function.applyAsDouble(best)
                ? localMaximum
                : best;
      }
    }
    return best;
  }

  private static double refine(DoubleUnaryOperator function, double start) {
    double position = start;
    for (int halving = 1; halving <= HALVINGS; halving++) {
      double step = Math.scalb(1.0, -halving);
      double here = function.applyAsDouble(ratioAt(position));
      if (function.applyAsDouble(ratioAt(position + step)) > here) {
        position += step;
      } else if (function.applyAsDouble(ratioAt(position - step)) > here) {
        position -= step;
      }
    }
    return ratioAt(position);
  }

  private static double ratioAt(double position) {
    double root = position * SCAN_STEP;
    return Math.exp(root * root);
  }
}
