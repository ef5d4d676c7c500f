package dev.sigmawatch.store;

import dev.sigmawatch.monitor.MonitorState;

/**
 * A monitor's state at one moment.
 *
 * @param journalSequence the last journal entry that the state reflects
 */
record Snapshot(MonitorState state, long journalSequence, StandingEntries standing) {
  static final Snapshot EMPTY = new Snapshot(MonitorState.EMPTY, 0, StandingEntries.NONE);
}
