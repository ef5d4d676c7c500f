package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.testing.SimulatedClock;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class InputThrottleTest {
  private final SimulatedClock clock = new SimulatedClock();
  private final Scheduler thread = clock.newScheduler("stations");
  private final IdleSource source = new IdleSource();
  private final ByteArrayOutputStream taken = new ByteArrayOutputStream();
  private boolean busy;
  private int endedAt = -1;

  /** Finds an epoch in every slice. */
  private final InputThrottle.Sink sink =
      new InputThrottle.Sink() {
        @Override
        public int take(byte[] bytes, int offset, int length, long arrivalNanos) {
          taken.write(bytes, offset, length);
          return 1;
        }

        @Override
        public void endOfStream() {
          endedAt = taken.size();
        }
      };

  @Test
  void whatMustWaitIsKeptInOrderWithTheSourcePaused() {
    InputThrottle throttle = new InputThrottle(source, thread, clock, sink, () -> busy, false);
    byte[] bytes = new byte[300_000];
    new Random(1).nextBytes(bytes);
    byte[] reused = bytes.clone();
    busy = true;

    throttle.onBytes(reused, 0, 100_000);
    throttle.onEndOfStream();
    throttle.onBytes(reused, 100_000, 200_000);
    Arrays.fill(reused, (byte) 0);

    assertThat(source.paused).isTrue();
    assertThat(taken.size()).isZero();

    busy = false;
    clock.advanceSeconds(1);
    assertThat(source.paused).isFalse();
    assertThat(taken.toByteArray()).isEqualTo(bytes);
    assertThat(endedAt).isEqualTo(100_000);
  }

  @Test
  void aLiveStreamThatMustWaitAsksSeldomAndGoesOnSoon() {
    AtomicInteger asked = new AtomicInteger();
    InputThrottle throttle =
        new InputThrottle(
            source, thread, clock, sink, () -> asked.incrementAndGet() > 0 && busy, true);
    busy = true;
    throttle.onBytes(new byte[100], 0, 100);
    clock.advanceSeconds(1);
    assertThat(asked).hasValueLessThan(25);

    busy = false;
    clock.advanceSeconds(0.065);
    assertThat(taken.size()).isEqualTo(100);
  }

  @Test
  void aLiveFloodYieldsTheThreadAndIsHeldToItsRation() {
    InputThrottle throttle = new InputThrottle(source, thread, clock, sink, () -> false, true);
    throttle.onBytes(new byte[400 << 10], 0, 400 << 10);
    assertThat(taken.size()).isEqualTo(32 << 10);

    // Each kilobyte costs 1.125 epochs, and the first 250 epochs are free.
    clock.advanceSeconds(0.78);
    assertThat(source.paused).isTrue();
    clock.advanceSeconds(0.04);
    assertThat(taken.size()).isEqualTo(400 << 10);
    assertThat(source.paused).isFalse();
  }
}
