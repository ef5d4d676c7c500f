package dev.sigmawatch.store;

import dev.sigmawatch.monitor.DetectorKey;
import dev.sigmawatch.monitor.MonitorEvent;
import dev.sigmawatch.monitor.MonitorState;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** A station's latches and sums, and what each journal entry does to them. */
final class LatchesAndSums {
  /** The station's other sums are findings about the receiver and its site, which a reset keeps. */
  private static final Set<String> STATION_MONITORS = Set.of("station", "smoothed_station");

  final Set<DetectorKey> held;
  final Map<DetectorKey, Double> sums;

  LatchesAndSums(MonitorState state) {
    held = new HashSet<>(state.held());
    sums = new HashMap<>(state.sums());
  }

  /**
   * A sum from the time of an alarm would raise it again at once. So it restarts: from half the
   * threshold after a clear, and afresh after a reset.
   */
  void apply(JournalEntry entry) {
    if (entry instanceof JournalEntry.Event found) {
      apply(found.event());
    } else if (entry instanceof JournalEntry.Reset) {
      held.removeIf(key -> Objects.equals(key.satellite(), entry.satellite()));
      sums.keySet()
          .removeIf(
              key ->
                  Objects.equals(key.satellite(), entry.satellite())
                      && (key.satellite() != null || STATION_MONITORS.contains(key.detector())));
    }
  }

  private void apply(MonitorEvent event) {
    DetectorKey key = event.key();
    if (event.type() == MonitorEvent.Type.ALARM) {
      held.add(key);
      // Only data later than the alarm may clear it.
      String newest = key.isOfSmoothedCode() ? "smoothed_newest_epoch" : "newest_epoch";
      sums.merge(new DetectorKey(newest, null), event.time().nanos() / 1e9, Math::max);
    } else {
      held.remove(key);
      sums.put(key, event.threshold() / 2);
    }
  }
}
