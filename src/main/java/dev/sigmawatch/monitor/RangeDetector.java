package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.RangeResiduals.Range;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The range check. A variance monitor cannot see an error that an arc's constant has absorbed: a
 * step hidden by a slip, a slow ramp, a bias that a satellite rises with, or a wrong orbit. The
 * orbits can.
 */
final class RangeDetector implements Detector {
  static final DetectorKind KIND =
      new DetectorKind("range", DetectorKind.Scope.SATELLITE, null, null, true, "the range check");

  /** A residual between its limit and this many times that is withheld, but raises no alarm. */
  private static final double ALARM_RATIO = 1.5;

  /** Most healthy residuals are within this share of their floor. */
  private static final double USUAL_SHARE = 0.4;

  /** And within this share of their own usual value, which holds the satellite's code bias. */
  private static final double DRIFT_SHARE = 0.15;

  /**
   * What a residual has beyond that may be an error of the constant, and counts as this many of its
   * sigmas. So a bias raises the levels before it is large enough to be withheld.
   */
  private static final double EXCESS_SIGMAS = 2;

  /** A latched satellite must come within this share of its limit to count as mended. */
  private static final double READMISSION_RATIO = 0.5;

  /** Ranges that disagree for this long, and all fit another place, are from a moved antenna. */
  private static final double MOVED_SECONDS = 1800;

  /**
   * With the antenna's offset and a clock, fewer ranges than this could not contradict anything.
   */
  private static final int FEWEST_RANGES = 5;

  private static final Reading RUNNING = Reading.of(KIND, Double.NaN, Double.NaN, false);
  private static final Reading NO_ORBITS =
      Reading.off(KIND, "satellites in use have look angles and no orbit");
  private static final Reading TOO_FEW = Reading.off(KIND, "too few satellites have a range");

  private final StationPosition position;
  private final RangeResiduals residuals = new RangeResiduals();
  private final Persistence objections = new Persistence();
  private final int[] exceeding = new int[Constellation.COUNT];

  private Reading reading = TOO_FEW;
  private @Nullable GpsTime disagreeingSince;

  RangeDetector(StationPosition position) {
    this.position = position;
  }

  @Override
  public DetectorKind kind() {
    return KIND;
  }

  @Override
  public void beginEpoch(MonitoredEpoch epoch, LatchKeeper latches) {
    if (epoch.epoch().restart()) {
      residuals.forget();
    }
    GpsTime time = epoch.epoch().time();
    List<Range> ranges = residuals.measure(epoch.satellites(), time, position.current());
    Arrays.fill(exceeding, 0);
    for (Range range : ranges) {
      exceeding[range.constellation.index()] += range.exceeds() ? 1 : 0;
    }
    int checked = 0;
    int contradicted = 0;
    for (Range range : ranges) {
      // The only satellite of a constellation sets that clock, and moves no position.
      if (range.peers > 1) {
        checked++;
        contradicted += isOutvoted(range) ? 1 : 0;
        judge(range, time, latches);
        if (range.satellite.withheldBy() == null && epoch.cadence().isSettled()) {
          range.remember(epoch.cadence().intervalSeconds());
        }
      }
    }
    boolean disagree = contradicted >= FEWEST_RANGES - 1 && contradicted == checked;
    review(time, disagree, latches);
    reading =
        residuals.lacksOrbits()
            ? NO_ORBITS
            : checked < FEWEST_RANGES || !residuals.isOffsetKnown() ? TOO_FEW : RUNNING;
  }

  /**
   * With half of a constellation out, its median is no clock and nobody knows which half is right.
   */
  private boolean isOutvoted(Range range) {
    return 2 * exceeding[range.constellation.index()] >= range.peers;
  }

  private void judge(Range range, GpsTime time, LatchKeeper latches) {
    Satellite satellite = range.satellite.satellite();
    boolean outvoted = isOutvoted(range);
    double ratio = Math.abs(range.residualMeters) / range.limitMeters;
    range.ratio = outvoted ? Double.POSITIVE_INFINITY : ratio;
    double excessMeters =
        Math.max(
            Math.abs(range.residualMeters) - USUAL_SHARE * range.floorMeters,
            range.driftMeters() - DRIFT_SHARE * range.floorMeters);
    range.satellite.doubtConstant(Math.max(0, excessMeters) / EXCESS_SIGMAS);
    if (outvoted || range.exceeds()) {
      range.satellite.withhold(Withholding.RANGE);
    }
    if (objections.lasts(satellite, time, !outvoted && range.exceeds()) && ratio > ALARM_RATIO) {
      latches.alarm(KIND, satellite, Math.abs(range.residualMeters), range.limitMeters);
    }
  }

  private void review(GpsTime time, boolean disagree, LatchKeeper latches) {
    if (!disagree) {
      disagreeingSince = null;
      Ecef solved =
          residuals.refine(
              time,
              range ->
                  range.satellite.withheldBy() == null
                      && !latches.isLatched(range.satellite.satellite()));
      if (solved != null) {
        position.onSolved(solved);
      }
      return;
    }
    position.doubt();
    if (disagreeingSince == null) {
      disagreeingSince = time;
    } else if (time.secondsSince(disagreeingSince) >= MOVED_SECONDS) {
      residuals.fitAfresh(time, 0);
    }
  }

  @Override
  public Reading reading() {
    return reading;
  }

  @Override
  public @Nullable Reason objection() {
    return disagreeingSince != null || position.isContradicted() ? Reason.POSITION_MISMATCH : null;
  }

  /**
   * A new constant makes any bias look like clean noise. So the range must be well inside its
   * limit, and where it cannot be checked, a step that was seen must have been seen to end.
   */
  @Override
  public boolean allowsClearing(@Nullable MonitoredSatellite satellite) {
    if (satellite == null) {
      return true;
    }
    Range range = residuals.of(satellite.satellite());
    double ratio = range == null ? Double.NaN : range.ratio;
    return Double.isNaN(ratio) ? !satellite.hasStandingStep() : ratio <= READMISSION_RATIO;
  }

  @Override
  public void onReset(@Nullable Satellite satellite) {
    objections.forget(satellite);
  }
}
