package dev.sigmawatch.store;

import dev.sigmawatch.monitor.status.MonitorState;

/**
 * A monitor's state at one moment.
 *
 * @param journalSequence the last journal entry that the state reflects
 * @param token that of the station's {@link HeadFile}
 */
record Snapshot(MonitorState state, long journalSequence, StandingEntries standing, long token) {
  /** Of a state from before version 3. */
  static final long NO_TOKEN = 0;

  static final Snapshot EMPTY = new Snapshot(MonitorState.EMPTY, 0, StandingEntries.NONE, NO_TOKEN);
}
