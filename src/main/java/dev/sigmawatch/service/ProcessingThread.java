package dev.sigmawatch.service;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.List;
import java.util.stream.Stream;

/**
 * A thread that runs stations and reads their sockets.
 *
 * @param loop for the sockets
 * @param scheduler for all other work, on the same thread
 */
record ProcessingThread(EventLoop loop, Scheduler scheduler) {
  static List<ProcessingThread> onEventLoops(int count, HostClock clock) {
    EventLoopGroup loops =
        new MultiThreadIoEventLoopGroup(
            count, new DefaultThreadFactory("stations", true), NioIoHandler.newFactory());
    return Stream.generate(loops::next)
        .limit(count)
        .map(loop -> new ProcessingThread(loop, clock.schedulerOn(loop)))
        .toList();
  }
}
