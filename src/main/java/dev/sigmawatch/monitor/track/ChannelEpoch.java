package dev.sigmawatch.monitor.track;

import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.noise.NoiseModel;
import java.util.List;

/**
 * One epoch of one channel, as its detectors see it.
 *
 * @param satellites those in view, in order, each compared with its constant
 * @param modelInUse whether the model has a curve for any pair in view. Satellites on other pairs
 *     are then not used
 * @param cap the most that one sample's z² may weigh
 */
public record ChannelEpoch(
    Epoch epoch,
    DataRate rate,
    List<ChannelTrack> satellites,
    Latches latches,
    NoiseModel model,
    boolean modelInUse,
    double cap) {
  /**
   * Whether a satellite's sigma is of the kind that the station uses: calibrated, unless none is.
   */
  public boolean hasUsableSigma(ChannelTrack satellite) {
    return !modelInUse || satellite.nominal().calibrated();
  }
}
