package dev.sigmawatch.monitor.track;

import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.MonitorState;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.Reason;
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
