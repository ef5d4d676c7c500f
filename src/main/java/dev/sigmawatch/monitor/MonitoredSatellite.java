package dev.sigmawatch.monitor;

import dev.sigmawatch.diagnostic.Internal;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.noise.Arc;
import dev.sigmawatch.noise.Measurement;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.NominalNoise;
import dev.sigmawatch.noise.Observable;
import dev.sigmawatch.noise.Sampler;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One observable of one satellite: its model, its constant, and what it showed at the latest epoch.
 * It lasts across arcs and passes. Detectors read it, and only {@link ObservableMonitor} moves it.
 */
@Internal
public final class MonitoredSatellite {
  /** An epoch this far out is tested at once, without waiting for the next sample. */
  private static final double GROSS_Z = 10;

  /** Under a latch, a sample this far out would spoil the constant for the rest of the arc. */
  private static final double SPOILING_Z = 3;

  private final Satellite satellite;
  private final Observable observable;
  private final Sampler sampler;

  private @Nullable Arc arc;
  private NominalNoise nominal = NominalNoise.DEFAULT;
  private boolean hasPair;
  private @Nullable Measurement measurement;
  private double meters = Double.NaN;
  private double sigmaMeters = Double.NaN;
  private Sample sample = Sample.NONE;

  /** Whether the last sample was tested, and did not merely start the constant. */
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
    this.sampler = new Sampler(settings.samplePeriodSeconds(), Double.POSITIVE_INFINITY);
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

  /** Whether the latest epoch gave a value that can be tested. The figures below need that. */
  public boolean isMeasured() {
    return measurement != null;
  }

  public Measurement measurement() {
    return Objects.requireNonNull(measurement, "the satellite was not measured");
  }

  /** The observable, less the model's bias. */
  public double meters() {
    return meters;
  }

  public double sigmaMeters() {
    return sigmaMeters;
  }

  /** The observable less the constant as known before this epoch; NaN until there is one. */
  public double noiseMeters() {
    return sampler.noiseMeters();
  }

  public double z() {
    return sampler.z();
  }

  /** The change from the last sample, in sigmas of such a change. */
  public double change() {
    return sampler.change();
  }

  public Sample sample() {
    return sample;
  }

  boolean isGross() {
    return Math.abs(z()) > GROSS_Z;
  }

  /** Whether it was measured now, and tested in this arc no longer ago than this. */
  boolean wasTestedWithin(double seconds) {
    return isMeasured() && tested && sampler.secondsSinceSample() <= seconds;
  }

  /** Moves to the satellite's present arc, and says whether that is a new one. */
  boolean follow(Arc current, NoiseModel model) {
    if (current.equals(arc)) {
      return false;
    }
    arc = current;
    observable.restart();
    dropConstant();
    adopt(model);
    return true;
  }

  /** Looks the arc up in a model. The constant survives unless the bias changed. */
  void adopt(NoiseModel model) {
    NominalNoise before = nominal;
    nominal = arc == null ? NominalNoise.DEFAULT : observable.nominal(model, satellite, arc.key());
    if (!nominal.codeBias().equals(before.codeBias())) {
      dropConstant();
    }
  }

  /** Compares this epoch with the constant, which stays as it is until {@link #endEpoch}. */
  void observe(Sighting sighting) {
    hasPair = sighting.arc() != null;
    Measurement now = sighting.measurement();
    meters = now == null ? Double.NaN : observable.advance(now, nominal);
    sigmaMeters = now == null ? Double.NaN : observable.sigmaMeters(now, nominal);
    measurement = sighting.obstacle() == null && !Double.isNaN(meters) ? now : null;
    sample = Sample.NONE;
    if (measurement != null) {
      sampler.observe(measurement.time(), meters, sigmaMeters);
    }
  }

  /** Decides whether the epoch is a sample. A latched satellite needs no extra ones. */
  void chooseSample(boolean latched) {
    if (!sampler.hasConstant()) {
      sampler.take();
      arc().pin();
    } else if (sampler.isDue()) {
      sample = Sample.REGULAR;
    } else if (isGross() && !latched) {
      sample = Sample.GROSS;
    }
  }

  /** Lets a sample that the detectors have seen into the constant. */
  void endEpoch(boolean wasLatched, boolean latched) {
    if (sample != Sample.NONE) {
      sampler.take();
      tested = true;
    }
    if (latched && (!wasLatched || (sample != Sample.NONE && Math.abs(z()) > SPOILING_Z))) {
      dropConstant();
    }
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
        z(),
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

  void dropConstant() {
    sampler.restart();
    tested = false;
  }
}
