package dev.sigmawatch.control;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.store.Account;
import dev.sigmawatch.store.Holds;
import dev.sigmawatch.store.JournalEntry;
import dev.sigmawatch.store.StationStore;
import dev.sigmawatch.store.StoredStations;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What an operator asks of a station, whether a daemon runs it or not.
 *
 * @param station null if there is only one
 * @param target a satellite's name; for a reset also {@link #STATION} or {@link #ALL}; for an
 *     adoption {@link #STATION}
 * @param duration of an exclusion; null for until a reset
 */
public record ControlRequest(
    Verb verb,
    @Nullable String station,
    String target,
    String reason,
    @Nullable Duration duration) {
  public static final String STATION = "station";
  public static final String ALL = "all";
  private static final int MAX_REASON_CHARS = 1000;
  private static final int MAX_IDS_SHOWN = 10;
  private static final Duration LONGEST = Duration.ofDays(3650);

  /** The commands that change a station. */
  public enum Verb {
    RESET,
    EXCLUDE,
    ADOPT
  }

  /** Throws {@link BadInputException} for an invalid target, reason or duration. */
  public ControlRequest {
    String word = target.toLowerCase(Locale.ROOT);
    Satellite satellite = Satellite.parse(target.toUpperCase(Locale.ROOT));
    if (satellite == null
        && (verb == Verb.EXCLUDE || !(word.equals(STATION) || word.equals(ALL)))) {
      throw new BadInputException(
          "'"
              + target
              + "' is not a satellite such as G07"
              + (verb == Verb.RESET ? ", nor the word 'station' or 'all'" : "")
              + "; a station's id goes after --station");
    }
    target = satellite == null ? word : satellite.toString();
    if (reason.isBlank() || reason.length() > MAX_REASON_CHARS) {
      throw new BadInputException(
          "--reason must say "
              + (verb == Verb.RESET ? "what was repaired" : "why")
              + ", in up to "
              + MAX_REASON_CHARS
              + " characters");
    }
    if (duration != null && (duration.toSeconds() < 1 || duration.compareTo(LONGEST) > 0)) {
      throw new BadInputException(
          "--for must be from 1 s to 3650 days; leave it out to exclude until a reset");
    }
  }

  /** Which of these stations is meant. */
  public String stationAmong(List<String> ids) {
    return stationAmong(station, ids);
  }

  /** Resolves the {@code --station} option of any command. */
  public static String stationAmong(@Nullable String wanted, List<String> ids) {
    if (wanted == null ? ids.size() == 1 : ids.contains(wanted)) {
      return wanted == null ? ids.get(0) : wanted;
    }
    String known =
        String.join(", ", ids.subList(0, Math.min(ids.size(), MAX_IDS_SHOWN)))
            + (ids.size() > MAX_IDS_SHOWN ? ", ..." : "");
    throw new BadInputException(
        (wanted == null
                ? "there are several stations"
                : "there is no state for station '" + wanted + "'")
            + "; give --station with one of "
            + known);
  }

  /** Carries it out on the stored state of a station that no daemon runs. */
  public List<String> applyTo(StoredStations latches, Account account) {
    String id = stationAmong(latches.stationIds());
    if (verb == Verb.ADOPT) {
      return Offer.adoptStored(latches, id, reason, account);
    }
    return applyTo(
        id,
        account,
        new ControlledStation() {
          @Override
          public Holds holds() {
            return latches.holds(id);
          }

          @Override
          public void apply(StationStore.EntryMaker action) {
            latches.add(id, action);
          }
        });
  }

  /**
   * Carries out a reset or an exclusion, and returns what to tell the operator.
   *
   * @throws BadInputException if there is nothing to do, and then nothing has changed
   */
  public List<String> applyTo(String id, Account account, ControlledStation controlled) {
    List<String> lines = new ArrayList<>();
    if (verb == Verb.EXCLUDE) {
      Satellite satellite = Objects.requireNonNull(Satellite.parse(target));
      controlled.apply(
          (sequence, logged) ->
              new JournalEntry.Exclusion(
                  sequence,
                  logged,
                  satellite,
                  duration == null ? null : logged.plus(duration),
                  duration != null,
                  reason,
                  account));
      lines.add(
          id
              + ": excluded "
              + target
              + (duration == null ? " until it is reset" : " for " + duration.toSeconds() + " s"));
    } else {
      for (String name : toReset(id, controlled.holds())) {
        Satellite satellite = name.equals(STATION) ? null : Satellite.parse(name);
        boolean keepsExclusion = satellite != null && target.equals(ALL);
        controlled.apply(
            (sequence, logged) ->
                new JournalEntry.Reset(
                    sequence, logged, satellite, keepsExclusion, reason, account));
        lines.add(id + ": reset " + name);
      }
    }
    Holds left = controlled.holds();
    lines.add(id + ": " + (left.hasLatch() ? "still " : "") + left.describe());
    if (target.equals(ALL) && !left.excluded().isEmpty()) {
      lines.add(
          id + ": 'reset all' ends no exclusion; to end one, reset the satellite by its name");
    }
    return lines;
  }

  private List<String> toReset(String id, Holds holds) {
    List<String> held = new ArrayList<>();
    if (holds.station() || holds.latchesLost()) {
      held.add(STATION);
    }
    holds.latched().forEach(satellite -> held.add(satellite.toString()));
    if (target.equals(ALL)) {
      return held;
    }
    holds.excluded().forEach(satellite -> held.add(satellite.toString()));
    if (!held.contains(target)) {
      throw new BadInputException(
          id + ": " + target + " is not latched, so nothing was reset; " + holds.describe());
    }
    return List.of(target);
  }

  /** A station as an operator's command sees it. */
  public interface ControlledStation {
    Holds holds();

    /** Journals a reset or an exclusion, and puts it into force. */
    void apply(StationStore.EntryMaker action);
  }
}
