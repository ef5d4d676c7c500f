package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.integrity.RangeError;
import dev.sigmawatch.monitor.status.ChannelReading;
import dev.sigmawatch.monitor.status.Correction;
import dev.sigmawatch.monitor.status.NoiseReading;
import dev.sigmawatch.monitor.status.RangeReading;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.Withholding;
import dev.sigmawatch.orbit.Ephemeris;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One satellite in view at one epoch. It never changes. A figure that is not known is NaN. */
public interface SatelliteReport {
  /** The same satellite in a report that has been withdrawn, where it is no longer ok. */
  SatelliteReport withdrawn();

  Satellite satellite();

  SatelliteState state();

  /** Null if its pair is incomplete at this epoch. */
  @Nullable SignalPair signals();

  @Nullable LookAngles angles();

  /** The model's sigma of the raw code. */
  double sigmaNominalMeters();

  /** Weights the satellite: the buffer ratio times the nominal sigma, or σ_d if that is more. */
  double sigmaInflatedMeters();

  /** The ionosphere-free code bias that the model removed at this elevation. */
  double codeBiasMeters();

  /** Whether the sigma comes from a calibrated curve and not the default one. */
  boolean calibrated();

  /** The detector whose alarm keeps it out of the station's levels, if any. */
  @Nullable String alarmDetector();

  /** The check that objects at this epoch, if any. */
  @Nullable Withholding withheldBy();

  /** The variance monitor's sum. */
  double cusum();

  /** One for each test that has a statistic for every satellite, the variance monitor's first. */
  List<Reading> readings();

  /** Null if this epoch gave no code minus carrier. */
  @Nullable NoiseReading noise();

  /** Null without a measurement, an orbit or a position. */
  @Nullable RangeReading range();

  /** What the station's levels take for its error. */
  RangeError error();

  /** In the channel that the station's own levels rest on. */
  ChannelReading forStation();

  /** In the channel that the approaches fly on; null at a station without an approach. */
  @Nullable ChannelReading forApproaches();

  /** Whether both the station and the approaches' channel let it be used. */
  boolean isInApproaches();

  /** By how much the ionosphere-free combination of its pair magnifies the noise of one signal. */
  double pairFactor();

  /**
   * Null unless it {@linkplain #isInApproaches is in the approaches} of an available station, and
   * has an orbit.
   */
  @Nullable Correction correction();

  /** What the receiver gave at this epoch, for a relay to pass on. */
  SatelliteObservations observed();

  /** The orbit that it was checked against; null without one. */
  @Nullable Ephemeris orbit();

  /**
   * A count that changes whenever the phase of its pair is not continuous with the epoch before,
   * also where the receiver did not flag that.
   */
  int carrierBreaks();
}
