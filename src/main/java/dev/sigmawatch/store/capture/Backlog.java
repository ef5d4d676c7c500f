package dev.sigmawatch.store.capture;

import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** Bounds the memory that all stations' unwritten bytes take, and wakes the writer in a flood. */
final class Backlog {
  private final long limitBytes;
  private final AtomicLong bytes = new AtomicLong();
  private final Semaphore wakeUps = new Semaphore(0);

  Backlog(long limitBytes) {
    this.limitBytes = limitBytes;
  }

  boolean isFull() {
    return bytes.get() >= limitBytes;
  }

  /** Negative for bytes that have left. */
  void add(long count) {
    bytes.addAndGet(count);
  }

  void wakeWriter() {
    wakeUps.release();
  }

  /** Returns after a second, or sooner if woken. */
  void awaitWork() throws InterruptedException {
    if (wakeUps.tryAcquire(1, TimeUnit.SECONDS)) {
      wakeUps.drainPermits();
    }
  }
}
