package dev.sigmawatch.format.rtcm;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LeapSeconds;
import dev.sigmawatch.gnss.Satellite;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Follows a stream's time of week, and finds its GPS week from the most reliable source available.
 */
final class StreamDate {
  /** Where the week comes from. */
  private enum Basis {
    NONE,
    /** The host's clock, with nothing to show that the stream is of today. */
    HOST,
    /** Orbits from other sources, or a single ephemeris. */
    LIKELY,
    /** Several ephemerides, RAWX, or a host clock that matches the tags. */
    FIRM,
    /** The date option. */
    GIVEN
  }

  /** A live stream whose first tag is this close to the host's clock is of today. */
  private static final int CLOCK_MATCH_MILLIS = 600_000;

  /** How long a single ephemeris must go uncontradicted before it sets the stream's week. */
  private static final int LONE_VOTE_MILLIS = 30_000;

  /**
   * How long a week from the host's clock stays provisional, in case a live source is replaying a
   * recording whose ephemerides give another date.
   */
  private static final int HOST_TRIAL_MILLIS = 300_000;

  private final DecoderOptions options;
  private final Consumer<Notice> notices;
  private final WeekVotes votes = new WeekVotes();

  private Basis basis = Basis.NONE;
  private boolean started;
  private long millis;
  private long elapsedMillis;
  private long loneVoteMillis;
  private boolean dateDisputed;

  private @Nullable GpsTime hint;
  private boolean hintFrozen;

  private long tableHour = Long.MIN_VALUE;
  private int tableLeapSeconds;

  StreamDate(DecoderOptions options, Consumer<Notice> notices) {
    this.options = options;
    this.notices = notices;
  }

  boolean hasStarted() {
    return started;
  }

  /** Whether there is a time, in a week that is good enough to date an orbit with. */
  boolean isSettled() {
    return basis == Basis.HOST ? elapsedMillis >= HOST_TRIAL_MILLIS : basis != Basis.NONE;
  }

  GpsTime time() {
    return TimeTags.time(millis);
  }

  /** Noon of the date that the user gave. */
  @Nullable GpsTime given() {
    LocalDate date = options.date();
    return date == null ? null : GpsTime.ofCalendar(date.atTime(12, 0));
  }

  /** The time of orbits from other sources. */
  @Nullable GpsTime hint() {
    if (!hintFrozen) {
      hint = options.orbitDateHint().get();
    }
    return hint;
  }

  /**
   * Stops updating {@link #hint}. The stream's own orbits go into the store that supplies the hint,
   * and would otherwise confirm the week that the stream had guessed.
   */
  void freezeHint() {
    hint = hint();
    hintFrozen = true;
  }

  /** The time from the date option, else from other orbits, else from the host's clock. */
  @Nullable GpsTime outsideTime() {
    GpsTime time = given() != null ? given() : hint();
    return time == null && hasHostTime() ? options.now() : time;
  }

  /** The stream's time, or before it has one the best guess. */
  long expectedMillis() {
    if (started) {
      return millis;
    }
    GpsTime outside = hasHostTime() && given() == null ? options.now() : outsideTime();
    return outside != null ? TimeTags.millis(outside) : undatedMillis();
  }

  int tableLeapSeconds() {
    // A leap second falls within the first minute of a GPS day. Outside that minute the table is
    // consulted once an hour.
    long expected = expectedMillis();
    long hour = Math.floorDiv(expected, TimeTags.HOUR_MILLIS);
    if (hour != tableHour || Math.floorMod(expected, TimeTags.DAY_MILLIS) < 60_000) {
      tableHour = hour;
      tableLeapSeconds = LeapSeconds.at(TimeTags.time(expected));
    }
    return tableLeapSeconds;
  }

  /** Takes a toe in the week that its message names. */
  void vote(Satellite satellite, GpsTime toe) {
    votes.add(satellite, toe);
  }

  /** Takes the full time of an epoch from another protocol on the same port. */
  void set(GpsTime time) {
    millis = TimeTags.millis(time);
    started = true;
    basis = Basis.FIRM;
    votes.clear();
  }

  /** Moves on to the next epoch. */
  GpsTime advance(int millisOfWeek) {
    if (started) {
      int step = TimeTags.wrap(millisOfWeek - millis, TimeTags.WEEK_MILLIS);
      millis += step;
      elapsedMillis += Math.max(step, 0);
      loneVoteMillis += Math.max(step, 0);
      if (Math.abs(step) > TimeTags.HOUR_MILLIS) {
        onTimeJump();
      }
    } else {
      start(millisOfWeek);
    }
    if (basis == Basis.NONE || basis == Basis.HOST) {
      tryHint(Integer.MIN_VALUE);
    }
    applyVotes(votes.count(millis));
    return time();
  }

  private void start(int millisOfWeek) {
    GpsTime given = given();
    long near = given != null || hasHostTime() ? expectedMillis() : undatedMillis();
    int step = TimeTags.wrap(millisOfWeek - near, TimeTags.WEEK_MILLIS);
    millis = near + step;
    started = true;
    if (given != null) {
      basis = Basis.GIVEN;
    } else if (hasHostTime()) {
      basis = Math.abs(step) <= CLOCK_MATCH_MILLIS ? Basis.FIRM : Basis.HOST;
    }
  }

  /**
   * Tags cannot tell a gap of five days from two days backwards, so the week must be confirmed
   * again.
   */
  private void onTimeJump() {
    votes.clear();
    if (basis == Basis.FIRM || basis == Basis.GIVEN) {
      basis = Basis.LIKELY;
    }
    if (options.live() && options.date() == null) {
      tryHint(1);
    }
  }

  private void tryHint(int fewestWeeks) {
    GpsTime orbits = hint();
    if (orbits == null) {
      return;
    }
    long ahead = TimeTags.millis(orbits) - millis;
    int within = TimeTags.wrap(ahead, TimeTags.WEEK_MILLIS);
    int weeks = (int) ((ahead - within) / TimeTags.WEEK_MILLIS);
    // A live stream is not dated by a navigation file that plainly does not cover it.
    if (weeks >= fewestWeeks && (!options.live() || Math.abs(within) <= TimeTags.DAY_MILLIS)) {
      move(weeks, Basis.LIKELY, "the orbits supplied");
    }
  }

  private void applyVotes(WeekVotes.Result lead) {
    if (lead.margin() == 0) {
      loneVoteMillis = 0;
      return;
    }
    boolean several = lead.votes() > 1;
    boolean clearMajority = lead.margin() >= 3;
    boolean wins =
        switch (basis) {
          case NONE, HOST -> several || lead.weeks() == 0 || loneVoteMillis >= LONE_VOTE_MILLIS;
          case LIKELY -> several;
          case FIRM -> clearMajority;
          case GIVEN -> false;
        };
    if (wins) {
      move(lead.weeks(), several ? Basis.FIRM : Basis.LIKELY, "its ephemerides");
    } else if (clearMajority && lead.weeks() != 0 && !dateDisputed) {
      dateDisputed = true;
      GpsTime voted = TimeTags.time(millis + (long) lead.weeks() * TimeTags.WEEK_MILLIS);
      notices.accept(
          Notice.warning(
              "rtcm.date_disputed",
              "The stream's ephemerides are of "
                  + voted.toCalendar().toLocalDate()
                  + ", in another week than --date "
                  + options.date()
                  + ". Correct the option or leave it out."));
    }
  }

  private void move(int weeks, Basis evidence, String source) {
    boolean wasDated = basis != Basis.NONE;
    basis = evidence;
    if (weeks == 0) {
      return;
    }
    millis += (long) weeks * TimeTags.WEEK_MILLIS;
    votes.moved(weeks);
    if (wasDated && elapsedMillis > 0) {
      notices.accept(
          Notice.info(
              "rtcm.redated", "The stream's time is " + time() + ", according to " + source + "."));
    }
  }

  /** A host without a battery clock may start in 1970. */
  private boolean hasHostTime() {
    return options.live() && options.now().isDated();
  }

  /** The middle of the week, so that any first tag falls inside it. */
  private static long undatedMillis() {
    return (long) GpsTime.UNDATED_WEEK * TimeTags.WEEK_MILLIS + TimeTags.WEEK_MILLIS / 2;
  }

  /** Finds a stream's week from its ephemerides. Each satellite has one vote, valid for an hour. */
  private static final class WeekVotes {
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

    /** A vote is unsure near a week boundary, where receivers differ on which week they give. */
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
}
