package dev.sigmawatch.service;

import io.netty.channel.EventLoop;
import io.netty.util.concurrent.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** A processing thread with the stations that it owns. It reads their sockets too. */
final class Worker {
  private static final int TICK_MILLIS = 100;

  private final EventLoop loop;
  private final List<Station> stations = new ArrayList<>();
  private final AtomicLong turns = new AtomicLong();

  Worker(EventLoop loop) {
    this.loop = loop;
  }

  EventLoop loop() {
    return loop;
  }

  /** To be filled before the start, and only read from then on. */
  List<Station> stations() {
    return stations;
  }

  /** Grows while the thread is alive, with or without input. */
  long turns() {
    return turns.get();
  }

  // A tick that throws is never run again, which the supervisor sees as a stall.
  @SuppressWarnings("FutureReturnValueIgnored")
  void start() {
    loop.execute(() -> stations.forEach(Station::start));

    loop.scheduleWithFixedDelay(this::tick, TICK_MILLIS, TICK_MILLIS, TimeUnit.MILLISECONDS);
  }

  private void tick() {
    stations.forEach(Station::tick);
    turns.incrementAndGet();
  }

  /** Closes the sources and hands the stations' last state to the store. */
  Future<?> stop() {
    return loop.submit(() -> stations.forEach(Station::stop));
  }
}
