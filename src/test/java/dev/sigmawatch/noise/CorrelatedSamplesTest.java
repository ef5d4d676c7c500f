package dev.sigmawatch.noise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sigmawatch.gnss.GpsTime;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CorrelatedSamplesTest {
  private static final int ARCS = 4000;
  private static final int SAMPLES = 25;

  @ParameterizedTest
  @CsvSource({"0.5, 400, 1", "0.97, 2500, 1", "0.97, 2500, 2"})
  void innovationsAreWhiteAndScaleWithAFaultAndTheConstantKnowsItsError(
      double share, double timeSeconds, double faultRatio) {
    Random random = new Random(1);
    double decay = Math.exp(-200 / timeSeconds);
    double squares = 0;
    double products = 0;
    double constantSquares = 0;
    for (int arc = 0; arc < ARCS; arc++) {
      Sampler sampler = new Sampler(200, Double.POSITIVE_INFINITY);
      sampler.setCorrelation(new GaussMarkov(share, timeSeconds));
      double slow = random.nextGaussian();
      double before = 0;
      for (int i = 0; i <= SAMPLES; i++) {
        slow = decay * slow + Math.sqrt(1 - decay * decay) * random.nextGaussian();
        double sigmaMeters = 2 - 0.06 * i;
        double noiseMeters =
            faultRatio
                * sigmaMeters
                * (Math.sqrt(share) * slow + Math.sqrt(1 - share) * random.nextGaussian());
        sampler.observe(new GpsTime(0).plusSeconds(200.0 * i), 77 + noiseMeters, sigmaMeters);
        if (i > 0) {
          double z = sampler.innovation() / faultRatio;
          squares += z * z;
          products += z * before;
          before = z;
          constantSquares +=
              Math.pow((sampler.noiseMeters() - noiseMeters) / faultRatio, 2)
                  / sampler.constantVariance();
        }
        sampler.take();
      }
    }
    assertThat(squares / ARCS / SAMPLES).isCloseTo(1, within(0.02));
    assertThat(products / squares).isCloseTo(0, within(0.01));
    assertThat(constantSquares / ARCS / SAMPLES).isCloseTo(1, within(0.06));
  }
}
