package dev.sigmawatch.store.capture;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;

/** Bounds the memory that all stations' unwritten bytes take, and wakes the writer in a flood. */
final class Backlog {
  private final long limitBytes;
  private final AtomicLong bytes = new AtomicLong();
  private final AtomicBoolean woken = new AtomicBoolean();
  private final Runnable wake;
  private final AtomicBoolean dropped = new AtomicBoolean();

  Backlog(long limitBytes, Runnable wake) {
    this.wake = wake;
    this.limitBytes = limitBytes;
  }

  boolean isFull() {
    return bytes.get() >= limitBytes;
  }

  void onDropped() {
    dropped.set(true);
  }

  /** Whether bytes have been dropped since the last call. */
  boolean takeDropped() {
    return dropped.get() && dropped.getAndSet(false);
  }

  /** Negative for bytes that have left. */
  void add(long count) {
    bytes.addAndGet(count);
  }

  /** Wakes the writer once, however many stations ask before it begins. */
  void wakeWriter() {
    if (!woken.getAndSet(true)) {
      wake.run();
    }
  }

  void onWriting() {
    woken.set(false);
  }
}
