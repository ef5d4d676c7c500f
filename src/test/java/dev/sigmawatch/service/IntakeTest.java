package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sigmawatch.testing.RunningDaemon;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class IntakeTest {
  private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor();
  private final IdleSource source = new IdleSource();
  private final ByteArrayOutputStream taken = new ByteArrayOutputStream();
  private volatile boolean busy;
  private volatile int endedAt = -1;

  /** Finds an epoch in every slice. */
  private final Intake.Sink sink =
      new Intake.Sink() {
        @Override
        public int take(byte[] bytes, int offset, int length, long arrivalNanos) {
          taken.write(bytes, offset, length);
          return 1;
        }

        @Override
        public void endOfStream() {
          endedAt = taken.size();
        }

        @Override
        public boolean busy() {
          return busy;
        }
      };

  @AfterEach
  void stopThread() {
    thread.shutdownNow();
  }

  @Test
  void whatMustWaitIsKeptInOrderWithTheSourcePaused() throws Exception {
    Intake intake = new Intake(source, thread, sink, false);
    byte[] bytes = new byte[300_000];
    new Random(1).nextBytes(bytes);
    byte[] reused = bytes.clone();
    busy = true;
    thread
        .submit(
            () -> {
              intake.onBytes(reused, 0, 100_000);
              intake.onEndOfStream();
              intake.onBytes(reused, 100_000, 200_000);
              Arrays.fill(reused, (byte) 0);
            })
        .get();
    assertThat(source.paused).isTrue();
    assertThat(taken.size()).isZero();

    busy = false;
    await().atMost(RunningDaemon.PATIENCE).until(() -> !source.paused);
    assertThat(taken.toByteArray()).isEqualTo(bytes);
    assertThat(endedAt).isEqualTo(100_000);
  }

  @Test
  void aLiveFloodYieldsTheThreadAndIsHeldToItsRation() throws Exception {
    Intake intake = new Intake(source, thread, sink, true);
    long start = System.nanoTime();
    int atOnce =
        thread
            .submit(
                () -> {
                  intake.onBytes(new byte[400 << 10], 0, 400 << 10);
                  return taken.size();
                })
            .get();
    await().atMost(RunningDaemon.PATIENCE).until(() -> !source.paused);

    assertThat(atOnce).isEqualTo(32 << 10);
    assertThat(taken.size()).isEqualTo(400 << 10);
    assertThat((System.nanoTime() - start) / 1e9).isGreaterThan((400 - 250) / 250.0);
  }
}
