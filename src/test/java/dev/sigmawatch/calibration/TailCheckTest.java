package dev.sigmawatch.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code -Dtails.seeds=5000} measures the rates of docs/validation.md. */
class TailCheckTest {
  private static final int SEEDS = Integer.getInteger("tails.seeds", 200);
  private static final int SATELLITES = 8;
  private static final double SPACING_SECONDS = 30;

  /** The share of the seeds that fail, for noise of unit sigma with this time constant. */
  private static double failures(
      int minutes, double timeConstantSeconds, ToDoubleFunction<Random> scale) {
    double kept = Math.exp(-SPACING_SECONDS / timeConstantSeconds);
    LookAngles angles = LookAngles.ofDegrees(0, 45);
    int failed = 0;
    Random random = new Random(minutes);
    for (int seed = 0; seed < SEEDS; seed++) {
      List<Residual> residuals = new ArrayList<>();
      for (int number = 1; number <= SATELLITES; number++) {
        Satellite satellite = Satellite.parse("G0" + number);
        double z = random.nextGaussian();
        for (double seconds = 0; seconds < 60 * minutes; seconds += SPACING_SECONDS) {
          z = kept * z + Math.sqrt(1 - kept * kept) * random.nextGaussian();
          residuals.add(
              new Residual(
                  satellite,
                  new GpsTime(0).plusSeconds(seconds),
                  angles,
                  z * scale.applyAsDouble(random),
                  1));
        }
      }
      failed += TailCheck.of(residuals, 210, 1e-4).fails() ? 1 : 0;
    }
    System.out.printf(
        "%d min, time constant %.0f s: %d of %d fail%n",
        minutes, timeConstantSeconds, failed, SEEDS);
    return (double) failed / SEEDS;
  }

  @ParameterizedTest
  @CsvSource({"40, 0", "40, 100", "180, 0", "180, 100", "1440, 0", "1440, 100"})
  void gaussianNoiseFailsNoMoreOftenThanStated(int minutes, double timeConstantSeconds) {
    assertThat(failures(minutes, timeConstantSeconds, random -> 1))
        .isLessThanOrEqualTo(TailCheck.FALSE_ALARM);
  }

  /** One value in twenty is three times as large, and the RMS is still 1. */
  @ParameterizedTest
  @CsvSource({"40, 0.5", "180, 0.99", "1440, 0.99"})
  void heavyTailsAreFound(int minutes, double leastShare) {
    assertThat(failures(minutes, 0, random -> (random.nextInt(20) == 0 ? 3 : 1) / Math.sqrt(1.4)))
        .isGreaterThanOrEqualTo(leastShare);
  }
}
