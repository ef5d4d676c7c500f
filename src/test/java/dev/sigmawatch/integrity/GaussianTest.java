package dev.sigmawatch.integrity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Test;

class GaussianTest {
  @Test
  void tailAgreesWithHipparchusFarIntoTheTail() {
    for (double x = -5; x < 30; x += 0.0625) {
      assertThat(Gaussian.tail(x))
          .isCloseTo(Erf.erfc(x / Math.sqrt(2)) / 2, withinPercentage(1e-9));
    }
    assertThat(Gaussian.tail(Double.POSITIVE_INFINITY)).isZero();
    assertThat(Gaussian.tail(Double.NaN)).isNaN();
  }

  @Test
  void inverseUndoesTheTail() {
    for (double probability = 0.5; probability > 1e-100; probability /= 3) {
      assertThat(Gaussian.tail(Gaussian.inverseTail(probability)))
          .isCloseTo(probability, withinPercentage(1e-8));
    }
  }
}
