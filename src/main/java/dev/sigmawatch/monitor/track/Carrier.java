package dev.sigmawatch.monitor.track;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.integrity.RangeFit;
import dev.sigmawatch.monitor.status.SavedArc;
import dev.sigmawatch.noise.Arc;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.RangePredictor;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One satellite's ionosphere-free carrier against its predicted range. Their change δ since the
 * last epoch, less what {@link CarrierFit} finds of the receiver, measures a slip or a gap.
 */
public final class Carrier {
  /** The noise of a change at the zenith. */
  private static final double NOISE_METERS = 0.006;

  /** The random walk of a satellite's clock in one second. */
  private static final double CLOCK_METERS = 0.006;

  /** The rate of the error of orbit and troposphere. */
  private static final double DRIFT_METERS_PER_SECOND = 0.0005;

  /**
   * A typical range rate. A step of the code's clock may or may not have moved the instant of
   * sampling, so the range is uncertain by this rate times the step.
   */
  private static final double RANGE_RATE_METERS_PER_SECOND = 300;

  /** A δ beyond this is a slip, flagged or not. */
  static final double SLIP_SIGMAS = 6;

  /** One cycle on both carriers moves their combination by 0.107 m. */
  private static final double LEAST_SLIP_METERS = 0.08;

  /** A bridge that is less certain is no better than a new constant. */
  private static final double LARGEST_SIGMA_METERS = 0.5;

  /** Satellite clocks differ, so each satellite's variance follows about so many of its changes. */
  private static final double MEMORY = 20;

  /** Before so many changes its variance is too uncertain to find a slip by δ alone. */
  private static final int SETTLED_CHANGES = 5;

  private @Nullable Arc arc;
  private @Nullable BridgedArc bridged;
  private @Nullable Reference reference;

  /** Whether an epoch has failed against the reference. */
  private boolean referenceFailed;

  private double varianceRatio = 4;
  private int changes;
  private int breaks;

  /** The sign of the last δ if that was a slip by δ alone, else zero. */
  private double lastOutlierSign;

  private double nominalVariance;
  private double variance;
  private double changeMeters = Double.NaN;
  private double changeSigmaMeters = Double.NaN;

  /** The epoch from which δ is counted. It is changed in place. */
  private static final class Reference {
    /** Null after a restart. */
    @Nullable Arc arc;

    BridgedArc bridged;
    GpsTime time;
    CarrierFit.Receiver receiver;
    double carrierMeters;
    double codeMeters;
    double mapping;

    /** The range without the troposphere, as this orbit and this predictor gave it. */
    double rangeMeters;

    @Nullable Ephemeris orbit;
    @Nullable RangePredictor predictor;
    @Nullable LookAngles angles;

    Reference(BridgedArc bridged, GpsTime time, CarrierFit.Receiver receiver) {
      this.bridged = bridged;
      this.time = time;
      this.receiver = receiver;
    }
  }

  /** Whether the carrier has moved since the reference. A frozen one tells nothing. */
  boolean isAlive(Arc now) {
    return reference == null || reference.carrierMeters != now.carrierMeters();
  }

  /** The receiver as it was at the reference; null if δ cannot be counted from there. */
  CarrierFit.@Nullable Receiver receiverAtReference(Arc now, GpsTime time, double longestSeconds) {
    if (reference == null || !reference.bridged.key().equals(now.key())) {
      return null;
    }
    double seconds = time.secondsSince(reference.time);
    return seconds > 0 && seconds <= longestSeconds ? reference.receiver : null;
  }

  /** Whether neither a flag, the geometry-free phase nor a gap has broken it since then. */
  boolean hasHeld(Arc now) {
    return reference != null && now.equals(reference.arc);
  }

  /**
   * The change of the carrier less that of the predicted range, with the present orbit on both
   * sides. It sets {@link #variance}.
   */
  @SuppressWarnings("ReferenceEquality") // A miss costs only time.
  double misfitMeters(
      Track track,
      GpsTime time,
      RangePredictor predictor,
      double zenithMeters,
      CarrierFit.Receiver latest) {
    Reference then = Objects.requireNonNull(reference);
    Ephemeris orbit = Objects.requireNonNull(track.orbit());
    double rangeThenMeters =
        orbit == then.orbit && predictor == then.predictor
            ? then.rangeMeters
            : predictor.meters(orbit, then.time, then.codeMeters);
    SatelliteRange range = track.range();
    double seconds = time.secondsSince(then.time);
    double driftMeters = DRIFT_METERS_PER_SECOND * seconds;
    double rangeChangeMeters = range.geometryMeters() - rangeThenMeters;
    double clockStepSeconds =
        (track.arc().codeMeters() - then.codeMeters - rangeChangeMeters)
            / Signal.SPEED_OF_LIGHT_METERS_PER_SECOND;
    double timingMeters = RANGE_RATE_METERS_PER_SECOND * clockStepSeconds;
    nominalVariance =
        NOISE_METERS * NOISE_METERS * range.mapping()
            + CLOCK_METERS * CLOCK_METERS * seconds
            + driftMeters * driftMeters;
    variance =
        Math.max(1, varianceRatio) * nominalVariance
            + latest.variance()
            - then.receiver.variance()
            + timingMeters * timingMeters;
    nominalVariance += timingMeters * timingMeters;
    return (track.arc().carrierMeters() - then.carrierMeters)
        - rangeChangeMeters
        - zenithMeters * (range.mapping() - then.mapping)
        - latest.metersSince(then.receiver, Objects.requireNonNull(track.angles()));
  }

  /** Of the last {@link #misfitMeters}, in square metres. */
  double variance() {
    return variance;
  }

  /**
   * Takes an epoch with a complete pair, and says whether it bridged a break.
   *
   * @param row its place in a fit that succeeded; null if δ is not known
   * @param sigmaMeters of δ, with what slips that the fit has not found may add
   */
  boolean follow(Arc now, GpsTime time, RangeFit.@Nullable Row row, double sigmaMeters) {
    boolean held = hasHeld(now);
    boolean bridges = false;
    changeMeters = Double.NaN;

    if (row != null && reference != null && sigmaMeters <= LARGEST_SIGMA_METERS) {
      bridges = !held || isSlip(row);
      if (held || (now.followsUnflaggedStep() && !referenceFailed)) {
        measure(row);
      }
      if (bridges) {
        bridged = reference.bridged;
        bridged.bridge(row.residualMeters(), sigmaMeters);
        now.pin();
      }
    }
    if (!bridges && !now.equals(arc)) {
      bridged = new BridgedArc(now.key(), time, 0);
    }
    breaks += bridges || !now.equals(arc) ? 1 : 0;
    arc = now;
    return bridges;
  }

  /** Outliers in a row and of one sign are an error of the predicted rate, and no slips. */
  private boolean isSlip(RangeFit.Row row) {
    double limitMeters = Math.max(LEAST_SLIP_METERS, SLIP_SIGMAS * row.sigmaMeters());
    double before = lastOutlierSign;
    lastOutlierSign =
        Math.abs(row.residualMeters()) > limitMeters ? Math.signum(row.residualMeters()) : 0;
    return lastOutlierSign != 0 && lastOutlierSign != before && changes >= SETTLED_CHANGES;
  }

  private void measure(RangeFit.Row row) {
    double fitVariance = row.sigmaMeters() * row.sigmaMeters() - variance;
    changeMeters = row.residualMeters();
    changeSigmaMeters = Math.sqrt(nominalVariance + fitVariance);
    double z = Math.min(SLIP_SIGMAS, Math.abs(changeMeters) / row.sigmaMeters());
    varianceRatio += (z * z * Math.max(1, varianceRatio) - varianceRatio) / MEMORY;
    changes++;
  }

  /**
   * Makes the epoch that was followed the reference. After a break that could not be measured, or
   * an epoch that is suspect, the old one gets a second try.
   */
  void refer(
      Track track,
      GpsTime time,
      RangePredictor predictor,
      CarrierFit.Receiver receiver,
      boolean suspect) {
    if (reference == null) {
      reference = new Reference(arc(), time, receiver);
    } else if ((suspect || !reference.bridged.equals(bridged)) && !referenceFailed) {
      referenceFailed = true;
      return;
    }
    referenceFailed = false;
    reference.arc = arc;
    reference.bridged = arc();
    reference.time = time;
    reference.receiver = receiver;
    reference.carrierMeters = track.arc().carrierMeters();
    reference.codeMeters = track.arc().codeMeters();
    reference.mapping = track.range().mapping();
    reference.rangeMeters = track.range().geometryMeters();
    reference.orbit = track.orbit();
    reference.predictor = predictor;
    reference.angles = track.angles();
  }

  /** Lets no arc go on from before this moment. */
  void forgetReference() {
    reference = null;
  }

  /** The arc that a break now could be bridged to, if any. */
  @Nullable BridgedArc arcOfReference() {
    return reference == null ? null : reference.bridged;
  }

  /** The reference, which must exist, as if the receiver had stood at {@code latest} then. */
  SavedArc.Reference save(CarrierFit.Receiver latest, double codeClockMeters) {
    Reference then = Objects.requireNonNull(reference);
    return new SavedArc.Reference(
        then.time,
        then.receiver.series(),
        then.carrierMeters
            + (then.angles == null ? 0 : latest.metersSince(then.receiver, then.angles)),
        then.codeMeters,
        then.mapping,
        then.bridged.jumpsMeters() - codeClockMeters);
  }

  /** Takes up a saved reference, and returns its arc. */
  BridgedArc restore(PairKey key, SavedArc.Reference saved) {
    reference =
        new Reference(
            new BridgedArc(key, saved.time(), saved.offsetMeters()),
            saved.time(),
            CarrierFit.Receiver.first(saved.series()));
    reference.carrierMeters = saved.carrierMeters();
    reference.codeMeters = saved.codeMeters();
    reference.mapping = saved.mapping();
    // A slip that was found before the restart may not have reached the relay's clients.
    breaks++;
    return reference.bridged;
  }

  /** Its latest arc. It must have had a pair. */
  public BridgedArc arc() {
    return Objects.requireNonNull(bridged, "the satellite has had no arc");
  }

  /** How often its phase has begun anew or slipped, whether the receiver flagged that or not. */
  public int breaks() {
    return breaks;
  }

  /** δ at the latest epoch with a pair; NaN if it is not known, or the receiver flagged a slip. */
  double changeMeters() {
    return changeMeters;
  }

  /** The sigma of that δ for a typical satellite and receiver. */
  double changeSigmaMeters() {
    return changeSigmaMeters;
  }
}
