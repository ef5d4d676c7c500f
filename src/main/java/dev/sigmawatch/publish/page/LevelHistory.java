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
  private int latestMinute;

  LevelHistory() {
    Arrays.fill(minuteOfSlot, NO_MINUTE);
  }

  void add(GpsTime time, @Nullable ProtectionLevels levels) {
    latestMinute = (int) (time.nanos() / GpsTime.NANOS_PER_SECOND / SECONDS_PER_MINUTE);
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
   */
  void write(JsonWriter json) {
    json.beginArray();
    boolean started = false;
    for (int minute = latestMinute - MINUTES + 1; minute <= latestMinute; minute++) {
      int slot = Math.floorMod(minute, MINUTES);
      boolean seen = minuteOfSlot[slot] == minute;
      started |= seen;
      if (started) {
        boolean hasLevels = seen && verticalMeters[slot] > 0;
        json.beginArray().value((long) minute * SECONDS_PER_MINUTE);
        json.roundedUp(hasLevels ? verticalMeters[slot] : Double.NaN, 2);
        json.roundedUp(hasLevels ? horizontalMeters[slot] : Double.NaN, 2);
        json.value(!seen || everUnavailable[slot]).endArray();
      }
    }
    json.endArray();
  }
}
