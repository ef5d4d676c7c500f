package dev.sigmawatch.monitor.track;

import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.noise.Arc;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Counts why the arcs of one constellation end, to name the cause if they hardly ever last. */
final class ArcEnds {
  private static final int WINDOW_EPOCHS = 8;

  /** Of the satellite epochs in a window. */
  private static final double NEARLY_ALL = 0.8;

  /** One satellite that sets may well slip at every epoch. */
  private static final int MIN_SATELLITES = 3;

  private final Map<Defect, Integer> causes = new EnumMap<>(Defect.class);
  private int epochs;
  private int followed;
  private int ended;
  private @Nullable Defect verdict;

  /** The commonest cause in the last window, if nearly all arcs ended at once there. */
  @Nullable Defect verdict() {
    return verdict;
  }

  /**
   * Takes a satellite that has a pair, {@code stepSeconds} after its constellation's last epoch.
   */
  void count(Arc arc, SatelliteObservations observed, Epoch epoch, double stepSeconds) {
    followed++;
    if (arc.start().equals(epoch.time())) {
      ended++;
      causes.merge(
          epoch.restart() ? Defect.RESTARTS : cause(arc, observed, stepSeconds), 1, Integer::sum);
    }
  }

  private static Defect cause(Arc arc, SatelliteObservations observed, double stepSeconds) {
    SignalPair pair = arc.key().signals();
    for (Signal signal : List.of(pair.first(), pair.second())) {
      Observation observation = observed.find(signal);
      if (observation != null && observation.slip()) {
        return observation.lockSeconds() < stepSeconds ? Defect.LOCK_TIMES : Defect.SLIP_FLAGS;
      }
    }
    return arc.followsUnflaggedStep() ? Defect.PHASE_STEPS : Defect.GAPS;
  }

  void endEpoch() {
    if (++epochs < WINDOW_EPOCHS) {
      return;
    }
    verdict =
        followed >= MIN_SATELLITES * epochs && ended >= NEARLY_ALL * followed
            ? Collections.max(causes.entrySet(), Map.Entry.comparingByValue()).getKey()
            : null;
    causes.clear();
    epochs = 0;
    followed = 0;
    ended = 0;
  }
}
