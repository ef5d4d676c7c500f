package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.GpsTime;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The parts that cross-validation leaves out in turn: whole days where there are two or more, and
 * else whole passes. A smaller part would share its multipath with the data that is fitted.
 */
record Folds(int count, boolean byDay) {
  private static final int MOST = 8;
  private static final long DAY_NANOS = 86_400 * GpsTime.NANOS_PER_SECOND;

  /** A satellite that was away this long is on another pass. */
  private static final double PASS_GAP_SECONDS = 3600;

  /** A satellite that never sets is taken in pieces of this length. */
  private static final double LONGEST_PASS_SECONDS = 8 * 3600;

  /** Days can be left out only if none holds more than this share of the points. */
  private static final double LARGEST_DAY_SHARE = 0.6;

  /** Marks each point with its fold. */
  static Folds assign(List<TrackResiduals> tracks) {
    long start =
        tracks.stream()
            .filter(one -> one.size() > 0)
            .mapToLong(one -> one.track.nanos(0))
            .min()
            .orElse(0);
    SortedMap<Long, Integer> days = new TreeMap<>();
    int points = 0;
    for (TrackResiduals one : tracks) {
      for (int i = 0; i < one.size(); i++) {
        days.merge((one.track.nanos(i) - start) / DAY_NANOS, 1, Integer::sum);
      }
      points += one.size();
    }
    if (Collections.max(days.values()) > LARGEST_DAY_SHARE * points) {
      return byPass(tracks);
    }
    int rank = 0;
    for (Map.Entry<Long, Integer> day : days.entrySet()) {
      day.setValue(rank++ % MOST);
    }
    for (TrackResiduals one : tracks) {
      for (int i = 0; i < one.size(); i++) {
        one.fold[i] = days.getOrDefault((one.track.nanos(i) - start) / DAY_NANOS, 0).byteValue();
      }
    }
    return new Folds(Math.min(MOST, days.size()), true);
  }

  private static Folds byPass(List<TrackResiduals> tracks) {
    int passes = 0;
    for (TrackResiduals one : tracks) {
      int start = 0;
      for (int i = 0; i < one.size(); i++) {
        if (i == 0
            || one.track.secondsBetween(i - 1, i) > PASS_GAP_SECONDS
            || one.track.secondsBetween(start, i) > LONGEST_PASS_SECONDS) {
          start = i;
          passes++;
        }
        one.fold[i] = (byte) ((passes - 1) % MOST);
      }
    }
    return new Folds(Math.min(MOST, passes), false);
  }
}
