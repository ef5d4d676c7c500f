package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.AirborneNoise;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.ApproachBudget;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.RangeError;
import dev.sigmawatch.noise.EpochCadence;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.SmoothedCode;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The tests of smoothed code: a CUSUM for each satellite, a pooled one, and the gate. The other
 * epoch checks judge the satellite and not the observable, so their verdicts are the raw code's.
 */
final class SmoothedMonitor {
  static final DetectorKind KIND =
      new DetectorKind(
          "smoothed",
          DetectorKind.Scope.SATELLITE,
          "smoothed_cusum",
          null,
          true,
          "the smoothed-code monitor");

  static final DetectorKind POOLED_KIND =
      new DetectorKind(
          "smoothed_station",
          DetectorKind.Scope.STATION,
          "smoothed_station_cusum",
          "smoothed_station_warning",
          true,
          "the smoothed-code station monitor");

  private static final DetectorKind RAW_CHECKS =
      new DetectorKind("raw", DetectorKind.Scope.SATELLITE, null, null, false, "the raw checks");

  private final VarianceDetector variance;
  private final PooledDetector pooled;
  private final ObservableMonitor code;
  private final MonitorSettings settings;
  private final IntegritySettings integrity;
  private SmoothedTerms terms;
  private Predicate<Satellite> isRawLatched = satellite -> false;
  private List<MonitoredSatellite> raw = List.of();
  private List<MonitoredSatellite> inView = List.of();
  private List<Sighting> sightings = List.of();

  SmoothedMonitor(MonitorSettings settings, IntegritySettings integrity, NoiseModel model) {
    this.settings = settings;
    this.integrity = integrity;
    terms = new SmoothedTerms(model, settings, integrity);
    variance = new VarianceDetector(KIND, settings);
    pooled = new PooledDetector(POOLED_KIND, settings);
    code =
        new ObservableMonitor(
            settings,
            terms.model(),
            () -> new SmoothedCode(settings.smoothingSeconds()),
            variance,
            List.of(new RawChecks(), new GateDetector(settings), pooled));
  }

  /**
   * Dead data must not pass for quiet samples, which would clear a latch. A satellite in alarm on
   * its raw code is in no approach, so its fault is neither reported twice nor let into the filter.
   */
  private final class RawChecks implements Detector {
    @Override
    public DetectorKind kind() {
      return RAW_CHECKS;
    }

    @Override
    public void beginEpoch(MonitoredEpoch epoch, LatchKeeper latches) {
      for (int i = 0; i < raw.size(); i++) {
        MonitoredSatellite satellite = epoch.satellites().get(i);
        satellite.takeChecksOf(raw.get(i));
        if (isRawLatched.test(satellite.satellite())) {
          satellite.suspend();
        }
      }
    }

    @Override
    public Reading reading() {
      return Reading.off(RAW_CHECKS, null);
    }
  }

  /** Takes an epoch that the raw monitor has tested, and its satellites in the same order. */
  void process(
      Epoch epoch,
      List<Sighting> seen,
      List<MonitoredSatellite> tested,
      LatchKeeper rawLatches,
      EpochCadence cadence) {
    isRawLatched = rawLatches::isLatched;
    sightings = seen;
    raw = tested;
    inView = code.process(epoch, seen, cadence, rawLatches.isLate());
  }

  /** Takes the sample period that the data really gives. */
  void setPeriod(double periodSeconds) {
    code.setCap(terms.at(periodSeconds).cap());
  }

  void setModel(NoiseModel next) {
    terms = new SmoothedTerms(next, settings, integrity);
    code.setModel(terms.model());
  }

  SmoothedTerms terms() {
    return terms;
  }

  /** For the latches, and what else is the same for every observable. */
  ObservableMonitor code() {
    return code;
  }

  /** The satellite at this place in the latest epoch. */
  MonitoredSatellite satellite(int index) {
    return inView.get(index);
  }

  /** {@code range} is the raw code's, and {@code approaches} are all that the station serves. */
  SmoothedReading describe(
      int index, EpochCadence cadence, @Nullable RangeReading range, List<Approach> approaches) {
    MonitoredSatellite satellite = inView.get(index);
    SatelliteState state = code.state(satellite, sightings.get(index), cadence);
    if (!satellite.isMeasured()) {
      boolean lacksSigma =
          state == SatelliteState.WARMING
              && raw.get(index).nominal().calibrated()
              && !satellite.nominal().calibrated();
      return SmoothedReading.without(lacksSigma ? SatelliteState.UNCALIBRATED : state);
    }
    PairKey pair = satellite.arc().key();
    double pairFactor = AirborneNoise.pairFactor(pair.constellation(), pair.signals());
    // At an arc's second sample the constant rests on one unsmoothed epoch, and is the greater
    // doubt.
    double sigmaMeters = Math.max(satellite.sigmaMeters(), Math.sqrt(satellite.constantVariance()));
    if (range == null || !range.isPredicted()) {
      return new SmoothedReading(
          state, sigmaMeters, satellite.noiseMeters(), satellite.errorAboutConstant(), pairFactor);
    }
    double buffer = integrity.bufferRatio();
    double restVariance =
        range.restSigmaMeters() * range.restSigmaMeters()
            + ApproachBudget.varianceLeftOut(
                approaches, satellite.measurement().elevationDeg(), pairFactor);
    double smoothedLessRawMeters = satellite.meters() - raw.get(index).meters();
    return new SmoothedReading(
        state,
        Math.max(sigmaMeters, range.predictionSigmaMeters() / buffer),
        satellite.noiseMeters(),
        new RangeError(
            range.errorMeters() + smoothedLessRawMeters, Math.sqrt(restVariance) / buffer),
        pairFactor);
  }

  Reading reading(int index) {
    return variance.reading(inView.get(index));
  }

  /** The station's readings of the two CUSUMs. */
  List<Reading> readings() {
    return List.of(variance.reading(), pooled.reading());
  }
}
