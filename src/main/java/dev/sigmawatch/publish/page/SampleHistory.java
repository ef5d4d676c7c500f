package dev.sigmawatch.publish.page;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.monitor.status.TestedSample;
import dev.sigmawatch.publish.JsonWriter;

/** One satellite's latest tested samples. */
final class SampleHistory {
  private static final int FIELDS = 3;

  /** For each sample its GPS second, unsigned, which lasts until 2116; then two floats' bits. */
  private final int[] rows;

  private long added;

  SampleHistory(int capacity) {
    rows = new int[FIELDS * capacity];
  }

  void add(TestedSample sample) {
    int row = rowOf(added++);
    rows[row] = (int) (sample.time().nanos() / GpsTime.NANOS_PER_SECOND);
    rows[row + 1] = Float.floatToRawIntBits((float) sample.z());
    rows[row + 2] = Float.floatToRawIntBits((float) sample.cusum());
  }

  private int rowOf(long sample) {
    return (int) (FIELDS * sample % rows.length);
  }

  /**
   * Writes rows of GPS seconds, z and CUSUM, oldest first. Only the week before the latest sample
   * is written: times from before a stream was dated would stretch the chart over decades.
   */
  void writeRows(JsonWriter json) {
    for (long i = Math.max(0, added - rows.length / FIELDS); i < added; i++) {
      int row = rowOf(i);
      int ageSeconds = rows[rowOf(added - 1)] - rows[row];
      if (ageSeconds >= 0 && ageSeconds < GpsTime.SECONDS_PER_WEEK) {
        json.beginArray().value(Integer.toUnsignedLong(rows[row]));
        json.rounded(Float.intBitsToFloat(rows[row + 1]), 2);
        json.rounded(Float.intBitsToFloat(rows[row + 2]), 2).endArray();
      }
    }
  }
}
