package dev.sigmawatch.integrity;

/**
 * The upper tail of the standard normal distribution. Hipparchus has it too, but loading its tables
 * would add about 12 ms to every start, and its inverse keeps only five digits at a risk of 1e-15.
 * A test compares the two implementations.
 */
public final class Gaussian {
  private static final double PEAK_DENSITY = 1 / Math.sqrt(2 * Math.PI);

  /** Below this the power series converges faster than the continued fraction. */
  private static final double SERIES_LIMIT = 3;

  private Gaussian() {}

  static double density(double x) {
    return PEAK_DENSITY * Math.exp(-x * x / 2);
  }

  /** Q(x), the probability of exceeding x, to about 12 digits however small it is. */
  public static double tail(double x) {
    if (x < 0) {
      return 1 - tail(-x);
    }
    if (x < SERIES_LIMIT) {
      // Abramowitz and Stegun 26.2.11
      double sum = 0;
      double term = x;
      for (int odd = 3; sum + term != sum; odd += 2) {
        sum += term;
        term *= x * x / odd;
      }
      return 0.5 - density(x) * sum;
    }
    // Abramowitz and Stegun 26.2.14
    double fraction = x;
    for (int depth = 50; depth > 0; depth--) {
      fraction = x + depth / fraction;
    }
    return density(x) / fraction;
  }

  /** The x with Q(x) = probability, for a probability above 0 and up to one half. */
  public static double inverseTail(double probability) {
    // Newton's method on ln Q, which is concave, so it descends steadily from this upper bound.
    double x = Math.sqrt(-2 * Math.log(probability));
    double step;
    do {
      double tail = tail(x);
      step = Math.log(probability / tail) * tail / density(x);
      x -= step;
    } while (step > 1e-10);
    return x;
  }
}
