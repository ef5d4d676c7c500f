package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.RangeFit;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The range check: one limit on each carrier-levelled range against its orbit. It finds what an
 * arc's constant has absorbed and no variance test can see: a step hidden by a cycle slip, a slow
 * ramp, a bias that a satellite rises with, or a wrong orbit.
 */
final class RangeDetector implements Detector {
  static final DetectorKind KIND =
      new DetectorKind("range", DetectorKind.Scope.SATELLITE, null, null, true, "the range check");

  /** A residual between its limit and this many times that is withheld, but raises no alarm. */
  private static final double ALARM_RATIO = 1.5;

  private static final int COORDINATES = 3;
  private static final Reading RUNNING = Reading.of(KIND, Double.NaN, Double.NaN, false);
  private static final Reading NO_ORBITS =
      Reading.off(KIND, "satellites in use have look angles and no orbit");
  private static final Reading TOO_FEW = Reading.off(KIND, "too few satellites have a range");

  private final StationPosition position;
  private final Site site;
  private final RangeResiduals residuals;
  private final ModelFit modelFit;
  private final Persistence objections = new Persistence();
  private Reading reading = TOO_FEW;
  private boolean allContradicted;

  RangeDetector(StationPosition position, Site site, RangeResiduals residuals, ModelFit modelFit) {
    this.position = position;
    this.site = site;
    this.residuals = residuals;
    this.modelFit = modelFit;
  }

  @Override
  public DetectorKind kind() {
    return KIND;
  }

  @Override
  public void beginEpoch(MonitoredEpoch epoch, LatchKeeper latches) {
    List<SatelliteRange> ranges = residuals.measure(epoch, site, latches);
    RangeFit fit = residuals.fit();
    boolean calibrated = site.prediction() != null;
    boolean redundant = fit.rangesBeyondClocks() > (calibrated ? 0 : COORDINATES);
    // Without a range to spare, rejecting any other would have left as good a fit.
    boolean undecided = !redundant && fit.outliers() > 0;
    int checked = 0;
    int contradicted = 0;
    for (SatelliteRange range : ranges) {
      RangeFit.Row row = range.row;
      if (row != null) {
        boolean outvoted = undecided || row.isOutvoted();
        checked += outvoted || Double.isFinite(row.sigmaMeters()) ? 1 : 0;
        contradicted += outvoted ? 1 : 0;
        judge(range.satellite, row, outvoted, latches);
      }
    }
    allContradicted = contradicted > COORDINATES && contradicted == checked;
    Ecef place = site.place();
    if (allContradicted) {
      position.doubt();
    } else if (redundant && !calibrated && place != null) {
      position.onSolved(place, fit.offset());
    }
    reading =
        residuals.lacksOrbits() && !residuals.measuresLevel()
            ? NO_ORBITS
            : redundant ? RUNNING : TOO_FEW;
  }

  private void judge(
      MonitoredSatellite satellite, RangeFit.Row row, boolean outvoted, LatchKeeper latches) {
    double meters = Math.abs(row.residualMeters());
    double limitMeters = RangeResiduals.LIMIT_SIGMAS * row.sigmaMeters();
    boolean exceeds = !(meters <= limitMeters);
    if (outvoted || exceeds) {
      satellite.withhold(Withholding.RANGE);
    }
    GpsTime time = satellite.measurement().time();
    if (objections.lasts(satellite.satellite(), time, exceeds && !outvoted)
        && meters > ALARM_RATIO * limitMeters) {
      latches.alarm(KIND, satellite.satellite(), meters, limitMeters);
    }
  }

  @Override
  public void test(MonitoredSatellite satellite, LatchKeeper latches) {
    if (satellite.sample() == MonitoredSatellite.Sample.REGULAR
        && satellite.withheldBy() == null
        && latches.isFresh()
        && !latches.isLatched(satellite.satellite())) {
      modelFit.add(satellite, residuals.of(satellite.satellite()));
    }
  }

  @Override
  public Reading reading() {
    return reading;
  }

  @Override
  public @Nullable Reason objection() {
    return allContradicted || position.isContradicted() ? Reason.POSITION_MISMATCH : null;
  }

  /** A sample that this check withholds does not count toward lifting a latch. */
  @Override
  public boolean allowsClearing(@Nullable MonitoredSatellite satellite) {
    return satellite == null || satellite.withheldBy() != Withholding.RANGE;
  }

  @Override
  public void onReset(@Nullable Satellite satellite) {
    objections.forget(satellite);
  }

  @Override
  public void onModelChanged() {
    modelFit.forget();
  }

  @Override
  public void save(Map<DetectorKey, Double> sums) {
    modelFit.save(sums);
  }

  @Override
  public void restore(MonitorState state) {
    modelFit.restore(state);
  }
}
