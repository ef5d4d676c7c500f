package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.noise.EpochCadence;

/**
 * The observation interval that a status's lifetime rests on. A faster one counts at once. A slower
 * one must first be steady, or a link that is failing would lengthen the life of its own last
 * epoch.
 */
final class AcceptedRate {
  private static final double STEADY_SECONDS = 600;

  /** Intervals that differ by less than this share are the same. */
  private static final double TOLERANCE = 0.1;

  /** Slower data is too old to fly on, however steady. */
  private static final double LONGEST_LIVE_SECONDS = 30;

  private double longestSeconds = Double.POSITIVE_INFINITY;
  private double acceptedSeconds = Double.NaN;
  private double observedSeconds = Double.NaN;
  private double candidateSeconds = Double.NaN;
  private GpsTime candidateSince = new GpsTime(0);
  private boolean settled;

  void requireLiveRate() {
    longestSeconds = LONGEST_LIVE_SECONDS;
  }

  void advance(GpsTime time, EpochCadence cadence) {
    observedSeconds = cadence.intervalSeconds();
    double steadySeconds = time.secondsSince(candidateSince);
    if (steadySeconds < 0
        || !(Math.abs(observedSeconds - candidateSeconds) <= TOLERANCE * observedSeconds)) {
      candidateSeconds = observedSeconds;
      candidateSince = time;
      steadySeconds = 0;
    }
    if (!settled || observedSeconds <= acceptedSeconds || steadySeconds >= STEADY_SECONDS) {
      acceptedSeconds = Math.min(observedSeconds, longestSeconds);
    }
    settled = cadence.isSettled();
  }

  /** NaN until two epochs have come. */
  double intervalSeconds() {
    return acceptedSeconds;
  }

  /** Whether epochs expire before the next comes, or are too slow for a live station. */
  boolean isTooSlow() {
    return settled
        && observedSeconds
            > Math.min(
                longestSeconds + EpochCadence.TAG_TOLERANCE_SECONDS,
                StationFacts.lifetimeSeconds(acceptedSeconds));
  }
}
