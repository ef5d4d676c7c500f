package dev.sigmawatch.history;

import dev.sigmawatch.history.Span.Onset;
import dev.sigmawatch.monitor.status.Reason;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * How one service did in a period.
 *
 * @param fromMillis with {@code toMillis}, the period that was counted: no more than the record
 *     holds, and widened where it would cut a merged span
 * @param outages oldest first, cut to the period
 * @param unlisted the part of {@code totals} that comes from merged spans, and so has no outages
 */
public record ServiceFigures(
    String service,
    long fromMillis,
    long toMillis,
    Totals totals,
    List<Outage> outages,
    Totals unlisted) {
  /**
   * A time without service.
   *
   * @param reasons all that it had, in the order in which they appeared
   * @param unforeseen whether it began in the period, with a loss that no look-ahead had announced
   */
  public record Outage(long fromMillis, long toMillis, List<String> reasons, boolean unforeseen) {
    public double seconds() {
      return (toMillis - fromMillis) / 1e3;
    }

    private Outage continuedBy(Span span) {
      List<String> all =
          Stream.concat(reasons.stream(), span.reasons().stream()).distinct().toList();
      return new Outage(fromMillis, span.toMillis(), all, unforeseen);
    }
  }

  static ServiceFigures of(String service, List<Span> spans) {
    Totals totals = Totals.NONE;
    Totals unlisted = Totals.NONE;
    List<Outage> outages = new ArrayList<>();
    Span before = null;
    for (Span span : spans) {
      // An outage that is under way when the period begins counts as one of its outages.
      boolean underWay = before == null && span.unavailable() && !span.onset().beginsOutage();
      totals = totals.plus((underWay ? span.with(Onset.OUTAGE) : span).totals());
      if (span.merged() != null) {
        unlisted = unlisted.plus(span.totals());
      } else if (span.unavailable()) {
        if (before != null && before.unavailable() && before.toMillis() == span.fromMillis()) {
          outages.add(outages.remove(outages.size() - 1).continuedBy(span));
        } else {
          outages.add(
              new Outage(
                  span.fromMillis(),
                  span.toMillis(),
                  span.reasons(),
                  span.onset() == Onset.UNFORESEEN_LOSS));
        }
      }
      before = span;
    }
    return new ServiceFigures(
        service,
        spans.get(0).fromMillis(),
        spans.get(spans.size() - 1).toMillis(),
        totals,
        outages,
        unlisted);
  }

  /** What a stored reason means, as a clause in lower case. Empty for one of a later release. */
  public static String meaning(String reason, Function<Reason, String> wording) {
    if (reason.equals(Span.DAEMON_DOWN)) {
      return "the daemon was not running, or could not write its history";
    }
    return Stream.of(Reason.values())
        .filter(known -> known.wireName().equals(reason))
        .map(wording)
        .findFirst()
        .orElse("");
  }
}
