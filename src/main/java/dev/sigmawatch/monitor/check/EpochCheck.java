package dev.sigmawatch.monitor.check;

import dev.sigmawatch.monitor.track.ChannelEpoch;
import dev.sigmawatch.monitor.track.Detector;

/**
 * Looks at all satellites of an epoch before any is sampled, and withholds those that must not be
 * used at it.
 */
public interface EpochCheck extends Detector {
  void check(ChannelEpoch epoch);
}
