package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.BySatellite;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.RangeFit;
import dev.sigmawatch.integrity.SharedErrors;
import dev.sigmawatch.noise.Prediction;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.OrbitAccuracy;
import dev.sigmawatch.orbit.RangePredictor;
import dev.sigmawatch.orbit.Troposphere;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Compares each pseudorange with the range that its orbit predicts. The range check tests the
 * result. With a calibrated prediction it is also y, the error that the measured level is built on.
 */
final class RangeResiduals {
  /** The limit of the range check, in sigmas of a residual. */
  static final double LIMIT_SIGMAS = 4;

  /** The prior on the antenna's offset where no calibration has found the antenna. */
  private static final double UNCALIBRATED_POSITION_SIGMA_METERS = 100;

  private final ModelFit modelFit;
  private final RangeFit fit = new RangeFit(LIMIT_SIGMAS);
  private final SharedErrors shared = new SharedErrors();
  private final BySatellite<SatelliteRange> bySatellite = new BySatellite<>();
  private final List<SatelliteRange> ranges = new ArrayList<>();

  /** What each clock of the fit stands for: a constellation, or a pair whose bias is not known. */
  private final List<Object> clocks = new ArrayList<>();

  private @Nullable RangePredictor predictor;
  private boolean lacksOrbits;
  private boolean measuresLevel;

  RangeResiduals(ModelFit modelFit) {
    this.modelFit = modelFit;
  }

  /** Takes an epoch, and returns the satellites that have a measurement and an orbit. */
  List<SatelliteRange> measure(MonitoredEpoch epoch, Site site, LatchKeeper latches) {
    ranges.forEach(last -> last.isCurrent = false);
    ranges.clear();
    clocks.clear();
    fit.clear();
    lacksOrbits = false;
    int predictedLessUnpredicted = 0;
    for (MonitoredSatellite satellite : epoch.satellites()) {
      SatelliteRange range = satellite.isMeasured() ? predict(satellite, site) : null;
      if (range != null) {
        ranges.add(range);
        range.row = satellite.isLive() ? addToFit(range, latches) : null;
      }
      if (satellite.isLive() && satellite.nominal().calibrated()) {
        predictedLessUnpredicted += range != null && range.isPredicted() ? 1 : -1;
      }
      lacksOrbits |= satellite.isLive() && range == null;
    }
    Prediction prediction = site.prediction();
    fit.solve(
        prediction == null ? UNCALIBRATED_POSITION_SIGMA_METERS : prediction.positionSigmaMeters());
    measuresLevel = prediction != null && epoch.modelInUse() && predictedLessUnpredicted >= 0;
    if (measuresLevel) {
      measureErrors(site.statedOffset());
    }
    return ranges;
  }

  /** Null without an orbit or a position. */
  private @Nullable SatelliteRange predict(MonitoredSatellite satellite, Site site) {
    Ephemeris orbit = satellite.orbit();
    Ecef place = site.place();
    if (orbit == null || place == null) {
      return null;
    }
    if (predictor == null || !predictor.place().equals(place)) {
      predictor = new RangePredictor(place);
    }
    SatelliteRange range = bySatellite.get(satellite.satellite());
    if (range == null) {
      range = new SatelliteRange(satellite);
      bySatellite.put(satellite.satellite(), range);
    }
    range.lookUp(orbit, site.prediction());
    GpsTime time = satellite.measurement().time();
    double codeMeters = satellite.arc().codeMeters();
    double misfitMeters =
        codeMeters - range.groupDelayMeters() - predictor.meters(orbit, time, codeMeters);
    range.isCurrent = true;
    range.misfitMeters = misfitMeters + site.placeToPosition().towards(range.angles());
    range.residualMeters =
        misfitMeters
            - site.zenithDelayMeters() * Troposphere.mapping(range.angles().up())
            - satellite.biasMeters()
            - range.biasMeters;
    range.ageingMeters = OrbitAccuracy.of(range.constellation()).ageingMeters(orbit, time);
    range.errorMeters = Double.NaN;
    range.predictionSigmaMeters = Double.NaN;
    range.restSigmaMeters = Double.NaN;
    return range;
  }

  /** The fit takes the carrier-levelled range, which leaves this epoch's code noise to the gate. */
  private RangeFit.Row addToFit(SatelliteRange range, LatchKeeper latches) {
    MonitoredSatellite satellite = range.satellite;
    Object clock = range.isPredicted() ? range.constellation() : satellite.arc().key();
    if (!clocks.contains(clock)) {
      clocks.add(clock);
    }
    double sigmaMeters = range.checkSigmaMeters();
    return fit.add(
        clocks.indexOf(clock),
        range.angles(),
        range.residualMeters - (satellite.meters() - satellite.constantMeters()),
        sigmaMeters * sigmaMeters + satellite.constantVariance(),
        !latches.isLatched(satellite.satellite()));
  }

  private void measureErrors(@Nullable Enu statedOffset) {
    for (SatelliteRange range : ranges) {
      if (range.isPredicted() && range.row != null) {
        range.errorMeters =
            range.residualMeters
                - range.row.clockMeters()
                + (statedOffset == null ? 0 : statedOffset.towards(range.angles()));
        range.predictionSigmaMeters = modelFit.widen(range) + range.ageingMeters;
      }
    }
  }

  /**
   * Adds the errors that all satellites share to each sigma, once the epoch's tests have shown
   * which satellites may be used.
   */
  void spreadSharedErrors(Site site) {
    Prediction prediction = site.prediction();
    if (prediction == null) {
      return;
    }
    shared.clear(prediction.positionSigmaMeters());
    for (SatelliteRange range : ranges) {
      if (range.isPredicted()
          && range.satellite.isTested()
          && range.satellite.withheldBy() == null) {
        shared.add(range.constellation(), range.angles());
      }
    }
    shared.solve();
    for (SatelliteRange range : ranges) {
      range.restSigmaMeters = shared.addTo(range.predictionSigmaMeters, range.angles());
    }
  }

  /** The fit of the latest epoch. */
  RangeFit fit() {
    return fit;
  }

  /** Whether a satellite with live data had no range at the latest epoch. */
  boolean lacksOrbits() {
    return lacksOrbits;
  }

  /**
   * Whether the latest epoch has a measured level. It then uses only the satellites that have a
   * prediction, which are at least half of the calibrated ones.
   */
  boolean measuresLevel() {
    return measuresLevel;
  }

  /** Null if the satellite had no range at the latest epoch. */
  @Nullable SatelliteRange of(Satellite satellite) {
    SatelliteRange range = bySatellite.get(satellite);
    return range != null && range.isCurrent ? range : null;
  }
}
