package dev.sigmawatch.monitor.track;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.integrity.RangeFit;
import dev.sigmawatch.monitor.status.Correction;
import dev.sigmawatch.noise.Arc;
import dev.sigmawatch.noise.Prediction;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.OrbitAccuracy;
import dev.sigmawatch.orbit.Orbits;
import dev.sigmawatch.orbit.PreciseEphemeris;
import dev.sigmawatch.orbit.RangePredictor;
import dev.sigmawatch.orbit.Troposphere;
import org.jspecify.annotations.Nullable;

/**
 * One satellite's pseudorange against its orbit and the calibrated prediction, changed in place.
 */
public final class SatelliteRange {
  /** Over a longer time the change of the slant delay no longer gives its rate. */
  private static final double LONGEST_STEP_SECONDS = 120;

  private @Nullable Ephemeris orbit;
  private @Nullable Arc arc;
  private @Nullable Prediction prediction;
  private double groupDelayMeters;
  private double biasMeters;
  private double modelSigmaMeters = Double.NaN;
  private double uncalibratedSigmaMeters;

  private boolean current;
  private double geometryMeters;
  private double mapping;
  private long predictedNanos;
  private double troposphereMetersPerSecond;
  private double correctionMeters = Double.NaN;
  private double misfitMeters;
  private double residualMeters;
  private double ageingMeters;
  private RangeFit.@Nullable Row row;
  private double predictionSigmaMeters = Double.NaN;

  /** Begins an epoch, at which it has no range until {@link #predict}. */
  void clear() {
    current = false;
    row = null;
    correctionMeters = Double.NaN;
    predictionSigmaMeters = Double.NaN;
  }

  void predict(
      GpsTime time,
      LookAngles angles,
      Arc carrier,
      Ephemeris ephemeris,
      RangePredictor predictor,
      Site site) {
    lookUp(carrier, ephemeris, site.prediction());
    double codeMeters = carrier.codeMeters();
    geometryMeters = predictor.meters(ephemeris, time, codeMeters);
    followTroposphere(time, angles, site.zenithDelayMeters());
    double meters = codeMeters - (isGroupDelayKnown() ? groupDelayMeters : 0) - geometryMeters;
    misfitMeters = meters + site.placeToPosition().towards(angles);
    residualMeters = meters - site.zenithDelayMeters() * mapping - biasMeters;
    ageingMeters =
        OrbitAccuracy.of(ephemeris.satellite().constellation()).ageingMeters(ephemeris, time);
    current = true;
  }

  private void followTroposphere(GpsTime time, LookAngles angles, double zenithMeters) {
    double before = mapping;
    double seconds = GpsTime.seconds(time.nanos() - predictedNanos);
    mapping = Troposphere.mapping(angles.up());
    predictedNanos = time.nanos();
    troposphereMetersPerSecond =
        seconds > 0 && seconds <= LONGEST_STEP_SECONDS
            ? zenithMeters * (mapping - before) / seconds
            : 0;
  }

  /** Looks up the group delay and the calibration, if the orbit, the arc or the model is new. */
  @SuppressWarnings("ReferenceEquality") // Comparing the contents would cost more than a miss.
  private void lookUp(Arc carrier, Ephemeris ephemeris, @Nullable Prediction inForce) {
    if (ephemeris == orbit && carrier == arc && inForce == prediction) {
      return;
    }
    orbit = ephemeris;
    arc = carrier;
    prediction = inForce;
    SignalPair signals = carrier.key().signals();
    groupDelayMeters =
        Signal.SPEED_OF_LIGHT_METERS_PER_SECOND
            * carrier.ionosphereFree(
                Orbits.groupDelaySeconds(ephemeris, signals.first()),
                Orbits.groupDelaySeconds(ephemeris, signals.second()));
    Prediction.PairRanges pair = inForce == null ? null : inForce.pairs().get(carrier.key());
    OrbitAccuracy accuracy = OrbitAccuracy.of(carrier.key().constellation());
    // A calibrated bias holds the group delay that the ephemeris lacks.
    uncalibratedSigmaMeters = accuracy.sigmaMeters(pair != null || isGroupDelayKnown());
    biasMeters = pair == null ? 0 : pair.biasMeters();
    modelSigmaMeters = pair == null ? Double.NaN : pair.unseenSigmaMeters();
    if (inForce == null || pair == null) {
      return;
    }
    Prediction.SatelliteRange own = pair.satellites().get(ephemeris.satellite());
    if (inForce.preciseOrbits() != isOrbitPrecise()) {
      // The other kind of orbit has other biases and other errors.
      modelSigmaMeters = Math.max(modelSigmaMeters, accuracy.sigmaMeters(isGroupDelayKnown()));
    } else if (own != null) {
      biasMeters += own.biasMeters();
      modelSigmaMeters = own.sigmaMeters();
    }
  }

  /**
   * Whether the latest epoch had a measurement, an orbit and a position. The figures below need
   * that.
   */
  public boolean isCurrent() {
    return current;
  }

  /** Whether it is current, and the model has a prediction for its signal pair. */
  public boolean isPredicted() {
    return current && !Double.isNaN(modelSigmaMeters);
  }

  public boolean isOrbitPrecise() {
    return orbit instanceof PreciseEphemeris;
  }

  public boolean isGroupDelayKnown() {
    return !Double.isNaN(groupDelayMeters);
  }

  /** The range less the satellite's clock, as the orbit gives it. */
  public double geometryMeters() {
    return geometryMeters;
  }

  /** The troposphere's delay over that at the zenith. */
  double mapping() {
    return mapping;
  }

  /** As {@link RangeReading#misfitMeters}. */
  public double misfitMeters() {
    return misfitMeters;
  }

  /**
   * The ionosphere-free code less all that is predicted. It still holds the receiver's clock and
   * the bias by elevation.
   */
  public double residualMeters() {
    return residualMeters;
  }

  /** What an orbit outside its fit interval adds to every sigma. */
  public double ageingMeters() {
    return ageingMeters;
  }

  /** σ_d as the model gives it. */
  public double modelSigmaMeters() {
    return modelSigmaMeters;
  }

  /** The sigma that the range check allows the prediction. Calibration never tightens it. */
  public double checkSigmaMeters() {
    return ageingMeters
        + (isPredicted()
            ? Math.max(modelSigmaMeters, uncalibratedSigmaMeters)
            : uncalibratedSigmaMeters);
  }

  /** Its place in this epoch's fit of the range check; null unless its data was testable. */
  public RangeFit.@Nullable Row row() {
    return row;
  }

  public void setRow(RangeFit.Row fitted) {
    row = fitted;
  }

  /** σ_d as the level uses it; NaN unless its error is measured at this epoch. */
  public double predictionSigmaMeters() {
    return predictionSigmaMeters;
  }

  public void setPredictionSigmaMeters(double meters) {
    predictionSigmaMeters = meters;
  }

  /** Null unless an approach may use the satellite at this epoch. */
  public @Nullable Correction correction() {
    return orbit == null || Double.isNaN(correctionMeters)
        ? null
        : new Correction(correctionMeters, -troposphereMetersPerSecond, orbit);
  }

  public void setCorrectionMeters(double meters) {
    correctionMeters = meters;
  }
}
