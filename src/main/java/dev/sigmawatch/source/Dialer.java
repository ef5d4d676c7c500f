package dev.sigmawatch.source;

import dev.sigmawatch.clock.HostClock;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Shared by all network sources: runs DNS lookups off the event loops, and spaces the connections
 * to each server in time.
 */
final class Dialer implements AutoCloseable {
  private static final int LOOKUP_THREADS = 8;

  private final HostClock clock;
  private final ThreadPoolExecutor lookupThreads =
      new ThreadPoolExecutor(
          LOOKUP_THREADS,
          LOOKUP_THREADS,
          5,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          new DefaultThreadFactory("lookup", true));
  private final Map<String, CompletableFuture<List<InetAddress>>> lookups = new HashMap<>();
  private final Map<HostPort, Long> nextTurnNanos = new HashMap<>();

  Dialer(HostClock clock) {
    this.clock = clock;
    lookupThreads.allowCoreThreadTimeOut(true);
  }

  /** Stations on one host share a lookup in progress, so a host that hangs holds one thread. */
  synchronized CompletableFuture<List<InetAddress>> lookUp(String host) {
    InetAddress literal = NetUtil.createInetAddressFromIpAddressString(host);
    if (literal != null && !host.contains("%")) {
      return CompletableFuture.completedFuture(List.of(literal));
    }
    CompletableFuture<List<InetAddress>> lookup = lookups.get(host);
    if (lookup == null || lookup.isDone()) {
      lookup = CompletableFuture.supplyAsync(() -> addresses(host), lookupThreads);
      lookups.put(host, lookup);
    }
    return lookup;
  }

  private static List<InetAddress> addresses(String host) {
    try {
      return List.of(InetAddress.getAllByName(host));
    } catch (UnknownHostException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reserves the next free time to connect to a server, and returns the wait until then. */
  synchronized long nanosUntilTurn(HostPort server, ReconnectPolicy policy) {
    long now = clock.nanos();
    long wait = Math.max(0, nextTurnNanos.getOrDefault(server, now) - now);
    nextTurnNanos.put(server, now + wait + Math.round(policy.spacingSeconds * 1e9));
    return wait;
  }

  @Override
  public void close() {
    lookupThreads.shutdownNow();
  }
}
