package dev.sigmawatch.recording;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.orbit.Ephemeris;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Decodes on a second thread, a little ahead of the listener. The listener stays on the caller's
 * thread and gets the same calls in the same order, and a failure in its place among them.
 */
final class ReadAhead implements ReceiverListener {
  /**
   * A batch is handed over at this many observations, or other calls. That is about 0.1 MB, and
   * work enough to make the cost of waking a thread small.
   */
  private static final int BATCH_WEIGHT = 960;

  private static final int WAITING_BATCHES = 4;

  /** A decoder that is ahead is woken once for this many batches. */
  private static final int BATCHES_PER_WAKE = 3;

  private final Queue<List<Consumer<ReceiverListener>>> batches = new ConcurrentLinkedQueue<>();
  private final Semaphore room = new Semaphore(WAITING_BATCHES);
  private final Semaphore ready = new Semaphore(0);
  private volatile boolean abandoned;
  private volatile double done;

  // The decoding thread's own, until it has marked the end.
  private List<Consumer<ReceiverListener>> calls = new ArrayList<>();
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
    // A permit without a batch marks the end. It takes no memory, which may be what has failed.
    ready.release();
  }

  private void deliver(ReceiverListener listener, DoubleConsumer progress) {
    long taken = 0;
    for (List<Consumer<ReceiverListener>> batch = next(); batch != null; batch = next()) {
      if (++taken % BATCHES_PER_WAKE == 0) {
        room.release(BATCHES_PER_WAKE);
      }
      play(batch, listener, progress);
    }
    play(calls, listener, progress);
    if (failure instanceof RuntimeException thrown) {
      throw thrown;
    }
    if (failure instanceof Error thrown) {
      throw thrown;
    }
  }

  private @Nullable List<Consumer<ReceiverListener>> next() {
    ready.acquireUninterruptibly();
    return batches.poll();
  }

  private void play(
      List<Consumer<ReceiverListener>> batch, ReceiverListener listener, DoubleConsumer progress) {
    for (Consumer<ReceiverListener> call : batch) {
      call.accept(listener);
    }
    progress.accept(done);
  }

  private void add(Consumer<ReceiverListener> call, int itsWeight) {
    calls.add(call);
    weight += itsWeight;
    if (weight < BATCH_WEIGHT) {
      return;
    }
    if (!abandoned) {
      room.acquireUninterruptibly();
    }
    if (abandoned) {
      throw new CancellationException("the listener has failed");
    }
    List<Consumer<ReceiverListener>> fresh = new ArrayList<>();
    batches.add(calls);
    calls = fresh;
    weight = 0;
    ready.release();
  }

  @Override
  public void onEpoch(Epoch epoch) {
    int observations = 0;
    for (SatelliteObservations satellite : epoch.satellites()) {
      observations += satellite.observations().size();
    }
    add(listener -> listener.onEpoch(epoch), 1 + observations);
  }

  @Override
  public void onEphemeris(Ephemeris ephemeris) {
    add(listener -> listener.onEphemeris(ephemeris), 1);
  }

  @Override
  public void onPosition(Ecef position) {
    add(listener -> listener.onPosition(position), 1);
  }

  @Override
  public void onApproximatePosition(Ecef position) {
    add(listener -> listener.onApproximatePosition(position), 1);
  }

  @Override
  public void onEquipment(Equipment equipment) {
    add(listener -> listener.onEquipment(equipment), 1);
  }

  @Override
  public void onLookAngles(Satellite satellite, LookAngles angles, boolean healthy) {
    add(listener -> listener.onLookAngles(satellite, angles, healthy), 1);
  }

  @Override
  public void onNotice(Notice notice) {
    add(listener -> listener.onNotice(notice), 1);
  }
}
