package dev.sigmawatch.store;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.monitor.MonitorEvent;
import dev.sigmawatch.monitor.MonitorState;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One station's journal and saved state. Any thread may call, and no method touches the disk. */
public final class StationStore {
  private final MonitorState restored;
  private final JournalQueue journal;
  private final StateWriter state;
  private final Supplier<@Nullable String> hanging;
  private final Consumer<Notice> notices;
  private final HostClock clock;
  private final Deque<JournalEntry> recent;
  private long sequence;
  private final AtomicBoolean failing = new AtomicBoolean();

  StationStore(
      Recovery recovery,
      JournalQueue journal,
      StateWriter state,
      Supplier<@Nullable String> hanging,
      Consumer<Notice> notices,
      HostClock clock) {
    this.clock = clock;
    Snapshot snapshot = recovery.snapshot();
    this.restored = snapshot.state();
    this.sequence = snapshot.journalSequence();
    this.recent = new ArrayDeque<>(recovery.recent());
    this.journal = journal;
    this.state = state;
    this.hanging = hanging;
    this.notices = notices;
  }

  /** What the last run left, with the latches that its journal shows. */
  public MonitorState restored() {
    return restored;
  }

  /**
   * Journals the alarms and clears among these events. The future completes, always normally, when
   * they are synced or the attempt has failed; on a hanging disk it does not, so wait with a limit.
   * Entries that fail are kept and tried again.
   */
  public CompletableFuture<Void> append(List<MonitorEvent> events) {
    CompletableFuture<Void> written = number(events);
    journal.dropSuperseded();
    return written;
  }

  private synchronized CompletableFuture<Void> number(List<MonitorEvent> events) {
    List<JournalEntry> entries = new ArrayList<>();
    for (MonitorEvent event : events) {
      if (event.type() != MonitorEvent.Type.WARNING) {
        entries.add(
            new JournalEntry.Event(++sequence, clock.now().truncatedTo(ChronoUnit.MILLIS), event));
      }
    }
    recent.addAll(entries);
    while (recent.size() > Recovery.RECENT_ENTRIES) {
      recent.removeFirst();
    }
    return entries.isEmpty() ? CompletableFuture.completedFuture(null) : journal.add(entries);
  }

  /** Saves a state that reflects every event appended so far. A newer one replaces it unwritten. */
  public synchronized void save(MonitorState newest) {
    state.offer(new Snapshot(newest, sequence));
  }

  /** Why a restart now could lose something, or null. A change is also sent as a notice. */
  public @Nullable String problem() {
    String problem = journal.problem();
    problem = problem != null ? problem : state.problem();
    problem = problem != null ? problem : hanging.get();
    if (failing.compareAndSet(problem == null, problem != null)) {
      notices.accept(
          problem != null
              ? Notice.warning(
                  "state-unsaved",
                  problem
                      + "; alarms stay latched in memory and are saved once the disk takes them")
              : Notice.info("state-saved", "the state is being saved again"));
    }
    return problem;
  }

  public boolean saved() {
    return problem() == null;
  }

  /** The last 100 entries, oldest first, those of earlier runs included. */
  public synchronized List<JournalEntry> recent() {
    return List.copyOf(recent);
  }
}
