package dev.sigmawatch.format.rtcm;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** What the ephemerides of a stream say of its week: one vote a satellite, for an hour. */
final class WeekVotes {
  /** An orbit fitted further than this from the stream's time may be left over from any week. */
  private static final int FRESH_MILLIS = 4 * TimeTags.HOUR_MILLIS;

  /** GPS starts to send an orbit this long before its toe. */
  private static final int LEAD_SECONDS = 7200;

  /**
   * The week with the most votes.
   *
   * @param weeks what to add to the stream's week
   * @param margin how many more votes it has than the next
   */
  record Result(int weeks, int votes, int margin) {
    static final Result NONE = new Result(0, 0, 0);
  }

  /** A vote is unsure near the end of a week, where receivers differ on which week they name. */
  private record Vote(int weeks, boolean unsure, long castMillis) {}

  private final Map<Satellite, GpsTime> arrived = new HashMap<>();
  private final Map<Satellite, Vote> votes = new HashMap<>();
  private Result result = Result.NONE;

  /** Takes a toe in the week that its message names. It counts from the next epoch on. */
  void add(Satellite satellite, GpsTime toe) {
    arrived.put(satellite, toe);
  }

  Result count(long streamMillis) {
    if (arrived.isEmpty()) {
      return result;
    }
    votes.values().removeIf(vote -> streamMillis - vote.castMillis > TimeTags.HOUR_MILLIS);
    for (Map.Entry<Satellite, GpsTime> entry : arrived.entrySet()) {
      cast(entry.getKey(), entry.getValue(), streamMillis);
    }
    arrived.clear();
    Map<Integer, Integer> tally = new TreeMap<>();
    for (Vote vote : votes.values()) {
      tally.put(vote.weeks, tally.getOrDefault(vote.weeks, 0) + 1);
    }
    result = Result.NONE;
    for (Map.Entry<Integer, Integer> entry : tally.entrySet()) {
      int lead = entry.getValue() - result.votes;
      result =
          lead > 0
              ? new Result(entry.getKey(), entry.getValue(), lead)
              : new Result(result.weeks, result.votes, Math.min(result.margin, -lead));
    }
    return result;
  }

  private void cast(Satellite satellite, GpsTime toe, long streamMillis) {
    int ageMillis = TimeTags.wrap(streamMillis - TimeTags.millis(toe), TimeTags.WEEK_MILLIS);
    int weeks = toe.week() - TimeTags.time(streamMillis).week();
    boolean unsure =
        toe.plusSeconds(ageMillis / 1000.0).week() != toe.week()
            || toe.secondsOfWeek() < LEAD_SECONDS;
    if (Math.abs(ageMillis) <= FRESH_MILLIS && !(unsure && Math.abs(weeks) == 1)) {
      votes.put(satellite, new Vote(weeks, unsure, streamMillis));
    }
  }

  /** The stream's time has been moved by whole weeks. */
  void moved(int weeks) {
    long millis = (long) weeks * TimeTags.WEEK_MILLIS;
    votes.values().removeIf(Vote::unsure);
    votes.replaceAll((satellite, v) -> new Vote(v.weeks - weeks, false, v.castMillis + millis));
    result = Result.NONE;
  }

  void clear() {
    votes.clear();
    result = Result.NONE;
  }
}
