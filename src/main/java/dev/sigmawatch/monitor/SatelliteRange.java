package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.integrity.RangeFit;
import dev.sigmawatch.noise.Arc;
import dev.sigmawatch.noise.Prediction;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.OrbitAccuracy;
import dev.sigmawatch.orbit.Orbits;
import dev.sigmawatch.orbit.PreciseEphemeris;
import org.jspecify.annotations.Nullable;

/** One satellite's pseudorange against its prediction, changed in place from epoch to epoch. */
final class SatelliteRange {
  final MonitoredSatellite satellite;

  /** Whether the figures below are of the latest epoch. */
  boolean isCurrent;

  /** Its place in the epoch's {@link RangeFit}; null unless its data was live. */
  RangeFit.@Nullable Row row;

  /** As in {@link RangeReading}. */
  double misfitMeters;

  double errorMeters;
  double restSigmaMeters;

  /** The code less everything that is predicted, with the receiver's clock still in it. */
  double residualMeters;

  /** What an orbit outside its fit interval adds to every sigma. */
  double ageingMeters;

  /** σ_d as the model gives it; NaN if the model does not predict this pair. */
  double modelSigmaMeters = Double.NaN;

  /** σ_d as the level uses it. */
  double predictionSigmaMeters;

  /** The calibrated biases of the pair and the satellite. */
  double biasMeters;

  private double groupDelayMeters;
  private @Nullable Ephemeris orbit;
  private @Nullable Arc arc;
  private @Nullable Prediction prediction;

  SatelliteRange(MonitoredSatellite satellite) {
    this.satellite = satellite;
  }

  Constellation constellation() {
    return satellite.satellite().constellation();
  }

  LookAngles angles() {
    return satellite.measurement().angles();
  }

  boolean isPredicted() {
    return !Double.isNaN(modelSigmaMeters);
  }

  /** Zero where the ephemeris has none. The satellite's calibrated bias then holds it. */
  double groupDelayMeters() {
    return Double.isNaN(groupDelayMeters) ? 0 : groupDelayMeters;
  }

  /** The sigma that the range check allows the prediction. Calibration never tightens it. */
  double checkSigmaMeters() {
    OrbitAccuracy accuracy = OrbitAccuracy.of(constellation());
    return ageingMeters
        + (isPredicted()
            ? Math.max(modelSigmaMeters, accuracy.sigmaMeters())
            : accuracy.sigmaMeters(!Double.isNaN(groupDelayMeters)));
  }

  /** Looks up the group delay and the calibration, if the orbit, the arc or the model is new. */
  @SuppressWarnings("ReferenceEquality") // Comparing the contents would cost more than a miss.
  void lookUp(Ephemeris ephemeris, @Nullable Prediction inForce) {
    Arc current = satellite.arc();
    if (ephemeris == orbit && current == arc && inForce == prediction) {
      return;
    }
    orbit = ephemeris;
    arc = current;
    prediction = inForce;
    SignalPair signals = current.key().signals();
    groupDelayMeters =
        Signal.SPEED_OF_LIGHT_METERS_PER_SECOND
            * current.ionosphereFree(
                Orbits.groupDelaySeconds(ephemeris, signals.first()),
                Orbits.groupDelaySeconds(ephemeris, signals.second()));
    Prediction.PairRanges pair = inForce == null ? null : inForce.pairs().get(current.key());
    if (inForce == null || pair == null) {
      biasMeters = 0;
      modelSigmaMeters = Double.NaN;
      return;
    }
    Prediction.SatelliteRange own = pair.satellites().get(satellite.satellite());
    biasMeters = pair.biasMeters();
    modelSigmaMeters = pair.unseenSigmaMeters();
    if (inForce.preciseOrbits() != ephemeris instanceof PreciseEphemeris) {
      // The other kind of orbit has other biases and other errors.
      modelSigmaMeters =
          Math.max(
              modelSigmaMeters,
              OrbitAccuracy.of(constellation()).sigmaMeters(!Double.isNaN(groupDelayMeters)));
    } else if (own != null) {
      biasMeters += own.biasMeters();
      modelSigmaMeters = own.sigmaMeters();
    }
  }

  RangeReading reading() {
    return new RangeReading(
        misfitMeters,
        orbit instanceof PreciseEphemeris,
        !Double.isNaN(groupDelayMeters),
        ageingMeters == 0,
        errorMeters,
        predictionSigmaMeters,
        restSigmaMeters);
  }
}
