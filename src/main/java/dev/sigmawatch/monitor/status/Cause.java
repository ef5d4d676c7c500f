package dev.sigmawatch.monitor.status;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Satellite;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * One thing that is wrong with a service, in words for an operator.
 *
 * @param code its name for machines: that of a {@link Reason} or {@link NotAssured}, or one such as
 *     {@code smoothed_alarm}
 * @param meaning a clause in lower case, without a full stop; may hold outside text
 * @param remedy a sentence that says what to do
 * @param satellites those that an alarm, a warning or an exclusion is about
 */
public record Cause(
    String code, Effect effect, String meaning, String remedy, List<Satellite> satellites) {
  public static final Comparator<Cause> GRAVEST_FIRST = Comparator.comparing(Cause::effect);

  /** The latch of the smoothed code's channel on the whole station. */
  public static final Cause SMOOTHED_STATION_ALARM =
      of(
          "smoothed_station_alarm",
          Effect.ALARM,
          "the station is in alarm on smoothed code, which stops every approach",
          "Inspect the antenna and its surroundings. 'sigmawatch explain' gives the evidence.");

  private static final int MOST_NAMED = 6;

  /** What a cause does to a service, from the gravest to the slightest. */
  public enum Effect implements WireName {
    UNAVAILABLE,
    /** Unavailable, but only until the start is over. */
    STARTING,
    NOT_ASSURED,
    /** A latch stands. */
    ALARM,
    WARNING,
    /** Worth knowing, and no fault. */
    NOTE
  }

  public static Cause of(String code, Effect effect, String meaning, String remedy) {
    return new Cause(code, effect, meaning, remedy, List.of());
  }

  public static Cause of(Reason reason) {
    Effect effect = reason == Reason.WARMING_UP ? Effect.STARTING : Effect.UNAVAILABLE;
    return of(reason.wireName(), effect, reason.meaning(), reason.remedy());
  }

  /** A reason of one approach, while its station is available. */
  public static Cause of(Reason reason, String approach) {
    Cause cause = of(reason);
    return cause.reworded("on approach " + approach + ", " + cause.meaning, cause.remedy);
  }

  public static Cause of(NotAssured cause) {
    return of(cause.wireName(), Effect.NOT_ASSURED, cause.meaning(), cause.remedy());
  }

  /** One of several causes of not being assured. A first model brings a prediction with it. */
  public static Cause of(NotAssured cause, Set<NotAssured> all) {
    return cause == NotAssured.NO_PREDICTION && all.contains(NotAssured.NO_MODEL)
        ? of(cause).reworded(cause.meaning(), NotAssured.NO_MODEL.remedy())
        : of(cause);
  }

  /** The latches of one {@linkplain DetectorKey#channel channel} on satellites. */
  public static Cause alarm(String channel, List<Satellite> satellites) {
    String what =
        switch (channel) {
          case DetectorKey.SMOOTHED -> "in alarm on smoothed code, and left out of the approaches";
          case DetectorKey.CARRIER -> "in alarm on the carrier, and left out";
          default -> "in alarm and left out";
        };
    return new Cause(
        channel.isEmpty() ? "alarm" : channel + "_alarm",
        Effect.ALARM,
        subject(satellites) + what,
        "A satellite is used again once it tests clean. 'sigmawatch explain' gives the likely cause.",
        satellites);
  }

  /**
   * The standing warning of one detector.
   *
   * @param code the warning's member in a status, such as {@code fast_warning}
   * @param satellites empty if it is about the whole station
   */
  public static Cause warning(String code, List<Satellite> satellites) {
    String monitor = "the " + code.replace("_warning", "").replace('_', ' ') + " monitor";
    return new Cause(
        code,
        Effect.WARNING,
        satellites.isEmpty()
            ? monitor + " warns that " + Reason.STATION_ALARM.meaning()
            : subject(satellites) + "noisier than nominal by " + monitor + ", which only warns",
        "Nothing is excluded. If it lasts, inspect the antenna and its surroundings.",
        satellites);
  }

  /** An approach is available now, but not throughout its look-ahead. */
  public static Cause lookAhead(String approach) {
    return of(
        "look_ahead",
        Effect.WARNING,
        "approach " + approach + " is not foreseen to stay available throughout its look-ahead",
        "Do not begin it now; wait for better geometry.");
  }

  /** {@code finding} is the clause of {@link Claim#modelAged}. */
  public static Cause modelAged(String finding) {
    return of("model_aged", Effect.WARNING, finding, "Check the antenna, and calibrate again.");
  }

  /** For an offset over {@link Claim#NOTABLE_OFFSET_METERS}. */
  public static Cause positionOffset(double meters) {
    return of(
        "position_offset",
        Effect.WARNING,
        Text.format(
            "the stated position is %.1f m from the calibrated one, and a user of the corrections is off by as much",
            meters),
        "The log gives the position to enter. If the antenna has moved, calibrate again.");
  }

  public static Cause excluded(List<Satellite> satellites) {
    return new Cause(
        "excluded",
        Effect.NOTE,
        subject(satellites) + "excluded by an operator",
        "Run reset with the satellite's name to end an exclusion.",
        satellites);
  }

  /** Whether it is that reason, or that cause of not being assured. */
  public boolean is(WireName name) {
    return code.equals(name.wireName());
  }

  /** The code, the meaning and the remedy on one line, for a log or a terminal. */
  public String line() {
    return code + ": " + meaning + ". " + remedy;
  }

  /** This cause with a figure or a finding after its meaning. */
  public Cause detailed(String detail) {
    return reworded(meaning + ": " + detail, remedy);
  }

  public Cause reworded(String newMeaning, String newRemedy) {
    return new Cause(code, effect, newMeaning, newRemedy, satellites);
  }

  /** The meaning with a capital and a full stop. */
  public String sentence() {
    return sentence(meaning);
  }

  /** A clause with a capital and a full stop. */
  public static String sentence(String clause) {
    if (clause.isEmpty()) {
      return clause;
    }
    return Character.toUpperCase(clause.charAt(0))
        + clause.substring(1)
        + (clause.endsWith(".") ? "" : ".");
  }

  private static String subject(List<Satellite> satellites) {
    if (satellites.size() > MOST_NAMED) {
      return satellites.size() + " satellites are ";
    }
    return satellites.stream().map(Satellite::toString).collect(Collectors.joining(", "))
        + (satellites.size() == 1 ? " is " : " are ");
  }
}
