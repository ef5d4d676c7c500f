package dev.sigmawatch.monitor.track;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.noise.PairKey;

/**
 * One or more arcs of a satellite whose breaks have been measured, so that code minus carrier has
 * one constant over all of them.
 */
public final class BridgedArc {
  private final PairKey key;
  private final GpsTime start;
  private double jumpsMeters;
  private double variance;

  BridgedArc(PairKey key, GpsTime start, double jumpsMeters) {
    this.key = key;
    this.start = start;
    this.jumpsMeters = jumpsMeters;
  }

  void bridge(double jumpMeters, double sigmaMeters) {
    jumpsMeters += jumpMeters;
    variance += sigmaMeters * sigmaMeters;
  }

  public PairKey key() {
    return key;
  }

  public GpsTime start() {
    return start;
  }

  /** The sum of the carrier's jumps, which is added to code minus carrier. */
  public double jumpsMeters() {
    return jumpsMeters;
  }

  /** Of the error of that sum, in square metres. */
  public double variance() {
    return variance;
  }
}
