package dev.sigmawatch.monitor.track;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Geodetic;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LeapSeconds;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.Finding;
import dev.sigmawatch.monitor.status.MonitorState;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.orbit.CoarsePosition;
import dev.sigmawatch.orbit.Horizon;
import dev.sigmawatch.orbit.OrbitStore;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where the antenna is: as configured, else as the stream says, else as we solve it or last knew
 * it. A stated position is checked against the pseudoranges, because wrong look angles give wrong
 * sigmas and wrong levels.
 */
public final class StationPosition {
  private static final DetectorKey STREAMED = new DetectorKey("streamed_position", null);

  private static final double RETRY_SECONDS = 2;

  /** Solving again now and then notices a moved antenna. */
  private static final double REFRESH_SECONDS = 600;

  /** How often to solve while the position is in doubt. */
  private static final double DOUBT_SECONDS = 10;

  /** Solutions from one epoch scatter by tens of metres, which changes no look angle. */
  private static final double MOVED_METERS = 100;

  /** The same for the range check's solution. */
  private static final double REFINED_METERS = 10;

  /** Further than a solution from one epoch strays. */
  private static final double CONTRADICTED_METERS = 300;

  /** The errors of one epoch's ranges pass for up to a tenth of a second. */
  private static final double LEAST_TIME_OFFSET_SECONDS = 0.5;

  private static final int BEIDOU_LAG_SECONDS = 14;

  private @Nullable Ecef configured;
  private @Nullable Ecef streamed;

  /** From a RINEX header or the receiver's own fix. */
  private @Nullable Ecef approximate;

  private @Nullable Ecef saved;

  /** Whether the saved position was one that corrections rest on. */
  private boolean savedWasStreamed;

  /** From the pseudoranges since the last change of station. */
  private @Nullable Ecef solved;

  private @Nullable Horizon axes;
  private @Nullable GpsTime lastAttempt;
  private double waitSeconds;
  private @Nullable Finding timeOffset;

  /** Whether two positions are the same as far as pseudoranges can tell. */
  public static boolean agree(Ecef one, Ecef other) {
    return one.distanceMeters(other) <= CONTRADICTED_METERS;
  }

  public void configure(Ecef position) {
    configured = position;
  }

  /** Takes the position of RTCM3 message 1005 or 1006. */
  public void onStreamed(Ecef position) {
    if (accepts(position)) {
      streamed = position;
    }
  }

  public void onApproximate(Ecef position) {
    if (accepts(position)) {
      approximate = position;
    }
  }

  /** A position far from the last is checked against the pseudoranges at the next epoch. */
  private boolean accepts(Ecef position) {
    Ecef stated = stated();
    if (position.isOnEarth() && configured == null && stated != null && !agree(stated, position)) {
      lastAttempt = null;
    }
    return position.isOnEarth();
  }

  /** A saved position serves until the stream or a solution gives another. */
  public void restore(MonitorState state) {
    saved = state.position();
    savedWasStreamed = state.sums().containsKey(STREAMED);
  }

  /**
   * Marks a streamed position as such, so that its offset counts from the first epoch after a
   * restart.
   */
  public void save(Map<DetectorKey, Double> sums) {
    if (configured == null && ofCorrections() != null) {
      sums.put(STREAMED, 1.0);
    }
  }

  /** The position that a user's corrections rest on: as configured, else that of message 1005. */
  public @Nullable Ecef ofCorrections() {
    if (configured != null || streamed != null) {
      return stated();
    }
    return savedWasStreamed && approximate == null ? saved : null;
  }

  /** Where the pseudoranges contradict the stated position, theirs. */
  public @Nullable Ecef current() {
    Ecef stated = stated();
    return stated != null && !isContradicted() ? stated : solved != null ? solved : saved;
  }

  private @Nullable Ecef stated() {
    return configured != null ? configured : streamed != null ? streamed : approximate;
  }

  /** Whether the position is good to metres, which an own or a saved one need not be. */
  public boolean isStated() {
    return stated() != null && !isContradicted();
  }

  public boolean isContradicted() {
    Ecef stated = stated();
    return stated != null && solved != null && !agree(stated, solved);
  }

  /** What to tell the operator while the pseudoranges contradict the stated position. */
  public @Nullable Notice contradiction() {
    Ecef stated = stated();
    if (stated == null || solved == null || agree(stated, solved)) {
      return null;
    }
    double meters = stated.distanceMeters(solved);
    Geodetic place = Geodetic.of(solved);
    return Notice.warning(
        "position mismatch",
        Text.format(
            "the %s position is %s from the one that the pseudoranges give (%.5f,%.5f,%.0f). %s",
            configured != null ? "configured" : "stated",
            meters < 10_000 ? Text.format("%.0f m", meters) : Text.format("%.0f km", meters / 1000),
            Math.toDegrees(place.latitudeRad()),
            Math.toDegrees(place.longitudeRad()),
            place.heightMeters(),
            Reason.POSITION_MISMATCH.remedy()));
  }

  /** Takes the range check's solution, an offset from a place, which is good to some metres. */
  public void onSolved(Ecef place, Enu offset) {
    if (timeOffset != null) {
      return;
    }
    if (axes == null || !axes.origin().equals(place)) {
      axes = new Horizon(place);
    }
    Ecef position = axes.moved(offset);
    if (solved == null || solved.distanceMeters(position) > REFINED_METERS) {
      solved = position;
    }
  }

  /** The ranges no longer fit, so solve again soon. */
  public void doubt() {
    waitSeconds = Math.min(waitSeconds, DOUBT_SECONDS);
  }

  /** Solves the position from an epoch, if that is due. */
  public void solveIfNeeded(Epoch epoch, OrbitStore orbits) {
    if (epoch.restart()) {
      saved = current();
      solved = null;
    } else if (lastAttempt != null
        && Math.abs(epoch.time().secondsSince(lastAttempt)) < waitSeconds) {
      return;
    }
    lastAttempt = epoch.time();
    Ecef found = solve(epoch, orbits);
    if (found != null
        && (solved == null || solved.distanceMeters(found) > MOVED_METERS || isContradicted())) {
      solved = found;
    }
    if (timeOffset != null) {
      waitSeconds = DOUBT_SECONDS;
    } else if (found == null) {
      waitSeconds = RETRY_SECONDS;
    } else if (stated() == null) {
      waitSeconds = REFRESH_SECONDS;
    } else {
      // Once the stated position is confirmed, the range check watches it at every epoch.
      waitSeconds = isContradicted() ? DOUBT_SECONDS : Double.POSITIVE_INFINITY;
    }
  }

  /** What to tell the operator while the pseudoranges fit only at another time than their tags. */
  public @Nullable Finding timeOffset() {
    return timeOffset;
  }

  /** Where the ranges fit no place, or not the stated one, asks whether they do at another time. */
  private @Nullable Ecef solve(Epoch epoch, OrbitStore orbits) {
    Ecef stated = stated();
    Ecef found = CoarsePosition.solve(epoch, orbits);
    if (found == null || stated == null || !agree(stated, found)) {
      CoarsePosition.Timed timed = CoarsePosition.solveWithTime(epoch, orbits, 1);
      if (timed != null && (stated == null || !agree(stated, timed.position()))) {
        // No stated position bears it out, so more ranges must.
        timed = CoarsePosition.solveWithTime(epoch, orbits, 3);
      }
      if (timed != null && Math.abs(timed.lateSeconds()) >= LEAST_TIME_OFFSET_SECONDS) {
        timeOffset = describe(timed.lateSeconds(), epoch.time());
        return timed.position();
      }
    }
    timeOffset = found == null ? timeOffset : null;
    return found;
  }

  private static Finding describe(double lateSeconds, GpsTime time) {
    long whole = Math.round(lateSeconds);
    String likeness =
        whole == -LeapSeconds.at(time)
            ? ", as UTC is"
            : whole == -BEIDOU_LAG_SECONDS ? ", as BeiDou time is" : "";
    return new Finding(
        "time offset",
        Reason.TIME_OFFSET,
        Text.format(
            "the time tags are %d s %s%s", Math.abs(whole), whole < 0 ? "early" : "late", likeness),
        Reason.TIME_OFFSET.remedy());
  }
}
