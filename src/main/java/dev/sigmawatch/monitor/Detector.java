package dev.sigmawatch.monitor;

import dev.sigmawatch.diagnostic.Internal;
import dev.sigmawatch.gnss.Satellite;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One test of an observable. An instance serves all satellites of one station, on its thread.
 *
 * <p>At each epoch every detector is shown the whole sky, and then each satellite in turn. What it
 * finds it tells the {@link LatchKeeper}, which alone excludes and readmits. Messages, metrics, the
 * journal and saved state take its name and figures from its {@link DetectorKind} and readings.
 */
@Internal
public interface Detector {
  DetectorKind kind();

  /** Looks at all satellites together before any is sampled. Epoch checks withhold here. */
  default void beginEpoch(MonitoredEpoch epoch, LatchKeeper latches) {}

  /** Takes a satellite whose epoch is a sample. */
  default void test(MonitoredSatellite satellite, LatchKeeper latches) {}

  /** Whether {@link #test} is to get every epoch with live data, sample or not. Asked once. */
  default boolean testsEveryEpoch() {
    return false;
  }

  /** The station's reading. A satellite detector gives its threshold here, or why it is off. */
  Reading reading();

  /** A satellite's reading. Asked only of a satellite detector that publishes a statistic. */
  default Reading reading(MonitoredSatellite satellite) {
    return reading();
  }

  /** Why this detector stops the whole station at this epoch, short of a latch; else null. */
  default @Nullable Reason objection() {
    return null;
  }

  /** Whether a quiet sample may count toward clearing a satellite's latch, or the station's. */
  default boolean allowsClearing(@Nullable MonitoredSatellite satellite) {
    return true;
  }

  /** A satellite's latch, which may be another detector's, has been cleared by clean samples. */
  default void onReadmitted(Satellite satellite) {}

  /** An operator has reset a satellite, or with null the station: its sums start afresh. */
  default void onReset(@Nullable Satellite satellite) {}

  /** A satellite's values are no longer continuous with those before: a new arc or model. */
  default void onInterrupted(Satellite satellite) {}

  /** Another model is in force from the next epoch on. */
  default void onModelChanged() {}

  /** Adds the sums that outlast a restart. */
  default void save(Map<DetectorKey, Double> sums) {}

  /** Takes up its own part of a saved state, before the first epoch. */
  default void restore(MonitorState state) {}
}
