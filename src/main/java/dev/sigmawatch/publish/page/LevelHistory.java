package dev.sigmawatch.publish.page;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.integrity.ProtectionLevels;
import dev.sigmawatch.publish.JsonWriter;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The highest protection levels of each minute in the last 24 hours of GNSS time. Each slot stores
 * which minute it holds, so a wrong time tag overwrites one slot and leaves the rest of the day.
 */
final class LevelHistory {
  private static final int MINUTES = 24 * 60;
  private static final int SECONDS_PER_MINUTE = 60;

  /** A level is kept in 16 bits: in centimetres up to this, and in metres above. */
  private static final int FINE_METERS = 300;

  private static final int FINE_STEPS = 100 * FINE_METERS;

  /**
   * The day of each slot's minute, counted from one, so that a slot that was never used has none.
   */
  private final char[] days = new char[MINUTES];

  /** Zero for a minute that was never available. */
  private final char[] vertical = new char[MINUTES];

  private final char[] horizontal = new char[MINUTES];
  private final BitSet everUnavailable = new BitSet(MINUTES);
  private long latestSecond;

  void add(GpsTime time, @Nullable ProtectionLevels levels) {
    latestSecond = time.nanos() / GpsTime.NANOS_PER_SECOND;
    int latestMinute = minuteOf(latestSecond);
    int slot = Math.floorMod(latestMinute, MINUTES);
    if (days[slot] != dayOf(latestMinute)) {
      days[slot] = (char) dayOf(latestMinute);
      vertical[slot] = 0;
      horizontal[slot] = 0;
      everUnavailable.clear(slot);
    }
    if (levels == null) {
      everUnavailable.set(slot);
    } else {
      vertical[slot] = (char) Math.max(vertical[slot], packed(levels.verticalMeters()));
      horizontal[slot] = (char) Math.max(horizontal[slot], packed(levels.horizontalMeters()));
    }
  }

  /**
   * Writes rows of GPS seconds, VPL, HPL and whether the station was unavailable in that minute.
   * Minutes without data after the first with data count as unavailable.
   *
   * @param silentSeconds during an outage the time since the last epoch, so that the rows reach the
   *     present; otherwise NaN
   */
  void write(JsonWriter json, double silentSeconds) {
    boolean outage = !Double.isNaN(silentSeconds);
    int latestMinute = minuteOf(latestSecond);
    int presentMinute = outage ? minuteOf(latestSecond + (long) silentSeconds) : latestMinute;
    json.beginArray();
    boolean started = false;
    for (int minute = presentMinute - MINUTES + 1; minute <= presentMinute; minute++) {
      int slot = Math.floorMod(minute, MINUTES);
      boolean seen = days[slot] != 0 && days[slot] == dayOf(minute);
      boolean inOutage = outage && minute >= latestMinute;
      started |= seen || inOutage;
      if (started) {
        boolean hasLevels = seen && vertical[slot] > 0;
        json.beginArray().value((long) minute * SECONDS_PER_MINUTE);
        json.rounded(hasLevels ? meters(vertical[slot]) : Double.NaN, 2);
        json.rounded(hasLevels ? meters(horizontal[slot]) : Double.NaN, 2);
        json.value(!seen || inOutage || everUnavailable.get(slot)).endArray();
      }
    }
    json.endArray();
  }

  /** Never less than the level, unless that is over 35 km. */
  private static int packed(double meters) {
    double steps =
        meters <= FINE_METERS
            ? Math.ceil(100 * meters)
            : FINE_STEPS + Math.ceil(meters - FINE_METERS);
    return (int) Math.min(steps, Character.MAX_VALUE);
  }

  private static double meters(int packed) {
    return packed <= FINE_STEPS ? packed / 100.0 : FINE_METERS + packed - FINE_STEPS;
  }

  private static int dayOf(int minute) {
    return Math.floorDiv(minute, MINUTES) + 1;
  }

  private static int minuteOf(long gpsSeconds) {
    return (int) (gpsSeconds / SECONDS_PER_MINUTE);
  }
}
