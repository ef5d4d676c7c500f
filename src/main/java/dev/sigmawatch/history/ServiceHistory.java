package dev.sigmawatch.history;

import dev.sigmawatch.history.Span.Onset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * One service's spans in time order, at most 4,000. Older ones are merged by the hour and then by
 * the day, which keeps their totals. An hour or a day then takes two spans at most: the merged one,
 * and one that crosses into the next. So however often the state changes, there is room for 33 days
 * by the hour and 450 days before those.
 */
final class ServiceHistory {
  static final int MAX_SPANS = 4000;
  private static final int NEWEST_UNMERGED = 1000;
  private static final int NEWEST_BY_THE_HOUR = 2600;
  private static final int KEPT_AFTER_MERGING = 3500;
  private static final long HOUR_MILLIS = 3_600_000;

  private List<Span> spans = new ArrayList<>();

  List<Span> spans() {
    return Collections.unmodifiableList(spans);
  }

  /** Only when there is a span. */
  Span last() {
    return spans.get(spans.size() - 1);
  }

  /** Adds a span that begins at the end of the last one, or later. */
  void add(Span span) {
    boolean adjoins = !spans.isEmpty() && last().toMillis() == span.fromMillis();
    if (adjoins && span.hasStateOf(last())) {
      extendTo(span.toMillis());
      return;
    }
    boolean outageGoesOn = adjoins && last().unavailable() && span.unavailable();
    spans.add(outageGoesOn ? span.with(Onset.CHANGED) : span);
    if (spans.size() > MAX_SPANS) {
      mergeWithin(HOUR_MILLIS, NEWEST_UNMERGED);
      mergeWithin(24 * HOUR_MILLIS, NEWEST_BY_THE_HOUR);
      spans.subList(0, Math.max(0, spans.size() - KEPT_AFTER_MERGING)).clear();
    }
  }

  void extendTo(long millis) {
    spans.set(spans.size() - 1, last().during(last().fromMillis(), millis));
  }

  private void mergeWithin(long periodMillis, int newestSpared) {
    List<Span> fewer = new ArrayList<>(spans.subList(0, 1));
    for (int i = 1; i < spans.size(); i++) {
      Span before = fewer.get(fewer.size() - 1);
      Span span = spans.get(i);
      long periodEnd = (Math.floorDiv(before.fromMillis(), periodMillis) + 1) * periodMillis;
      if (i < spans.size() - newestSpared && span.toMillis() <= periodEnd) {
        fewer.set(fewer.size() - 1, before.mergedWith(span));
      } else {
        fewer.add(span);
      }
    }
    spans = fewer;
  }

  /** See {@link History#correctClock}. */
  void correctClock(long stepMillis) {
    long left = stepMillis;
    for (int i = spans.size() - 1; i >= 0 && left != 0; i--) {
      Span span = spans.get(i);
      long toMillis = span.toMillis() + left;
      if (span.reasons().contains(Span.DAEMON_DOWN)) {
        left -= Math.max(left, 1 - span.millis());
      }
      spans.set(i, span.during(span.fromMillis() + left, toMillis));
    }
  }
}
