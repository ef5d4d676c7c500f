package dev.sigmawatch.monitor.detect;

import dev.sigmawatch.monitor.track.ChannelEpoch;
import dev.sigmawatch.monitor.track.ChannelTrack;
import dev.sigmawatch.monitor.track.Detector;
import java.util.List;

/**
 * Sums a satellite's samples, raises an alarm or a warning, and knows when that clears. The tests
 * of an epoch run after its checks.
 */
public interface SampleTest extends Detector {
  /** Looks at the epoch as a whole, before the first satellite. */
  default void prepare(ChannelEpoch epoch) {}

  /**
   * Takes a testable satellite at every epoch. {@link ChannelTrack#sample} says whether the epoch
   * is a sample.
   */
  void test(ChannelTrack satellite, ChannelEpoch epoch);

  /** Whether this test's warning stands on a satellite. */
  default boolean warnsOf(ChannelTrack satellite) {
    return false;
  }

  /** Another model is in force from the next epoch on. */
  default void onModelChanged(List<ChannelTrack> satellites) {}
}
