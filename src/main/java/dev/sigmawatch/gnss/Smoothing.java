package dev.sigmawatch.gnss;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * The carrier smoothing of the code that a stream declares for each constellation.
 *
 * @param intervals of the constellations that declare any
 */
public record Smoothing(Map<Constellation, Interval> intervals) {
  public static final Smoothing NONE = new Smoothing(Map.of());

  /** In the order of RTCM3 field DF419. */
  public enum Interval {
    NONE("none"),
    UNDER_30_S("under 30 s"),
    UP_TO_60_S("30 to 60 s"),
    UP_TO_2_MIN("1 to 2 min"),
    UP_TO_4_MIN("2 to 4 min"),
    UP_TO_8_MIN("4 to 8 min"),
    OVER_8_MIN("over 8 min"),
    UNLIMITED("unlimited");

    private final String label;

    Interval(String label) {
      this.label = label;
    }

    public boolean exceedsOneMinute() {
      return compareTo(UP_TO_60_S) > 0;
    }
  }

  public Interval of(Constellation constellation) {
    return intervals.getOrDefault(constellation, Interval.NONE);
  }

  /** With this interval for a constellation, unless it has a longer one. */
  public Smoothing with(Constellation constellation, Interval interval) {
    if (interval.compareTo(of(constellation)) <= 0) {
      return this;
    }
    Map<Constellation, Interval> more = new EnumMap<>(Constellation.class);
    more.putAll(intervals);
    more.put(constellation, interval);
    return new Smoothing(Collections.unmodifiableMap(more));
  }

  /** The longer interval of each constellation. */
  public Smoothing with(Smoothing other) {
    Smoothing longest = this;
    for (Map.Entry<Constellation, Interval> entry : other.intervals.entrySet()) {
      longest = longest.with(entry.getKey(), entry.getValue());
    }
    return longest;
  }

  /** Whether any constellation's interval exceeds one minute. */
  public boolean exceedsOneMinute() {
    return intervals.values().stream().anyMatch(Interval::exceedsOneMinute);
  }

  /** As in "2 to 4 min for GPS, Galileo". */
  public String label() {
    Map<Interval, List<String>> systems = new EnumMap<>(Interval.class);
    intervals.forEach(
        (system, interval) ->
            systems.computeIfAbsent(interval, unused -> new ArrayList<>()).add(system.label()));
    List<String> parts = new ArrayList<>();
    systems.forEach(
        (interval, names) -> parts.add(interval.label + " for " + String.join(", ", names)));
    return parts.isEmpty() ? Interval.NONE.label : String.join(" and ", parts);
  }
}
