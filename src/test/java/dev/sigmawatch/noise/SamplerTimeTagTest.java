package dev.sigmawatch.noise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.GpsTime;
import org.junit.jupiter.api.Test;

class SamplerTimeTagTest {
  @Test
  void aSampleUnderATagThatIsAheadDoesNotPutOffTheNext() {
    GpsTime start = GpsTime.of(2349, 0);
    Sampler sampler = new Sampler(200, 4.5);
    sampler.observe(start.plusSeconds(75), 0, 1);
    sampler.take();

    sampler.observe(start.plusSeconds(30), 0, 1);
    sampler.observe(start.plusSeconds(230), 0, 1);
    assertThat(sampler.isDue()).isTrue();
  }
}
