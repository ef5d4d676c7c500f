package dev.sigmawatch.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The journal's entries, other than alarms, that are still in force. Immutable.
 *
 * @param entries in order: exclusions, a loss of latches that nobody has acknowledged, and the last
 *     change of model
 */
public record StandingEntries(List<JournalEntry> entries) {
  static final StandingEntries NONE = new StandingEntries(List.of());

  StandingEntries after(JournalEntry next) {
    if (next instanceof JournalEntry.Event
        || next instanceof JournalEntry.CheckFailed
        || (next instanceof JournalEntry.Reset reset && reset.keepsExclusion())) {
      return this;
    }
    List<JournalEntry> kept = new ArrayList<>(entries);
    kept.removeIf(
        entry ->
            next instanceof JournalEntry.Reset
                ? Objects.equals(entry.satellite(), next.satellite())
                    && !(entry instanceof JournalEntry.ModelChange)
                : subject(entry).equals(subject(next)));
    if (!(next instanceof JournalEntry.Reset || next instanceof JournalEntry.ExclusionEnd)) {
      kept.add(next);
    }
    return new StandingEntries(List.copyOf(kept));
  }

  /** What an entry is about. Recovery needs only the last entry on each subject. */
  static String subject(JournalEntry entry) {
    if (entry instanceof JournalEntry.Event found) {
      return found.event().key().toString();
    }
    if (entry instanceof JournalEntry.Reset reset && reset.keepsExclusion()) {
      return "reset latches " + entry.satellite();
    }
    return (entry instanceof JournalEntry.ExclusionEnd ? "exclude" : entry.type())
        + " "
        + entry.satellite();
  }

  public List<JournalEntry.Exclusion> exclusions() {
    return all(JournalEntry.Exclusion.class).toList();
  }

  /** Why latches may have been lost, or null. */
  public @Nullable String latchesLost() {
    // Called for every status, so it avoids the allocation of a stream.
    for (int i = 0; i < entries.size(); i++) {
      if (entries.get(i) instanceof JournalEntry.LatchesLost lost) {
        return lost.reason();
      }
    }
    return null;
  }

  /** Null for the default curve. */
  public @Nullable String modelSha256() {
    return all(JournalEntry.ModelChange.class)
        .findFirst()
        .map(JournalEntry.ModelChange::modelSha256)
        .orElse(null);
  }

  /** The entry of the model in force, if an operator adopted that with a command; else null. */
  public JournalEntry.@Nullable ModelChange adoption() {
    return all(JournalEntry.ModelChange.class)
        .filter(change -> change.account() != null)
        .findFirst()
        .orElse(null);
  }

  private <T> Stream<T> all(Class<T> type) {
    return entries.stream().filter(type::isInstance).map(type::cast);
  }
}
