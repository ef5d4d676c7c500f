package dev.sigmawatch.publish;

import dev.sigmawatch.monitor.status.MonitorEvent;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The latest status of each station, for the outputs that answer requests: metrics and probes. */
public final class StatusBoard implements StatusObserver {
  private final Map<String, AtomicReference<Entry>> entries = new LinkedHashMap<>();

  /** A station's latest status, with the alarms that each detector has raised since the start. */
  public record Entry(StationStatus status, SortedMap<String, Long> alarmsByDetector) {}

  /** Fixes the stations and their order. */
  public StatusBoard(List<StationStatus> initial) {
    for (StationStatus status : initial) {
      entries.put(
          status.station(),
          new AtomicReference<>(new Entry(status, Collections.<String, Long>emptySortedMap())));
    }
  }

  @Override
  public void onStatus(StationStatus status) {
    Objects.requireNonNull(entries.get(status.station()))
        .updateAndGet(last -> new Entry(status, withAlarms(last.alarmsByDetector(), status)));
  }

  public List<Entry> entries() {
    return entries.values().stream().map(AtomicReference::get).toList();
  }

  /** Null when there is no such station. */
  public @Nullable Entry entry(String station) {
    AtomicReference<Entry> entry = entries.get(station);
    return entry == null ? null : entry.get();
  }

  private static SortedMap<String, Long> withAlarms(
      SortedMap<String, Long> before, StationStatus status) {
    if (status.report().events().isEmpty()) {
      return before;
    }
    SortedMap<String, Long> totals = new TreeMap<>(before);
    for (MonitorEvent event : status.report().events()) {
      if (event.type() == MonitorEvent.Type.ALARM) {
        totals.merge(event.detector(), 1L, Long::sum);
      }
    }
    return Collections.unmodifiableSortedMap(totals);
  }
}
