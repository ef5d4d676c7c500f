package dev.sigmawatch.publish.page;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.integrity.ProtectionLevels;
import dev.sigmawatch.publish.JsonWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The highest protection levels of each minute in the last 24 hours of GNSS time. Each slot stores
 * which minute it holds, so a wrong time tag overwrites one slot and leaves the rest of the day.
 */
final class LevelHistory {
  private static final int MINUTES = 24 * 60;
  private static final int SECONDS_PER_MINUTE = 60;
  private static final int NO_MINUTE = Integer.MIN_VALUE;

  private final int[] minuteOfSlot = new int[MINUTES];

  /** Zero for a minute that was never available. */
  private final float[] verticalMeters = new float[MINUTES];

  private final float[] horizontalMeters = new float[MINUTES];
  private final boolean[] everUnavailable = new boolean[MINUTES];
  private long latestSecond;

  LevelHistory() {
    Arrays.fill(minuteOfSlot, NO_MINUTE);
  }

  void add(GpsTime time, @Nullable ProtectionLevels levels) {
    latestSecond = time.nanos() / GpsTime.NANOS_PER_SECOND;
    int latestMinute = minuteOf(latestSecond);
    int slot = Math.floorMod(latestMinute, MINUTES);
    if (minuteOfSlot[slot] != latestMinute) {
      minuteOfSlot[slot] = latestMinute;
      verticalMeters[slot] = 0;
      horizontalMeters[slot] = 0;
      everUnavailable[slot] = false;
    }
    if (levels == null) {
      everUnavailable[slot] = true;
    } else {
      verticalMeters[slot] = Math.max(verticalMeters[slot], (float) levels.verticalMeters());
      horizontalMeters[slot] = Math.max(horizontalMeters[slot], (float) levels.horizontalMeters());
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
      boolean seen = minuteOfSlot[slot] == minute;
      boolean inOutage = outage && minute >= latestMinute;
      started |= seen || inOutage;
      if (started) {
        boolean hasLevels = seen && verticalMeters[slot] > 0;
        json.beginArray().value((long) minute * SECONDS_PER_MINUTE);
        json.roundedUp(hasLevels ? verticalMeters[slot] : Double.NaN, 2);
        json.roundedUp(hasLevels ? horizontalMeters[slot] : Double.NaN, 2);
        json.value(!seen || inOutage || everUnavailable[slot]).endArray();
      }
    }
    json.endArray();
  }

  private static int minuteOf(long gpsSeconds) {
    return (int) (gpsSeconds / SECONDS_PER_MINUTE);
  }
}
