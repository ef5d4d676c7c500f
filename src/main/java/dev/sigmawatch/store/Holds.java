package dev.sigmawatch.store;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.MonitorState;
import java.time.Instant;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * The latches and exclusions of one station that a reset can remove.
 *
 * @param station whether the station alarm is latched
 * @param latchesLost whether a loss of latches waits to be acknowledged
 */
public record Holds(
    boolean station,
    SortedSet<Satellite> latched,
    SortedSet<Satellite> excluded,
    boolean latchesLost) {
  public static Holds of(MonitorState state, StandingEntries standing, Instant now) {
    return new Holds(
        state.stationLatched(),
        state.held().stream()
            .map(DetectorKey::satellite)
            .filter(Objects::nonNull)
            .collect(Collectors.toCollection(TreeSet::new)),
        standing.exclusions().stream()
            .filter(
                exclusion ->
                    exclusion.until() == null
                        || exclusion.provisional()
                        || exclusion.until().isAfter(now))
            .map(JournalEntry.Exclusion::satellite)
            .collect(Collectors.toCollection(TreeSet::new)),
        standing.latchesLost() != null);
  }

  public boolean isEmpty() {
    return !hasLatch() && excluded.isEmpty() && !latchesLost;
  }

  public boolean hasLatch() {
    return station || !latched.isEmpty();
  }

  /** As in "latched: station G07; excluded: E11". */
  public String describe() {
    String text =
        hasLatch()
            ? "latched:" + (station ? " station" : "") + names(latched)
            : "no alarm is latched";
    return text
        + (excluded.isEmpty() ? "" : "; excluded:" + names(excluded))
        + (latchesLost ? "; latches may have been lost" : "");
  }

  private static String names(SortedSet<Satellite> satellites) {
    return satellites.stream().map(satellite -> " " + satellite).collect(Collectors.joining());
  }
}
