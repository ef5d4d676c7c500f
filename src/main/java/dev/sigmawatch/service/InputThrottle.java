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
 * Hands a source's bytes on in turns, so that the streams on one thread share it fairly. What
 * cannot be taken now waits, with the source paused: no byte is dropped. Used on that thread only.
 */
final class InputThrottle {
  /** About one epoch, so that the sink can call a halt between epochs. */
  private static final int SLICE_BYTES = 1024;

  private static final int SLICES_PER_TURN = 32;

  /** A live stream's allowance, in epochs. Ten times what the fastest receivers send. */
  private static final int EPOCHS_PER_SECOND = 250;

  /** Bytes that hold no epoch are rationed too: this many cost as much as an epoch. */
  private static final double BYTES_PER_EPOCH = 8192;

  private static final long TURN_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

  /**
   * A live stream that may not go on asks ever less often, up to this. Thousands that asked at each
   * turn would take the processor from the thread that they wait for.
   */
  private static final long LONGEST_WAIT_NANOS = 64 * TURN_NANOS;

  /** Takes the bytes. */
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
  private final @Nullable RateLimiter ration;
  private final Queue<Chunk> waiting = new ArrayDeque<>();
  private long waitNanos = TURN_NANOS;
  private boolean fed;

  /**
   * @param mustWait whether the sink can take nothing for now
   * @param rationed whether to cap the rate, so that a flood cannot swamp the guidance clients
   */
  InputThrottle(
      ByteSource source,
      Scheduler thread,
      HostClock clock,
      Sink sink,
      BooleanSupplier mustWait,
      boolean rationed) {
    this.source = source;
    this.thread = thread;
    this.clock = clock;
    this.sink = sink;
    this.mustWait = mustWait;
    ration = rationed ? RateLimiter.perSecond(clock, EPOCHS_PER_SECOND) : null;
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
        comeBack();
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

  private void comeBack() {
    thread.after(waitNanos, this::takeTurn);
    if (ration != null) {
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
      comeBack();
    }
  }

  /** Returns the offset reached. */
  private int feed(byte[] bytes, int offset, int end, long arrivalNanos) {
    int reached = offset;
    for (int slice = 0; slice < SLICES_PER_TURN && reached < end && mayFeed(); slice++) {
      int length = Math.min(SLICE_BYTES, end - reached);
      int epochs = sink.take(bytes, reached, length, arrivalNanos);
      if (ration != null) {
        ration.spend(epochs + length / BYTES_PER_EPOCH);
      }
      reached += length;
      fed = true;
      waitNanos = TURN_NANOS;
    }
    return reached;
  }

  private boolean mayFeed() {
    return (ration == null || ration.nanosUntilPermit() == 0) && !mustWait.getAsBoolean();
  }
}
