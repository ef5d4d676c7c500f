package dev.sigmawatch.orbit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sigmawatch.orbit.Horizon.Arctangent;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ArctangentTest {
  @Test
  void itEqualsTheJdksInEveryQuadrantAndOnTheAxes() {
    Random random = new Random(1);
    for (int i = 0; i < 100_000; i++) {
      double y = i % 7 == 0 ? 0 : 1e7 * random.nextGaussian();
      double x = i % 11 == 0 ? 0 : 1e7 * random.nextGaussian();
      assertThat(Arctangent.of(y, x)).isCloseTo(Math.atan2(y, x), within(1e-15));
    }
  }
}
