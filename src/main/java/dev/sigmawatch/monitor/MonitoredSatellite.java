package dev.sigmawatch.monitor;

import dev.sigmawatch.diagnostic.Internal;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.RangeError;
import dev.sigmawatch.noise.Arc;
import dev.sigmawatch.noise.Measurement;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.NominalNoise;
import dev.sigmawatch.noise.Observable;
import dev.sigmawatch.noise.Sampler;
import dev.sigmawatch.noise.SavedConstant;
import dev.sigmawatch.orbit.Ephemeris;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One observable of one satellite: its model, its constant, and what it showed at the latest epoch.
 * It lasts across arcs and passes. Detectors read it and may withhold it.
 */
@Internal
public final class MonitoredSatellite {
  /** An epoch this far out is gross. */
  private static final double GROSS_Z = 10;

  /** A gross epoch is tested at once if this many of the last five were beyond the gate. */
  private static final int LASTING_EPOCHS = 3;

  private static final double CONTRADICTING_Z = 3;
  private static final int LAST_FIVE = 0b11111;

  private final Satellite satellite;
  private final Observable observable;
  private final Sampler sampler;

  private @Nullable Arc arc;
  private NominalNoise nominal = NominalNoise.DEFAULT;
  private boolean offItsCurve;
  private boolean hasPair;
  private @Nullable Ephemeris orbit;
  private @Nullable Measurement measurement;
  private double meters = Double.NaN;
  private double biasMeters = Double.NaN;
  private double sigmaMeters = Double.NaN;
  private Sample sample = Sample.NONE;
  private @Nullable Withholding withheldBy;
  private boolean mayEnterConstant;

  /** A bit for each of the latest epochs, set if it was beyond the gate. */
  private int gatedEpochs;

  /** Whether the last sample was tested under a model that is no looser than the one in force. */
  private boolean tested;

  /** What an epoch is to the tests that take independent samples. */
  @Internal
  public enum Sample {
    NONE,
    /** A sample period after the last. */
    REGULAR,
    /** Picked between those for its size, so that it would skew a pool. */
    GROSS
  }

  MonitoredSatellite(Satellite satellite, Observable observable, MonitorSettings settings) {
    this.satellite = satellite;
    this.observable = observable;
    this.sampler = new Sampler(settings.samplePeriodSeconds(), settings.gateSigmas());
  }

  public Satellite satellite() {
    return satellite;
  }

  public NominalNoise nominal() {
    return nominal;
  }

  /** Whether its arc's pair was complete at the latest epoch, be it testable or not. */
  public boolean hasPair() {
    return hasPair;
  }

  /** Its arc, which it has once it has had a pair. */
  Arc arc() {
    return Objects.requireNonNull(arc, "the satellite has had no arc");
  }

  /** The orbit that its latest look angles came from, if any. */
  @Nullable Ephemeris orbit() {
    return orbit;
  }

  /** Whether the latest epoch gave a value. The figures below need that. */
  public boolean isMeasured() {
    return measurement != null;
  }

  /** Whether it was measured, and the data is neither dead nor too weak. Only then is it tested. */
  public boolean isLive() {
    return measurement != null
        && withheldBy != Withholding.QUIET
        && withheldBy != Withholding.SIGNAL;
  }

  public Measurement measurement() {
    return Objects.requireNonNull(measurement, "the satellite was not measured");
  }

  /** The code bias that the model removes. */
  double biasMeters() {
    return biasMeters;
  }

  public double sigmaMeters() {
    return sigmaMeters;
  }

  /** The observable, less the model's bias. */
  double meters() {
    return meters;
  }

  /** The observable less the constant as known before this epoch; NaN until there is one. */
  public double noiseMeters() {
    return sampler.noiseMeters();
  }

  /** The noise over its sigma, which includes the constant's. The gate goes by this. */
  public double z() {
    return sampler.z();
  }

  /** The same less what the earlier samples foretell. These are independent, so CUSUMs sum them. */
  public double innovation() {
    return sampler.innovation();
  }

  /** Whether it has strayed to a pair without a curve, in a constellation that has one. */
  boolean isOffItsCurve() {
    return offItsCurve;
  }

  /** The change from the last sample, in sigmas of such a change. */
  public double change() {
    return sampler.change();
  }

  public Sample sample() {
    return sample;
  }

  /** Keeps the satellite out of this epoch's levels. */
  public void withhold(Withholding check) {
    if (withheldBy == null || check.compareTo(withheldBy) > 0) {
      withheldBy = check;
    }
  }

  @Nullable Withholding withheldBy() {
    return withheldBy;
  }

  /** Takes over what the checks found of the satellite itself in another of its observables. */
  void takeChecksOf(MonitoredSatellite other) {

    if (other.withheldBy == Withholding.QUIET || other.withheldBy == Withholding.SIGNAL) {
      withhold(other.withheldBy);
    }
  }

  /** Leaves this epoch untested, and starts afresh at the next one. */
  void suspend() {
    observable.restart();
    dropConstant();
    measurement = null;
  }

  /** Keeps this epoch out of the constant, although it may be a sample. */
  void keepOutOfConstant() {
    mayEnterConstant = false;
  }

  boolean isGated() {
    return sampler.isGated();
  }

  boolean isGross() {
    return Math.abs(z()) > GROSS_Z;
  }

  /** The constant as known before this epoch; without one, this epoch's value. */
  double constantMeters() {
    return sampler.constantMeters();
  }

  double constantVariance() {
    return sampler.constantVariance();
  }

  /** The noise as the measured part of the range's error, and the constant's error as the rest. */
  RangeError errorAboutConstant() {
    return !isMeasured() || Double.isNaN(noiseMeters())
        ? RangeError.UNKNOWN
        : new RangeError(noiseMeters(), Math.sqrt(constantVariance()));
  }

  /** Whether a sample has tested it in this arc. */
  boolean isTested() {
    return tested;
  }

  /** Whether it was measured now, and tested in this arc no longer ago than this. */
  boolean wasTestedWithin(double seconds) {
    return isMeasured() && tested && sampler.secondsSinceSample() <= seconds;
  }

  /** The time until its next sample; NaN if it was not measured. */
  double secondsUntilSample() {
    return isMeasured() ? sampler.secondsUntilDue() : Double.NaN;
  }

  /** Moves to the satellite's present arc, and says whether that is a new one. */
  boolean follow(Arc current, NoiseModel model) {
    if (current.equals(arc)) {
      return false;
    }
    arc = current;
    observable.restart();
    dropConstant();
    lookUp(model);
    return true;
  }

  /**
   * Changes the model within an arc. The constant survives unless the bias or the correlation
   * changed. The last test stands if the new sigma is no tighter, or if the arc's samples fit it:
   * their mean z² under it is within the reference value {@code k} of the variance test.
   */
  void adopt(NoiseModel model, double k) {
    NominalNoise before = nominal;
    lookUp(model);
    if (measurement == null
        || !nominal.correlation().equals(before.correlation())
        || !nominal.codeBias().equals(before.codeBias())) {
      dropConstant();
      return;
    }
    double ratio = observable.sigmaMeters(measurement, nominal) / sigmaMeters;
    sigmaMeters *= ratio;
    sampler.rescale(ratio);
    tested &= ratio >= 1 || sampler.meanSquareZ() <= k;
  }

  private void lookUp(NoiseModel model) {
    nominal = arc == null ? NominalNoise.DEFAULT : observable.nominal(model, satellite, arc.key());
    offItsCurve = !nominal.calibrated() && model.covers(satellite.constellation());
    sampler.setCorrelation(nominal.correlation());
  }

  /** Compares this epoch with the constant, which stays as it is until {@link #endEpoch}. */
  void observe(Sighting sighting) {
    hasPair = sighting.arc() != null;
    orbit = sighting.orbit();
    Measurement now = sighting.measurement();
    meters = now == null ? Double.NaN : observable.advance(now, nominal);
    biasMeters = now == null ? Double.NaN : nominal.biasMeters(now);
    sigmaMeters = now == null ? Double.NaN : observable.sigmaMeters(now, nominal);
    measurement = sighting.obstacle() == null && !Double.isNaN(meters) ? now : null;
    sample = Sample.NONE;
    withheldBy = sighting.obstacle() == SatelliteState.WITHHELD ? Withholding.IMPOSSIBLE : null;
    mayEnterConstant = true;

    if (measurement != null) {
      sampler.observe(measurement.time(), meters, sigmaMeters);
    }
  }

  /** Decides whether the epoch is a sample. A latched satellite needs no extra ones. */
  void chooseSample(boolean latched) {
    gatedEpochs = (gatedEpochs << 1 | (isGated() || isGross() ? 1 : 0)) & LAST_FIVE;
    if (!sampler.hasConstant()) {
      if (mayEnterConstant) {
        sampler.take();
        arc().pin();
      }
    } else if (sampler.isDue()) {
      sample = Sample.REGULAR;
    } else if (isGross() && !latched && Integer.bitCount(gatedEpochs) >= LASTING_EPOCHS) {
      sample = Sample.GROSS;
    }
  }

  /**
   * Lets a sample that the detectors have seen into the constant. A constant that was estimated
   * during a fault would keep a latch for the rest of the arc, so under a latch a sample that
   * contradicts it starts it afresh.
   */
  void endEpoch(boolean latched) {
    if (sample == Sample.NONE) {
      return;
    }
    if (latched && Math.abs(z()) > CONTRADICTING_Z) {
      dropConstant();
      return;
    }
    if (mayEnterConstant) {
      sampler.take();
    } else {
      sampler.pass();
    }
    tested = sampler.samples() >= 2;
  }

  /** Its constant, if that has been tested in its arc. */
  @Nullable SavedConstant testedConstant() {
    return tested ? sampler.save() : null;
  }

  /** Takes up the tested constant of an arc that is proved to go on. */
  void resume(SavedConstant saved, double shiftMeters) {
    sampler.resume(saved, shiftMeters);
    arc().pin();
    tested = true;
  }

  void dropConstant() {
    sampler.restart();

    tested = false;
  }

  TestedSample asSample(double cusum) {
    Measurement now = measurement();
    return new TestedSample(
        now.time(),
        satellite,
        arc().key().signals(),
        now.elevationDeg(),
        noiseMeters(),
        sigmaMeters,
        innovation(),
        cusum);
  }

  /** Null unless it was measured. */
  @Nullable NoiseReading asReading() {
    return measurement == null
        ? null
        : new NoiseReading(
            arc().start(),
            measurement.codeMinusCarrierMeters(),
            noiseMeters(),
            measurement.firstCn0DbHz(),
            measurement.secondCn0DbHz());
  }
}
