package dev.sigmawatch.gnss;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;

/**
 * An instant on the GPS time scale.
 *
 * <p>RTCM3 observations carry no week number. Until a stream's date is known its times count from
 * {@link #UNDATED_WEEK}: differences and the time of week are right, and {@link #isDated} is false.
 *
 * @param nanos nanoseconds since 1980-01-06 00:00:00 GPS time
 */
public record GpsTime(long nanos) implements Comparable<GpsTime> {
  public static final int SECONDS_PER_WEEK = 604_800;
  public static final long NANOS_PER_SECOND = 1_000_000_000L;
  public static final long NANOS_PER_WEEK = SECONDS_PER_WEEK * NANOS_PER_SECOND;

  /** The week in which a stream of unknown date starts. */
  public static final int UNDATED_WEEK = 2;

  /** October 1989, before any receiver format that is read here. */
  private static final int FIRST_DATED_WEEK = 512;

  private static final long UNIX_SECONDS_AT_ORIGIN = 315_964_800L;

  public static GpsTime of(int week, double secondsOfWeek) {
    return new GpsTime(week * NANOS_PER_WEEK + Math.round(secondsOfWeek * NANOS_PER_SECOND));
  }

  /** From a calendar date and time that is on the GPS scale. */
  public static GpsTime ofCalendar(LocalDateTime calendar) {
    Instant instant = calendar.toInstant(ZoneOffset.UTC);
    long seconds = instant.getEpochSecond() - UNIX_SECONDS_AT_ORIGIN;
    return new GpsTime(seconds * NANOS_PER_SECOND + instant.getNano());
  }

  /** From UTC, with the leap seconds in force at that date. */
  public static GpsTime ofUtc(Instant utc) {
    return ofCalendar(LocalDateTime.ofInstant(utc, ZoneOffset.UTC))
        .plusSeconds(LeapSeconds.at(utc));
  }

  public int week() {
    return (int) Math.floorDiv(nanos, NANOS_PER_WEEK);
  }

  public double secondsOfWeek() {
    return Math.floorMod(nanos, NANOS_PER_WEEK) / 1e9;
  }

  /** Whether {@link #week} is the real week. */
  public boolean isDated() {
    return week() >= FIRST_DATED_WEEK;
  }

  public GpsTime plusSeconds(double seconds) {
    return new GpsTime(nanos + Math.round(seconds * NANOS_PER_SECOND));
  }

  /** Negative when {@code earlier} is in fact later. */
  public double secondsSince(GpsTime earlier) {
    return seconds(nanos - earlier.nanos);
  }

  /**
   * A difference of {@link #nanos} in seconds. State that changes at every epoch keeps its times as
   * plain longs, because the garbage collector must track each reference from an old object to a
   * new one.
   */
  public static double seconds(long spanNanos) {
    return spanNanos / 1e9;
  }

  /** The instant within half a week of this one that has the given time of week. */
  public GpsTime nearestWithSecondsOfWeek(double secondsOfWeek) {
    long half = NANOS_PER_WEEK / 2;
    long ahead = Math.round(secondsOfWeek * NANOS_PER_SECOND) - nanos;
    return new GpsTime(nanos + Math.floorMod(ahead + half, NANOS_PER_WEEK) - half);
  }

  /** The calendar date and time on the GPS scale. */
  public LocalDateTime toCalendar() {
    return LocalDateTime.ofEpochSecond(
        Math.floorDiv(nanos, NANOS_PER_SECOND) + UNIX_SECONDS_AT_ORIGIN,
        (int) Math.floorMod(nanos, NANOS_PER_SECOND),
        ZoneOffset.UTC);
  }

  public Instant toUtc() {
    return toCalendar().toInstant(ZoneOffset.UTC).minusSeconds(LeapSeconds.at(this));
  }

  @Override
  public int compareTo(GpsTime other) {
    return Long.compare(nanos, other.nanos);
  }

  // Written out because it runs for every satellite and epoch, and a record's generated methods
  // are slow until the JVM has compiled them.
  @Override
  public boolean equals(Object other) {
    return other instanceof GpsTime time && nanos == time.nanos;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(nanos);
  }

  /** For people, to the nearest second. */
  @Override
  public String toString() {
    if (!isDated()) {
      return "second " + Math.round(secondsOfWeek()) + " of an unknown week";
    }
    LocalDateTime rounded = plusSeconds(0.5).toCalendar().withNano(0);
    return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(rounded).replace('T', ' ') + " GPS";
  }
}
