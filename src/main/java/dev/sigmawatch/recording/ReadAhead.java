package dev.sigmawatch.recording;

import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.gnss.SatelliteObservations;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.function.BiConsumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Decodes on a second thread, a little ahead of the listener. The listener stays on the caller's
 * thread and gets the same messages in the same order. If decoding fails, the exception is thrown
 * after the messages that came before it.
 */
final class ReadAhead implements ReceiverListener {
  /**
   * A batch is handed over at this many observations, or other messages. That is about 0.1 MB, and
   * work enough to make the cost of waking a thread small.
   */
  private static final int BATCH_WEIGHT = 960;

  private static final int WAITING_BATCHES = 4;

  /** A decoder that is ahead is woken once for this many batches. */
  private static final int BATCHES_PER_WAKE = 3;

  private final Queue<List<ReceiverMessage>> batches = new ConcurrentLinkedQueue<>();
  private final Semaphore room = new Semaphore(WAITING_BATCHES);
  private final Semaphore ready = new Semaphore(0);
  private volatile boolean abandoned;
  private volatile double done;

  // Only the decoding thread uses these, until it has marked the end.
  private List<ReceiverMessage> openBatch = new ArrayList<>();
  private int weight;
  private @Nullable Throwable failure;

  private ReadAhead() {}

  /** Runs {@code reading} on a thread that has ended when this returns or throws. */
  static void run(
      BiConsumer<ReceiverListener, DoubleConsumer> reading,
      ReceiverListener listener,
      DoubleConsumer progress) {
    ReadAhead ahead = new ReadAhead();
    Thread decoder = new Thread(() -> ahead.decode(reading), "decoder");
    decoder.setDaemon(true);
    decoder.start();
    try {
      ahead.deliver(listener, progress);
    } finally {
      ahead.abandoned = true;
      ahead.room.release();
      join(decoder);
    }
  }

  private static void join(Thread thread) {
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void decode(BiConsumer<ReceiverListener, DoubleConsumer> reading) {
    try {
      reading.accept(this, fraction -> done = fraction);
    } catch (RuntimeException | Error thrown) {
      failure = thrown;
    }
    // A permit without a batch marks the end. This allocates nothing, so it also works after an
    // OutOfMemoryError.
    ready.release();
  }

  private void deliver(ReceiverListener listener, DoubleConsumer progress) {
    long taken = 0;
    for (List<ReceiverMessage> batch = next(); batch != null; batch = next()) {
      if (++taken % BATCHES_PER_WAKE == 0) {
        room.release(BATCHES_PER_WAKE);
      }
      play(batch, listener, progress);
    }
    play(openBatch, listener, progress);
    if (failure instanceof RuntimeException thrown) {
      throw thrown;
    }
    if (failure instanceof Error thrown) {
      throw thrown;
    }
  }

  private @Nullable List<ReceiverMessage> next() {
    ready.acquireUninterruptibly();
    return batches.poll();
  }

  private void play(
      List<ReceiverMessage> batch, ReceiverListener listener, DoubleConsumer progress) {
    for (ReceiverMessage message : batch) {
      listener.accept(message);
    }
    progress.accept(done);
  }

  @Override
  public void accept(ReceiverMessage message) {
    openBatch.add(message);
    weight += weightOf(message);
    if (weight < BATCH_WEIGHT) {
      return;
    }
    if (!abandoned) {
      room.acquireUninterruptibly();
    }
    if (abandoned) {
      throw new CancellationException("the listener has failed");
    }
    List<ReceiverMessage> fresh = new ArrayList<>();
    batches.add(openBatch);
    openBatch = fresh;
    weight = 0;
    ready.release();
  }

  private static int weightOf(ReceiverMessage message) {
    int weight = 1;
    if (message instanceof EpochMessage found) {
      for (SatelliteObservations satellite : found.epoch().satellites()) {
        weight += satellite.observations().size();
      }
    }
    return weight;
  }
}
