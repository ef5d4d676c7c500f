package dev.sigmawatch.history;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of time in which a service kept one state, or several old ones that were merged.
 *
 * @param reasons as in a status; empty if the service was available, and in a merged span
 * @param merged the totals of the spans that this one replaces; null if it holds one state
 */
public record Span(
    long fromMillis,
    long toMillis,
    Onset onset,
    List<String> reasons,
    boolean assured,
    @Nullable Totals merged) {
  /** The reason for time of which the daemon left no record. */
  public static final String DAEMON_DOWN = "daemon_down";

  /** How a span begins. The history file stores the ordinal. */
  public enum Onset {
    /** In the state of the span before it. */
    CONTINUED,
    /** With a change that begins no outage. */
    CHANGED,
    /** With an outage that the look-ahead foresaw, or that no service came before. */
    OUTAGE,
    UNFORESEEN_LOSS;

    boolean beginsOutage() {
      return this == OUTAGE || this == UNFORESEEN_LOSS;
    }
  }

  static Span daemonDown(long fromMillis, long toMillis) {
    return new Span(fromMillis, toMillis, Onset.UNFORESEEN_LOSS, List.of(DAEMON_DOWN), false, null);
  }

  long millis() {
    return toMillis - fromMillis;
  }

  boolean unavailable() {
    return !reasons.isEmpty();
  }

  boolean hasStateOf(Span other) {
    return merged == null
        && other.merged == null
        && assured == other.assured
        && reasons.equals(other.reasons);
  }

  Span during(long newFromMillis, long newToMillis) {
    return new Span(newFromMillis, newToMillis, onset, reasons, assured, merged);
  }

  Span with(Onset newOnset) {
    return new Span(fromMillis, toMillis, newOnset, reasons, assured, merged);
  }

  /** The part from this time on. A merged span cannot be cut, and is returned whole. */
  Span notBefore(long millis) {
    return merged != null || millis <= fromMillis
        ? this
        : during(millis, toMillis).with(Onset.CONTINUED);
  }

  /** The part up to this time. A merged span is returned whole. */
  Span notAfter(long millis) {
    return merged != null || millis >= toMillis ? this : during(fromMillis, millis);
  }

  Span mergedWith(Span next) {
    return new Span(
        fromMillis, next.toMillis, Onset.CHANGED, List.of(), false, totals().plus(next.totals()));
  }

  Totals totals() {
    if (merged != null) {
      return merged;
    }
    if (reasons.isEmpty()) {
      return new Totals(millis(), assured ? millis() : 0, 0, List.of());
    }
    Totals.Cause cause = new Totals.Cause(reasons.get(0), onset.beginsOutage() ? 1 : 0, millis());
    return new Totals(0, 0, onset == Onset.UNFORESEEN_LOSS ? 1 : 0, List.of(cause));
  }
}
