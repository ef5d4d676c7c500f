package dev.sigmawatch.service;

import dev.sigmawatch.source.ByteSource;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * Hands a source's bytes on in turns, so that the streams on one thread share it fairly. What
 * cannot be taken now waits, with the source paused: no byte is dropped. Used on that thread only.
 */
final class Intake {
  /** About one epoch, so that the sink can call a halt between epochs. */
  private static final int SLICE_BYTES = 1024;

  private static final int SLICES_PER_TURN = 32;

  /** A live stream's allowance, in epochs. Ten times what the fastest receivers send. */
  private static final double EPOCHS_PER_SECOND = 250;

  /** Bytes that hold no epoch are rationed too: this many cost as much as an epoch. */
  private static final double BYTES_PER_EPOCH = 8192;

  /** Takes the bytes. */
  interface Sink {
    /** Returns the count of epochs that the bytes completed. */
    int take(byte[] bytes, int offset, int length, long arrivalNanos);

    void endOfStream();

    /** Whether to wait before taking more. */
    default boolean busy() {
      return false;
    }
  }

  /** No bytes mark the end of a stream. */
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
  private final ScheduledExecutorService thread;
  private final Sink sink;
  private final boolean rationed;
  private final Queue<Chunk> waiting = new ArrayDeque<>();
  private double allowance = EPOCHS_PER_SECOND;
  private long allowanceNanos = System.nanoTime();

  /**
   * @param rationed whether to cap the rate, so that a flood cannot swamp the guidance clients
   */
  Intake(ByteSource source, ScheduledExecutorService thread, Sink sink, boolean rationed) {
    this.source = source;
    this.thread = thread;
    this.sink = sink;
    this.rationed = rationed;
  }

  void onBytes(byte[] bytes, int offset, int length) {
    long now = System.nanoTime();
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

  @SuppressWarnings("FutureReturnValueIgnored") // The task reports its own failure.
  private void comeBack() {
    thread.schedule(
        () -> {
          try {
            takeTurn();
          } catch (RuntimeException | Error failure) {
            Supervisor.crash(failure);
          }
        },
        1,
        TimeUnit.MILLISECONDS);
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
    long now = System.nanoTime();
    allowance =
        Math.min(EPOCHS_PER_SECOND, allowance + (now - allowanceNanos) / 1e9 * EPOCHS_PER_SECOND);
    allowanceNanos = now;
    int reached = offset;
    for (int slice = 0;
        slice < SLICES_PER_TURN && reached < end && allowance > 0 && !sink.busy();
        slice++) {
      int length = Math.min(SLICE_BYTES, end - reached);
      int epochs = sink.take(bytes, reached, length, arrivalNanos);
      allowance -= rationed ? epochs + length / BYTES_PER_EPOCH : 0;
      reached += length;
    }
    return reached;
  }
}
