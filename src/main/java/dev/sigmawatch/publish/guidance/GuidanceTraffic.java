package dev.sigmawatch.publish.guidance;

/** What the guidance server has done. Its thread writes, and any thread may read. */
public final class GuidanceTraffic {
  private static final double[] LATENCY_BOUNDS_SECONDS = {
    0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, Double.POSITIVE_INFINITY
  };

  private final long[] latencyCounts = new long[LATENCY_BOUNDS_SECONDS.length];
  private double latencySumSeconds;
  private int clients;
  private long dropped;
  private long refused;

  /** The time from an epoch's arrival until its status was handed to the clients' sockets. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Latency(double[] upperBoundsSeconds, long[] counts, double sumSeconds) {}

  public synchronized Latency latency() {
    return new Latency(LATENCY_BOUNDS_SECONDS.clone(), latencyCounts.clone(), latencySumSeconds);
  }

  public synchronized int clients() {
    return clients;
  }

  /** Clients disconnected for falling behind. */
  public synchronized long dropped() {
    return dropped;
  }

  /** Connections turned away by the allow-list, the client limit or TLS. */
  public synchronized long refused() {
    return refused;
  }

  synchronized void recordLatency(double seconds) {
    int bucket = 0;
    while (seconds > LATENCY_BOUNDS_SECONDS[bucket]) {
      bucket++;
    }
    latencyCounts[bucket]++;
    latencySumSeconds += seconds;
  }

  synchronized void setClients(int count) {
    clients = count;
  }

  synchronized void countDropped() {
    dropped++;
  }

  synchronized void countRefused() {
    refused++;
  }
}
