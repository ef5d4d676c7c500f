package dev.sigmawatch.integrity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.SignalPair;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ProtectionTest {
  private static final IntegrityCase CASE =
      Design.evaluate(MonitorSettings.DEFAULTS, IntegritySettings.DEFAULTS, 200);

  /** A random sky, whose first satellite is the only one of its constellation. */
  private static Protection solved(int seed, int satellites, int lacking, int spare) {
    Protection budget =
        new Protection(
            new Approach("a", 70, 3, 10, 40, AirborneNoise.STANDARD, 0.1, spare, 0), CASE);
    Random random = new Random(seed);
    for (int i = 0; i < satellites; i++) {
      LookAngles angles = LookAngles.ofDegrees(random.nextDouble(360), random.nextDouble(10, 90));
      double sigma = random.nextDouble(0.2, 1);
      double noise = (seed % 2 == 0 ? 1 : 6) * sigma * random.nextGaussian();
      Constellation system =
          i == 0 ? Constellation.QZSS : i < 3 ? Constellation.GALILEO : Constellation.GPS;
      if (i != lacking) {
        budget.add(system, angles, 3, sigma, new RangeError(noise, sigma / 2));
      }
    }
    budget.solve();
    return budget;
  }

  @Test
  void aSpareSatelliteGivesTheHighestLevelOfTheSetsSolvedAfresh() {
    for (int seed = 0; seed < 50; seed++) {
      double vertical = 0;
      double lateral = 0;
      for (int lacking = -1; lacking < 10; lacking++) {
        vertical = Math.max(vertical, solved(seed, 10, lacking, 0).verticalMeters());
        lateral = Math.max(lateral, solved(seed, 10, lacking, 0).sidewaysMeters());
      }
      assertThat(solved(seed, 10, -1, 1).verticalMeters()).isCloseTo(vertical, within(1e-8));
      assertThat(solved(seed, 10, -1, 1).sidewaysMeters()).isCloseTo(lateral, within(1e-8));
    }
  }

  @Test
  void asManySatellitesAsUnknownsHaveNoSpare() {
    for (int seed = 0; seed < 50; seed++) {
      assertThat(solved(seed, 6, -1, 0).verticalMeters()).isFinite();
      assertThat(solved(seed, 6, -1, 1).verticalMeters()).isNaN();
    }
  }

  @Test
  void theStandardAirborneTermIsThatOfThePair() {
    double l1l5 = AirborneNoise.pairFactor(Constellation.GPS, SignalPair.parse("1C+5Q"));
    assertThat(l1l5).isCloseTo(2.588, within(1e-3));
    assertThat(AirborneNoise.pairFactor(Constellation.GPS, SignalPair.parse("2W+1C")))
        .isCloseTo(2.978, within(1e-3));
    assertThat(AirborneNoise.STANDARD.sigmaMeters(10, l1l5)).isCloseTo(0.897, within(1e-3));
  }
}
