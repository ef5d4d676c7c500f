package dev.sigmawatch.store;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.MonitorEvent;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A change to a latch. */
public sealed interface JournalEntry {
  /** Counts a station's entries from 1. */
  long sequence();

  /** By the host's clock. */
  Instant logged();

  /** Null for the whole station. */
  @Nullable Satellite satellite();

  /** An alarm or a clear. */
  record Event(long sequence, Instant logged, MonitorEvent event) implements JournalEntry {
    @Override
    public @Nullable Satellite satellite() {
      return event.satellite();
    }
  }

  /** A latch that an operator cleared. */
  record Reset(long sequence, Instant logged, @Nullable Satellite satellite, String reason)
      implements JournalEntry {}
}
