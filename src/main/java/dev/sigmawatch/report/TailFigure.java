package dev.sigmawatch.report;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.integrity.Gaussian;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The measured tails of z against the Gaussian that must bound them, as a chart and in words. */
final class TailFigure {
  /** So many of the largest values are all drawn. Below them the curve is smooth. */
  private static final int LARGEST_DRAWN = 1000;

  private static final int OTHERS_DRAWN = 400;

  /** How far the Gaussian's tail is drawn, at most. */
  private static final double FARTHEST_Z = 5;

  /** The core of the distribution, inside one sigma, takes no part in any risk. */
  private static final double CORE_PROBABILITY = 0.3;

  /** Fewer values than this beyond the bound may be chance. */
  private static final int SUPPORTING_VALUES = 5;

  private final double[] sizes;
  private final double claimedProbability;

  /**
   * {@code claimedProbability} is the tail probability down to which the model claims the bound;
   * NaN if it claims none.
   */
  TailFigure(DoubleStream zs, double claimedProbability) {
    this.sizes = zs.map(Math::abs).sorted().toArray();
    this.claimedProbability = claimedProbability;
  }

  /** The share of the values that are at least as large as this one. */
  private double probability(int index) {
    return (double) (sizes.length - index) / sizes.length;
  }

  /** The values that lie outside the bound, from the smallest. */
  private int[] outside() {
    return IntStream.range(0, sizes.length)
        .filter(i -> probability(i) <= CORE_PROBABILITY)
        .filter(i -> probability(i) > 2 * Gaussian.tail(sizes[i]))
        .toArray();
  }

  /**
   * Whether the tails cross the bound where there is enough data to tell, and a claim covers it.
   */
  boolean fails() {
    int[] outside = outside();
    return outside.length > 0
        && sizes.length - outside[0] >= SUPPORTING_VALUES
        && !(probability(outside[0]) < claimedProbability);
  }

  /** A clause in lower case. */
  String finding() {
    if (sizes.length == 0) {
      return "there are no values to set against the Gaussian bound";
    }
    int[] outside = outside();
    double largest = sizes[sizes.length - 1];
    if (outside.length == 0) {
      return Text.format(
          "the Gaussian bound holds for all %d values, of which the largest is %.1f sigma",
          sizes.length, largest);
    }
    String crossing =
        Text.format(
            "the tail crosses it at %.1f sigma, a probability of %.1e, with %d of %d values outside and the largest at %.1f sigma",
            sizes[outside[0]], probability(outside[0]), outside.length, sizes.length, largest);
    if (fails()) {
      return "the Gaussian bound does not hold: " + crossing;
    }
    String reach =
        probability(outside[0]) < claimedProbability
            ? Text.format("as far as it is calibrated, to %.1e", claimedProbability)
            : "as far as so few values can tell";
    return "the Gaussian bound holds " + reach + ". Beyond that " + crossing;
  }

  Chart chart() {
    int firstLarge = Math.max(0, sizes.length - LARGEST_DRAWN);
    int stride = firstLarge / OTHERS_DRAWN + 1;
    int[] drawn =
        IntStream.range(0, sizes.length).filter(i -> i >= firstLarge || i % stride == 0).toArray();
    double[] zs =
        IntStream.rangeClosed(0, 100)
            .mapToDouble(i -> i * FARTHEST_Z / 100)
            .filter(z -> 2 * Gaussian.tail(z) > 0.1 / sizes.length)
            .toArray();
    return new Chart(
            "Tails against the overbound",
            Axis.linear("|z| (nominal sigmas)").from(0),
            Axis.log("Probability of exceeding").to(1))
        .everyPoint(
            "Measured",
            Arrays.stream(drawn).mapToDouble(i -> sizes[i]).toArray(),
            Arrays.stream(drawn).mapToDouble(this::probability).toArray())
        .dashed(
            "Gaussian overbound", zs, Arrays.stream(zs).map(z -> 2 * Gaussian.tail(z)).toArray())
        .horizontal(Text.format("Calibrated to %.1e", claimedProbability), claimedProbability);
  }
}
