package dev.sigmawatch.monitor.track;

import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.MonitorState;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.TestedQuantity;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What epoch checks and sample tests have in common. One instance serves all satellites of one
 * channel, and keeps what it knows of each in a {@link ChannelTrack.Slot}.
 */
public interface Detector {
  /**
   * The station's reading; null for a detector that the outputs do not show. Messages, metrics, the
   * journal and the page take their names from its {@link DetectorKind}.
   */
  default @Nullable Reading reading() {
    return null;
  }

  /**
   * Why this detector stops all levels of its channel at this epoch, short of a latch; else null.
   */
  default @Nullable Reason objection() {
    return null;
  }

  /** What it tests; null if that is its channel's observable. */
  default @Nullable TestedQuantity quantity() {
    return null;
  }

  /** The value of what it tests on a satellite at the latest epoch; NaN if there is none. */
  default double meters(ChannelTrack satellite) {
    return satellite.isMeasured() ? satellite.sampler().noiseMeters() : Double.NaN;
  }

  /** The sigma that the detector expects of that value, with that of the arc's constant. */
  default double sigmaMeters(ChannelTrack satellite) {
    double sigmaMeters = satellite.sigmaMeters();
    return Math.sqrt(sigmaMeters * sigmaMeters + satellite.sampler().constantVariance());
  }

  /**
   * The satellite's statistic, which an alarm compares with the threshold; NaN while it has none.
   */
  default double statistic(ChannelTrack satellite) {
    return Double.NaN;
  }

  /** Adds the sums that outlast a restart. */
  default void save(List<ChannelTrack> satellites, Map<DetectorKey, Double> sums) {}

  /** Takes up one of the sums that it saved for a satellite. It is shown every such sum. */
  default void restore(ChannelTrack satellite, String name, double sum) {}

  /**
   * Takes up what it saved of the whole station, at the start and after an operator's reset of the
   * station.
   */
  default void restore(MonitorState state) {}
}
