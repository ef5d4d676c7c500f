package dev.sigmawatch.service;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.RateLimiter;
import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.source.ByteSource;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Passes on a source's bytes, at most 32 KiB a turn, so that the streams on one thread share it
 * fairly. Bytes that cannot be taken now are queued and the source is paused, so none is dropped.
 * Used on that thread only.
 */
final class InputThrottle {
  /** About one epoch, so that the input can be paused between epochs. */
  private static final int SLICE_BYTES = 1024;

  private static final int SLICES_PER_TURN = 32;

  /** The rate limit of a live stream: ten times what the fastest receivers send. */
  private static final int EPOCHS_PER_SECOND = 250;

  /** Bytes count toward the rate limit too: this many count as one epoch. */
  private static final double BYTES_PER_EPOCH = 8192;

  private static final long TURN_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

  /**
   * A paused live stream doubles its retry interval up to this. Thousands that retried every
   * millisecond would take the processor from the thread that they wait for.
   */
  private static final long LONGEST_WAIT_NANOS = 64 * TURN_NANOS;

  interface Sink {
    /** Returns the count of epochs that the bytes completed. */
    int take(byte[] bytes, int offset, int length, long arrivalNanos);

    void endOfStream();
  }

  /** Bytes that wait. An empty chunk marks the end of a stream. */
  private static final class Chunk {
    final byte[] bytes;
    final long arrivalNanos;
    int offset;

    Chunk(byte[] bytes, long arrivalNanos) {
      this.bytes = bytes;
      this.arrivalNanos = arrivalNanos;
    }
  }

  private final ByteSource source;
  private final Scheduler thread;
  private final HostClock clock;
  private final Sink sink;
  private final BooleanSupplier mustWait;
  private final @Nullable RateLimiter rateLimit;
  private final Queue<Chunk> waiting = new ArrayDeque<>();
  private long waitNanos = TURN_NANOS;
  private boolean fed;

  /**
   * @param mustWait whether the sink can take nothing for now
   * @param rateLimited whether to cap the rate, so that a flood cannot swamp the guidance clients
   */
  InputThrottle(
      ByteSource source,
      Scheduler thread,
      HostClock clock,
      Sink sink,
      BooleanSupplier mustWait,
      boolean rateLimited) {
    this.source = source;
    this.thread = thread;
    this.clock = clock;
    this.sink = sink;
    this.mustWait = mustWait;
    rateLimit = rateLimited ? RateLimiter.perSecond(clock, EPOCHS_PER_SECOND) : null;
  }

  void onBytes(byte[] bytes, int offset, int length) {
    long now = clock.nanos();
    boolean first = waiting.isEmpty();
    int end = offset + length;
    int reached = first ? feed(bytes, offset, end, now) : offset;
    if (reached < end) {
      waiting.add(new Chunk(Arrays.copyOfRange(bytes, reached, end), now));
      if (first) {
        source.pause();
        scheduleTurn();
      }
    }
  }

  void onEndOfStream() {
    if (waiting.isEmpty()) {
      sink.endOfStream();
    } else {
      waiting.add(new Chunk(new byte[0], 0));
    }
  }

  /** Whether every byte that has arrived has been handed on. */
  boolean idle() {
    return waiting.isEmpty();
  }

  /** Whether the sink has had bytes since the last call. */
  boolean takeFed() {
    boolean result = fed;
    fed = false;
    return result;
  }

  private void scheduleTurn() {
    thread.after(waitNanos, this::takeTurn);
    if (rateLimit != null) {
      waitNanos = Math.min(2 * waitNanos, LONGEST_WAIT_NANOS);
    }
  }

  private void takeTurn() {
    Chunk chunk = waiting.element();
    if (chunk.bytes.length == 0) {
      sink.endOfStream();
    }
    chunk.offset = feed(chunk.bytes, chunk.offset, chunk.bytes.length, chunk.arrivalNanos);
    if (chunk.offset == chunk.bytes.length) {
      waiting.remove();
    }
    if (waiting.isEmpty()) {
      source.resume();
    } else {
      scheduleTurn();
    }
  }

  /** Returns the offset reached. */
  private int feed(byte[] bytes, int offset, int end, long arrivalNanos) {
    int reached = offset;
    for (int slice = 0; slice < SLICES_PER_TURN && reached < end && mayFeed(); slice++) {
      int length = Math.min(SLICE_BYTES, end - reached);
      int epochs = sink.take(bytes, reached, length, arrivalNanos);
      if (rateLimit != null) {
        rateLimit.spend(epochs + length / BYTES_PER_EPOCH);
      }
      reached += length;
      fed = true;
      waitNanos = TURN_NANOS;
    }
    return reached;
  }

  private boolean mayFeed() {
    return (rateLimit == null || rateLimit.nanosUntilPermit() == 0) && !mustWait.getAsBoolean();
  }
}
