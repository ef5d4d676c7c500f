package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.orbit.CoarsePosition;
import dev.sigmawatch.orbit.OrbitStore;
import org.jspecify.annotations.Nullable;

/**
 * Where the antenna is: as configured, else as the stream says, else as we solve it or last knew
 * it.
 */
final class StationPosition {
  private static final double RETRY_SECONDS = 2;

  /** Solving again now and then notices a moved antenna. */
  private static final double REFRESH_SECONDS = 600;

  /** Own solutions scatter by tens of metres, which changes no look angle. */
  private static final double MOVED_METERS = 100;

  private @Nullable Ecef configured;
  private @Nullable Ecef streamed;
  private @Nullable Ecef own;
  private @Nullable GpsTime lastAttempt;
  private double waitSeconds;

  void configure(Ecef position) {
    configured = position;
  }

  void onStreamed(Ecef position) {
    if (position.isOnEarth()) {
      streamed = position;
    }
  }

  /** A saved position serves until the stream or a solution gives another. */
  void restore(@Nullable Ecef position) {
    own = position;
  }

  @Nullable Ecef current() {
    return configured != null ? configured : streamed != null ? streamed : own;
  }

  /** Whether the position is good to metres, which an own or a saved one need not be. */
  boolean isStated() {
    return configured != null || streamed != null;
  }

  void solveIfNeeded(Epoch epoch, OrbitStore orbits) {
    if (isStated()
        || (lastAttempt != null
            && Math.abs(epoch.time().secondsSince(lastAttempt)) < waitSeconds)) {
      return;
    }
    lastAttempt = epoch.time();
    Ecef solved = CoarsePosition.solve(epoch, orbits);
    waitSeconds = solved == null ? RETRY_SECONDS : REFRESH_SECONDS;
    if (solved != null && (own == null || own.distanceMeters(solved) > MOVED_METERS)) {
      own = solved;
    }
  }
}
