package dev.sigmawatch.service;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** A thread with the stations that it owns. It reads their sockets too. */
final class ProcessingThread {
  private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final EventLoop loop;
  private final Scheduler scheduler;
  private final List<Station> stations = new ArrayList<>();
  private final AtomicLong turns = new AtomicLong();

  /** The loop is for the sockets, and the scheduler for all else. They are the same thread. */
  ProcessingThread(EventLoop loop, Scheduler scheduler) {
    this.loop = loop;
    this.scheduler = scheduler;
  }

  static List<ProcessingThread> onEventLoops(int count, HostClock clock) {
    EventLoopGroup loops =
        new MultiThreadIoEventLoopGroup(
            count, new DefaultThreadFactory("stations", true), NioIoHandler.newFactory());
    return Stream.generate(loops::next)
        .limit(count)
        .map(loop -> new ProcessingThread(loop, clock.schedulerOn(loop)))
        .toList();
  }

  EventLoop loop() {
    return loop;
  }

  Scheduler scheduler() {
    return scheduler;
  }

  /** To be filled before the start, and only read from then on. */
  List<Station> stations() {
    return stations;
  }

  /** Grows while the thread is alive, with or without input. */
  long turns() {
    return turns.get();
  }

  void start() {
    scheduler.execute(() -> stations.forEach(Station::start));
    scheduler.every(TICK_NANOS, this::tick);
  }

  private void tick() {
    stations.forEach(Station::tick);
    turns.incrementAndGet();
  }

  /** Closes the sources and hands the stations' last state to the store. */
  CompletableFuture<Void> stop() {
    return CompletableFuture.runAsync(() -> stations.forEach(Station::stop), scheduler);
  }
}
