package dev.sigmawatch.publish.page;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.monitor.TestedSample;
import dev.sigmawatch.publish.JsonWriter;

/** One satellite's latest tested samples. */
final class SampleHistory {
  /** Unsigned, which lasts until 2116. */
  private final int[] gpsSeconds;

  private final float[] z;
  private final float[] cusum;
  private long added;

  SampleHistory(int capacity) {
    gpsSeconds = new int[capacity];
    z = new float[capacity];
    cusum = new float[capacity];
  }

  void add(TestedSample sample) {
    int slot = (int) (added++ % z.length);
    gpsSeconds[slot] = (int) (sample.time().nanos() / GpsTime.NANOS_PER_SECOND);
    z[slot] = (float) sample.z();
    cusum[slot] = (float) sample.cusum();
  }

  /**
   * Writes rows of GPS seconds, z and CUSUM, oldest first. Only the week before the latest sample
   * is written: times from before a stream was dated would stretch the chart over decades.
   */
  void writeRows(JsonWriter json) {
    for (long i = Math.max(0, added - z.length); i < added; i++) {
      int slot = (int) (i % z.length);
      int ageSeconds = gpsSeconds[(int) ((added - 1) % z.length)] - gpsSeconds[slot];
      if (ageSeconds >= 0 && ageSeconds < GpsTime.SECONDS_PER_WEEK) {
        json.beginArray().value(Integer.toUnsignedLong(gpsSeconds[slot]));
        json.rounded(z[slot], 2).rounded(cusum[slot], 2).endArray();
      }
    }
  }
}
