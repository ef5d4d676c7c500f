package dev.sigmawatch.service;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.DetectorKey;
import dev.sigmawatch.monitor.MonitorKind;
import dev.sigmawatch.monitor.MonitorState;
import dev.sigmawatch.store.Holds;
import dev.sigmawatch.store.JournalEntry;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Undoes what the default curve found at a site that it did not fit, once a model is adopted. */
final class DefaultCurveLatches {
  private static final String REASON =
      "only the default curve raised this alarm, and the adopted model does not";

  /** A lower sum is left to fall by itself, since a reset costs the satellite a sample period. */
  private static final double HARMLESS_SUM = 5;

  private final RestartablePipeline pipeline;
  private final @Nullable StationControl control;

  /** With a control, each latch that is lifted is journalled. */
  DefaultCurveLatches(RestartablePipeline pipeline, @Nullable StationControl control) {
    this.pipeline = pipeline;
    this.control = control;
  }

  /** Lifts the station's latch, and the variance latches of the satellites that are sound. */
  void lift(Set<Satellite> sound) {
    pipeline.refreshCheckpoint();
    MonitorState state = pipeline.checkpoint();
    // A reset would also end an operator's exclusion, or acknowledge a loss of latches.
    Holds holds = control == null ? null : control.holds();
    for (Satellite satellite : new TreeSet<>(sound)) {
      DetectorKey key = new DetectorKey(MonitorKind.VARIANCE.wireName(), satellite);
      boolean heldByOther =
          state.held().stream()
              .anyMatch(one -> satellite.equals(one.satellite()) && !one.equals(key));
      if (state.sums().getOrDefault(key, 0.0) > HARMLESS_SUM || state.held().contains(key)) {
        if (!heldByOther && (holds == null || !holds.excluded().contains(satellite))) {
          reset(satellite, state.held().contains(key));
        }
      }
    }
    if (holds == null || !holds.latchesLost()) {
      reset(null, state.stationLatched());
    }
  }

  private void reset(@Nullable Satellite satellite, boolean latched) {
    if (latched && control != null) {
      control.apply(
          (sequence, logged) -> new JournalEntry.Reset(sequence, logged, satellite, REASON));
    } else {
      pipeline.reset(satellite);
    }
  }
}
