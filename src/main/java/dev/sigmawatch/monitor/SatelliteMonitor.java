package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Cusum;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.noise.Arc;
import dev.sigmawatch.noise.ArcConstant;
import dev.sigmawatch.noise.EpochCadence;
import dev.sigmawatch.noise.WhiteningFilter;
import dev.sigmawatch.orbit.SatelliteView;
import org.jspecify.annotations.Nullable;

/** One satellite: thins its noise to independent samples, tests them, latches and readmits. */
final class SatelliteMonitor {
  /** An epoch this far out is tested at once, without waiting for the next sample. */
  private static final double GROSS_Z = 10;

  /** Under a latch, a sample this far out would spoil the constant for the rest of the arc. */
  private static final double SPOILING_Z = 3;

  private final Satellite satellite;
  private final SharedTests shared;
  private final Cusum cusum;
  private @Nullable MonitorKind latch;
  private @Nullable FastMonitor fast;

  private @Nullable Arc arc;
  private NominalNoise nominal = NominalNoise.DEFAULT;
  private @Nullable ArcConstant constant;

  /** Meaningful while there is a constant. */
  private GpsTime lastSample = new GpsTime(0);

  /** Whether the last sample was tested, and did not merely start the constant. */
  private boolean tested;

  SatelliteMonitor(
      Satellite satellite,
      SharedTests shared,
      @Nullable Double savedSum,
      @Nullable MonitorKind latch) {
    this.satellite = satellite;
    this.shared = shared;
    double start = shared.settings.headStart() * shared.varianceDesign.threshold();
    this.cusum = new Cusum(shared.varianceDesign, savedSum == null ? start : savedSum);
    this.latch = latch;
    if (latch != null) {
      cusum.trip();
    }
  }

  @Nullable MonitorKind latch() {
    return latch;
  }

  double sum() {
    return cusum.sum();
  }

  /** Follows the satellite to its present arc, and returns the model of that arc. */
  NominalNoise follow(Arc current) {
    if (!current.equals(arc)) {
      arc = current;
      dropConstant();
      adoptModel();
    }
    return nominal;
  }

  /** Looks the arc up in the shared model again. The constant survives unless the bias changed. */
  void adoptModel() {
    NominalNoise before = nominal;
    nominal =
        arc == null ? NominalNoise.DEFAULT : NominalNoise.of(shared.model, satellite, arc.key());
    if (!nominal.codeBias().equals(before.codeBias())) {
      dropConstant();
    }
    if (fast != null) {
      fast.interrupt();
    }
  }

  private void dropConstant() {
    constant = null;
    tested = false;
  }

  /**
   * Takes one epoch.
   *
   * @param current the arc last passed to {@link #follow}; null if its pair is incomplete now
   * @param hasPair whether the satellite offers any pair at all
   */
  SatelliteReport process(
      @Nullable Arc current, boolean hasPair, @Nullable SatelliteView view, Findings findings) {
    LookAngles angles = view == null ? null : view.angles();
    SatelliteState obstacle = obstacle(hasPair, view);
    double sigmaMeters = Double.NaN;
    double biasMeters = Double.NaN;
    NoiseReading reading = null;
    if (current != null && angles != null) {
      double elevationDeg = angles.elevationDeg();
      sigmaMeters = nominal.sigmaMeters(elevationDeg);
      biasMeters = nominal.codeBias().metersAt(elevationDeg);
      double meters = current.codeMinusCarrierMeters();
      if (obstacle == null && !Double.isNaN(meters)) {
        double noiseMeters =
            constant == null ? Double.NaN : constant.noiseMeters(meters - biasMeters);
        reading = new NoiseReading(current.start(), meters, noiseMeters);
        sample(current, meters - biasMeters, elevationDeg, sigmaMeters, findings);
        runFast(meters, elevationDeg, findings);
      }
    }
    Cusum fastCusum =
        fast == null || shared.fastDesign == null || nominal.filter() == null ? null : fast.cusum();
    return new SatelliteReport(
        satellite,
        current == null ? null : current.key().signals(),
        state(obstacle, reading != null, findings),
        angles,
        sigmaMeters,
        sigmaMeters * shared.bufferRatio,
        biasMeters,
        cusum.sum(),
        nominal.calibrated(),
        latch,
        fastCusum == null ? Double.NaN : fastCusum.sum(),
        fastCusum != null && fastCusum.isTripped(),
        reading);
  }

  /** What keeps the satellite from being tested, if anything. */
  private @Nullable SatelliteState obstacle(boolean hasPair, @Nullable SatelliteView view) {
    if (view != null && view.angles().elevationDeg() < shared.settings.elevationMaskDeg()) {
      return SatelliteState.BELOW_MASK;
    }
    if (!hasPair) {
      return SatelliteState.SINGLE_FREQUENCY;
    }
    if (view == null) {
      return SatelliteState.NO_ORBIT;
    }
    return view.healthy() ? null : SatelliteState.UNHEALTHY;
  }

  private SatelliteState state(
      @Nullable SatelliteState obstacle, boolean measured, Findings findings) {
    if (latch != null) {
      return SatelliteState.ALARM;
    }
    if (obstacle != null) {
      return obstacle;
    }
    if (shared.modelInUse && !nominal.calibrated()) {
      return SatelliteState.UNCALIBRATED;
    }
    double allowedSeconds =
        shared.settings.samplePeriodSeconds() + 2 * findings.cadence.intervalSeconds();
    boolean recent = measured && tested && findings.time.secondsSince(lastSample) <= allowedSeconds;
    // An outage just after the start could pass for the interval, and give a status a long life.
    return recent && findings.cadence.isSettled() ? SatelliteState.OK : SatelliteState.WARMING;
  }

  private void sample(
      Arc current, double meters, double elevationDeg, double sigmaMeters, Findings findings) {
    ArcConstant known = constant;
    if (known == null) {
      constant = new ArcConstant(meters, sigmaMeters);
      lastSample = findings.time;
      current.pin();
      return;
    }
    double z = known.z(meters, sigmaMeters);
    double waitSeconds = shared.settings.samplePeriodSeconds() - EpochCadence.TAG_TOLERANCE_SECONDS;
    boolean due = findings.time.secondsSince(lastSample) >= waitSeconds;
    if (!due && Math.abs(z) <= GROSS_Z) {
      return;
    }
    if (!due && latch != null) {
      // Already excluded: the gross epoch only voids the progress toward readmission.
      cusum.trip();
      return;
    }
    double noiseMeters = known.noiseMeters(meters);
    double change = known.change(meters, sigmaMeters);
    known.add(meters, sigmaMeters);
    lastSample = findings.time;
    tested = true;
    test(z, findings);
    findings.samples.add(
        new TestedSample(
            findings.time,
            satellite,
            current.key().signals(),
            elevationDeg,
            noiseMeters,
            sigmaMeters,
            z,
            cusum.sum()));
    if (due) {
      shared.pool(satellite, z, change, nominal.calibrated(), findings);
    }
    if (latch != null && Math.abs(z) > SPOILING_Z) {
      dropConstant();
    }
  }

  private void test(double z, Findings findings) {
    MonitorKind latched = latch;
    if (latched != null && !mayRecover()) {
      cusum.trip();
      return;
    }
    Cusum.Change change = cusum.add(z);
    if (change == Cusum.Change.TRIPPED) {
      exclude(MonitorKind.VARIANCE, cusum, findings);
    } else if (change == Cusum.Change.RECOVERED && latched != null) {
      latch = null;
      findings.raise(
          MonitorEvent.Type.CLEAR, satellite, latched, cusum.mirror(), cusum.threshold());
    }
  }

  /** A satellite that the fast monitor would exclude again at once stays out. */
  private boolean mayRecover() {
    boolean fastObjects =
        shared.settings.fast() == Response.EXCLUDE
            && shared.fastDesign != null
            && nominal.filter() != null
            && fast != null
            && fast.cusum().isTripped();
    return shared.blindness.trustsQuiet() && !fastObjects;
  }

  private void exclude(MonitorKind monitor, Cusum evidence, Findings findings) {
    latch = monitor;
    cusum.trip();
    dropConstant();
    findings.raise(
        MonitorEvent.Type.ALARM, satellite, monitor, evidence.sum(), evidence.threshold());
  }

  private void runFast(double meters, double elevationDeg, Findings findings) {
    WhiteningFilter filter = nominal.filter();
    if (shared.fastDesign == null || filter == null) {
      return;
    }
    if (fast == null) {
      fast = new FastMonitor(satellite, shared.fastDesign);
    }
    if (!fast.trips(filter, findings.time, meters, elevationDeg) || latch != null) {
      return;
    }
    Cusum evidence = fast.cusum();
    if (shared.settings.fast() == Response.EXCLUDE) {
      exclude(MonitorKind.FAST, evidence, findings);
    } else {
      findings.raise(
          MonitorEvent.Type.WARNING,
          satellite,
          MonitorKind.FAST,
          evidence.sum(),
          evidence.threshold());
    }
  }
}
