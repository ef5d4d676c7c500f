package dev.sigmawatch.clock;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.testing.SimulatedClock;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RateLimiterTest {
  private final SimulatedClock clock = new SimulatedClock();

  private static long granted(RateLimiter limiter, int attempts) {
    return IntStream.range(0, attempts).filter(i -> limiter.tryAcquire()).count();
  }

  @Test
  void allowsABurstThenItsRateAndSavesUpNoMoreThanABurst() {
    RateLimiter limiter = RateLimiter.perSecond(clock, 20);
    assertThat(granted(limiter, 100)).isEqualTo(20);
    clock.advanceSeconds(0.25);
    assertThat(granted(limiter, 100)).isEqualTo(5);
    clock.advanceSeconds(3600);
    assertThat(granted(limiter, 100)).isEqualTo(20);
  }

  @Test
  void countsWhatItRefused() {
    RateLimiter limiter = RateLimiter.onceEvery(clock, Duration.ofHours(1));
    assertThat(granted(limiter, 4)).isOne();
    clock.advanceSeconds(3599);
    assertThat(limiter.tryAcquire()).isFalse();
    clock.advanceSeconds(1);
    assertThat(limiter.tryAcquire()).isTrue();
    assertThat(limiter.takeRefusals()).isEqualTo(4);
    assertThat(limiter.takeRefusals()).isZero();
  }

  @Test
  void aDebtIsPaidOffBeforeTheNextPermit() {
    RateLimiter limiter = RateLimiter.perSecond(clock, 10);
    limiter.spend(14);
    assertThat(limiter.nanosUntilPermit()).isEqualTo(500_000_000);
  }
}
