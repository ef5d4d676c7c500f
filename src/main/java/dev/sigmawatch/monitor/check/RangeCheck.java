package dev.sigmawatch.monitor.check;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.integrity.RangeFit;
import dev.sigmawatch.monitor.status.DetectorKind;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.TestedQuantity;
import dev.sigmawatch.monitor.status.Withholding;
import dev.sigmawatch.monitor.track.ChannelEpoch;
import dev.sigmawatch.monitor.track.ChannelTrack;
import dev.sigmawatch.monitor.track.Latches;
import dev.sigmawatch.monitor.track.SatelliteRange;
import dev.sigmawatch.monitor.track.Site;
import dev.sigmawatch.monitor.track.StationPosition;
import dev.sigmawatch.noise.Prediction;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One limit on each carrier-levelled range against its orbit. It finds what an arc's constant has
 * absorbed and no variance test can see: a step hidden by a new arc, a slow ramp, a bias that a
 * satellite rises with, or a wrong orbit. Its fit also gives the receiver's clocks to the measured
 * level.
 */
public final class RangeCheck implements EpochCheck {
  private static final double LIMIT_SIGMAS = 4;

  /** A residual between its limit and this many times that is withheld, but raises no alarm. */
  private static final double ALARM_RATIO = 1.5;

  /** The prior on the antenna's offset where no calibration has found the antenna. */
  private static final double UNCALIBRATED_POSITION_SIGMA_METERS = 100;

  private static final int COORDINATES = 3;
  private static final Reading RUNNING =
      Reading.of(DetectorKind.RANGE, Double.NaN, Double.NaN, false);
  private static final Reading NO_ORBITS =
      Reading.off(DetectorKind.RANGE, "satellites in use have look angles and no orbit");
  private static final Reading TOO_FEW =
      Reading.off(DetectorKind.RANGE, "too few satellites have a range");
  private static final ChannelTrack.Slot<Objection> OBJECTION =
      new ChannelTrack.Slot<>(Objection::new);

  private final StationPosition position;
  private final Site site;
  private final RangeFit fit = new RangeFit(LIMIT_SIGMAS);

  /** What each clock of the fit stands for: a constellation, or a pair whose bias is not known. */
  private final List<Object> clocks = new ArrayList<>();

  private Reading reading = TOO_FEW;
  private boolean allContradicted;
  private boolean predictsMost;

  public RangeCheck(StationPosition position, Site site) {
    this.position = position;
    this.site = site;
  }

  @Override
  public void check(ChannelEpoch epoch) {
    boolean lacksOrbits = addRanges(epoch);
    Prediction prediction = site.prediction();
    fit.solve(
        prediction == null ? UNCALIBRATED_POSITION_SIGMA_METERS : prediction.positionSigmaMeters());
    boolean redundant = fit.rangesBeyondClocks() > (prediction == null ? COORDINATES : 0);
    // Without a range to spare, rejecting any other would have left as good a fit.
    boolean undecided = !redundant && fit.outliers() > 0;
    int checked = 0;
    int contradicted = 0;
    for (ChannelTrack satellite : epoch.satellites()) {
      RangeFit.Row row = satellite.track().range().row();
      if (row != null) {
        boolean outvoted = undecided || row.isOutvoted();
        checked += outvoted || Double.isFinite(row.sigmaMeters()) ? 1 : 0;
        contradicted += outvoted ? 1 : 0;
        judge(satellite, row, outvoted, epoch);
      }
    }
    allContradicted = contradicted > COORDINATES && contradicted == checked;
    Ecef place = site.place();
    if (allContradicted) {
      position.doubt();
    } else if (redundant && prediction == null && place != null) {
      position.onSolved(place, fit.offset());
    }
    reading = lacksOrbits && !predictsMost ? NO_ORBITS : redundant ? RUNNING : TOO_FEW;
  }

  /** Returns whether a testable satellite has no range. */
  private boolean addRanges(ChannelEpoch epoch) {
    fit.clear();
    clocks.clear();
    boolean lacksOrbits = false;
    int predictedLessUnpredicted = 0;
    for (ChannelTrack satellite : epoch.satellites()) {
      SatelliteRange range = satellite.track().range();
      if (satellite.isTestable()) {
        lacksOrbits |= !range.isCurrent();
        predictedLessUnpredicted +=
            !satellite.nominal().calibrated() ? 0 : range.isPredicted() ? 1 : -1;
        if (range.isCurrent()) {
          range.setRow(add(satellite, range, epoch.latches()));
        }
      }
    }
    predictsMost = site.prediction() != null && epoch.modelInUse() && predictedLessUnpredicted >= 0;
    return lacksOrbits;
  }

  /** Takes this epoch's code noise out of the range, and so leaves that to the gate. */
  private RangeFit.Row add(ChannelTrack satellite, SatelliteRange range, Latches latches) {
    Object clock =
        range.isPredicted() ? satellite.track().constellation() : satellite.track().arc().key();
    if (!clocks.contains(clock)) {
      clocks.add(clock);
    }
    double noiseMeters = satellite.meters() - satellite.sampler().constantMeters();
    double sigmaMeters = range.checkSigmaMeters();
    return fit.add(
        clocks.indexOf(clock),
        satellite.measurement().angles(),
        range.residualMeters() - satellite.biasMeters() - noiseMeters,
        sigmaMeters * sigmaMeters + satellite.sampler().constantVariance(),
        !latches.isLatched(satellite.satellite()));
  }

  private static void judge(
      ChannelTrack satellite, RangeFit.Row row, boolean outvoted, ChannelEpoch epoch) {
    double meters = Math.abs(row.residualMeters());
    double limitMeters = LIMIT_SIGMAS * row.sigmaMeters();
    boolean exceeds = !(meters <= limitMeters);
    if (outvoted || exceeds) {
      satellite.withhold(Withholding.RANGE);
    }
    if (satellite.stateIn(OBJECTION).lasts(exceeds && !outvoted, satellite, epoch)
        && meters > ALARM_RATIO * limitMeters) {
      epoch.latches().alarm(DetectorKind.RANGE, satellite.satellite(), meters, limitMeters);
    }
  }

  /**
   * Whether at least half of the calibrated satellites had a prediction at the latest epoch, as the
   * measured level needs.
   */
  public boolean predictsMost() {
    return predictsMost;
  }

  @Override
  public TestedQuantity quantity() {
    return new TestedQuantity("range residual", TestedQuantity.Symptom.RANGE_ERROR);
  }

  @Override
  public double meters(ChannelTrack satellite) {
    RangeFit.Row row = satellite.track().range().row();
    return row == null ? Double.NaN : row.residualMeters();
  }

  @Override
  public double sigmaMeters(ChannelTrack satellite) {
    RangeFit.Row row = satellite.track().range().row();
    return row == null ? Double.NaN : row.sigmaMeters();
  }

  @Override
  public double statistic(ChannelTrack satellite) {
    return Math.abs(meters(satellite));
  }

  @Override
  public Reading reading() {
    return reading;
  }

  @Override
  public @Nullable Reason objection() {
    if (position.timeOffset() != null) {
      return Reason.TIME_OFFSET;
    }
    return allContradicted || position.isContradicted() ? Reason.POSITION_MISMATCH : null;
  }
}
