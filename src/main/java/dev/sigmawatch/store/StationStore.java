package dev.sigmawatch.store;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.evidence.Evidence;
import dev.sigmawatch.evidence.Explanation;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.MonitorState;
import dev.sigmawatch.store.StateFile.Snapshot;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One station's journal, saved state and evidence. Any thread may call, and no method but {@link
 * #explain} touches the disk.
 */
public final class StationStore {
  /**
   * What gets a station's files onto the disk.
   *
   * @param hanging says so if the disk does not answer, and else gives null
   */
  record Writers(
      JournalQueue journal,
      StateWriter state,
      HeadWriter head,
      EvidenceWriter evidence,
      Supplier<@Nullable String> hanging) {}

  /** Makes an entry once its place in the journal is known. */
  @FunctionalInterface
  public interface EntryMaker {
    JournalEntry make(long sequence, Instant logged);
  }

  private final MonitorState restored;
  private MonitorState latches;
  private final EvidenceFolder evidence;
  private final Writers writers;
  private final Consumer<Notice> notices;
  private final HostClock clock;
  private final Deque<JournalEntry> recent;
  private final AtomicBoolean failing = new AtomicBoolean();
  private volatile StandingEntries standing;
  private volatile Consumer<JournalEntry> watcher = entry -> {};
  private long sequence;

  StationStore(Recovery recovery, Writers writers, Consumer<Notice> notices, HostClock clock) {
    Snapshot snapshot = recovery.snapshot();
    restored = snapshot.state();
    latches = new MonitorState(restored.held(), Map.of(), null, List.of(), List.of());
    sequence = snapshot.journalSequence();
    standing = snapshot.standing();
    recent = new ArrayDeque<>(recovery.recent());
    evidence = EvidenceFolder.of(Disk.folderOf(recovery.journalFile.path()));
    this.writers = writers;
    this.notices = notices;
    this.clock = clock;
  }

  /** What the last run left, with the latches that its journal shows. */
  public MonitorState restored() {
    return restored;
  }

  public StandingEntries standing() {
    return standing;
  }

  /**
   * Journals the alarms and clears among these events. The future completes, always normally, when
   * they are synced or the attempt has failed; on a hanging disk it does not, so wait with a limit.
   * Entries that fail are kept and tried again.
   */
  public CompletableFuture<Void> append(List<MonitorEvent> events) {
    List<EntryMaker> makers = new ArrayList<>();
    for (MonitorEvent event : events) {
      if (event.type() != MonitorEvent.Type.WARNING) {
        makers.add((number, logged) -> new JournalEntry.Event(number, logged, event));
      }
    }
    return makers.isEmpty() ? CompletableFuture.completedFuture(null) : journal(makers);
  }

  /** Journals one entry of any type, as {@link #append} does. */
  public CompletableFuture<Void> add(EntryMaker maker) {
    return journal(List.of(maker));
  }

  /** Passes each later {@link JournalEntry.Action} to the watcher, on the thread that adds it. */
  public void watch(Consumer<JournalEntry> value) {
    watcher = value;
  }

  private CompletableFuture<Void> journal(List<EntryMaker> makers) {
    List<JournalEntry> entries = new ArrayList<>();
    List<JournalPosition> positions = new ArrayList<>();
    CompletableFuture<Void> written;
    synchronized (this) {
      Instant now = clock.now().truncatedTo(ChronoUnit.MILLIS);
      for (EntryMaker maker : makers) {
        JournalEntry entry = maker.make(++sequence, now);
        entries.add(entry);
        standing = standing.after(entry);
        latches = entry.applyTo(latches);
        positions.add(JournalPosition.after(entry, latches.held(), standing));
        recent.addLast(entry);
      }
      while (recent.size() > Recovery.RECENT_ENTRIES) {
        recent.removeFirst();
      }
      written = writers.journal().add(entries, positions);
    }
    writers.journal().dropSuperseded();
    entries.stream().filter(JournalEntry.Action.class::isInstance).forEach(watcher);
    return written;
  }

  /**
   * Saves a state that reflects every entry so far. If a newer one comes before it is written, only
   * that is.
   */
  public synchronized void save(MonitorState newest) {
    writers.state().offer(new Snapshot(newest, sequence, standing, writers.head().token()));
  }

  /** Writes an alarm's evidence, which is asked for on another thread. */
  public void keep(Supplier<Evidence> alarmEvidence) {
    writers.evidence().offer(evidence, writers.state()::latches, alarmEvidence);
  }

  /**
   * Explains one of the {@link #recent} alarms, from the disk. Null if there was none within a
   * second of that time, or its evidence is not kept.
   *
   * @param monitor null for any
   * @throws BadInputException if the evidence cannot be read
   */
  public @Nullable Explanation explain(
      @Nullable Satellite satellite, GpsTime time, @Nullable String monitor) {
    for (JournalEntry entry : recent()) {
      if (entry instanceof JournalEntry.Event found
          && found.event().type() == MonitorEvent.Type.ALARM
          && Objects.equals(found.satellite(), satellite)
          && (monitor == null || monitor.equals(found.event().detector()))
          && Math.abs(found.event().time().secondsSince(time)) <= 1) {
        return evidence.explain(found.event());
      }
    }
    return null;
  }

  /** Why a restart now could lose something, or null. A change is also sent as a notice. */
  public @Nullable String problem() {
    String problem = writers.journal().problem();
    problem = problem != null ? problem : writers.state().problem();
    problem = problem != null ? problem : writers.hanging().get();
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

  /** The last 100 entries, oldest first, those of earlier runs included. */
  public synchronized List<JournalEntry> recent() {
    return List.copyOf(recent);
  }

  Writers writers() {
    return writers;
  }

  /** Whether every alarm and exclusion so far is in the journal or the saved state. */
  boolean hasWrittenRestrictions() {
    JournalPosition missing = writers.journal().lastUnwrittenRestriction();
    return missing == null || missing.sequence() <= writers.state().savedSequence();
  }
}
