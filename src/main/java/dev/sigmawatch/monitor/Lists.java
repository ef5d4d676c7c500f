package dev.sigmawatch.monitor;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Joins the immutable lists of a report. */
final class Lists {
  private Lists() {}

  static <T> List<T> plus(List<T> first, T last) {
    // A satellite's readings at every epoch, for which one small array is enough.
    return first.size() == 2
        ? List.of(first.get(0), first.get(1), last)
        : joined(first, List.of(last));
  }

  static <T> List<T> joined(List<T> first, List<T> second) {
    if (second.isEmpty()) {
      return first;
    }
    List<T> both = new ArrayList<>(first.size() + second.size());
    both.addAll(first);
    both.addAll(second);
    return Collections.unmodifiableList(both);
  }
}
