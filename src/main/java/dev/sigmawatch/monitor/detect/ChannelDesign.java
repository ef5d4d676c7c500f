package dev.sigmawatch.monitor.detect;

import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.TestedQuantity;
import dev.sigmawatch.monitor.track.ChannelTrack;
import dev.sigmawatch.monitor.track.Detector;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.Observable;
import java.util.List;

/**
 * What one channel watches, and with which checks and tests. {@link Channel} does the rest, the
 * same for all.
 */
public interface ChannelDesign {
  /** Begins the names of the channel's detectors; see {@link DetectorKey#channel}. */
  String name();

  /**
   * Whether the approaches fly on this channel. Its alarms then leave the station's own levels
   * alone.
   */
  default boolean servesApproaches() {
    return false;
  }

  /** Whether any level is built on its values. If not, only its latches bear on a satellite. */
  default boolean hasLevels() {
    return true;
  }

  /** Whether the settings let it latch. If not, it drops the latches of a saved state. */
  default boolean mayLatch() {
    return true;
  }

  /** What the evidence of an alarm calls its observable. */
  TestedQuantity quantity();

  /** Each satellite gets an instance of its own. */
  Observable newObservable();

  /** The checks and the tests, each in the order in which they run. */
  List<Detector> detectors();

  /** The terms on which the channel uses a model. */
  ModelTerms terms(NoiseModel model);

  /** Lets the channel amend the state that the general rules give a satellite. */
  default SatelliteState state(ChannelTrack satellite, SatelliteState general) {
    return general;
  }
}
