package dev.sigmawatch.publish.page;

import dev.sigmawatch.gnss.BySatellite;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.ProtectionLevels;
import dev.sigmawatch.json.JsonWriter;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.TestedSample;
import dev.sigmawatch.publish.FirstEpochsWait;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StationStatus.FrameCounts;
import dev.sigmawatch.store.JournalEntry;
import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the page remembers of one station. The publishing thread writes, and the HTTP thread reads.
 */
final class StationHistory {
  /** The age given to traffic that has never been seen, so that it does not count as recent. */
  private static final long LONG_AGO_NANOS = 365L * 86_400 * GpsTime.NANOS_PER_SECOND;

  private final int samplesPerSatellite;
  private final LevelHistory levels = new LevelHistory();
  private final BySatellite<SampleHistory> samples = new BySatellite<>();
  private final RecentEvents events = new RecentEvents();
  private final FirstEpochsWait firstEpochs = new FirstEpochsWait();
  private StationStatus status;
  private long goodFrameNanos;
  private long badFrameNanos;
  private long unframedByteNanos;

  StationHistory(StationStatus initial, int samplesPerSatellite, long nowNanos) {
    status = initial;
    this.samplesPerSatellite = samplesPerSatellite;
    goodFrameNanos = nowNanos - LONG_AGO_NANOS;
    badFrameNanos = goodFrameNanos;
    unframedByteNanos = goodFrameNanos;
  }

  synchronized void restoreJournal(List<JournalEntry> oldestFirst) {
    oldestFirst.forEach(events::restore);
  }

  synchronized void addEvent(MonitorEvent event, Instant logged) {
    events.add(event, logged);
  }

  synchronized void add(StationStatus next, long nowNanos) {
    FrameCounts before = status.frames();
    FrameCounts after = next.frames();
    if (after.good() > before.good()) {
      goodFrameNanos = nowNanos;
    }
    if (after.badChecksum() + after.malformed() > before.badChecksum() + before.malformed()) {
      badFrameNanos = nowNanos;
    }
    if (after.skippedBytes() > before.skippedBytes()) {
      unframedByteNanos = nowNanos;
    }
    StationReport report = next.report();
    GpsTime time = report.time();
    if (time != null) {
      levels.add(time, report.levels());
    }
    for (TestedSample sample : report.samples()) {
      SampleHistory history = samples.get(sample.satellite());
      if (history == null) {
        history = new SampleHistory(samplesPerSatellite);
        samples.put(sample.satellite(), history);
      }
      history.add(sample);
    }

    firstEpochs.onStatus(next, nowNanos);
    status = next;
  }

  synchronized StationView view(long nowNanos) {
    long since = nowNanos - (long) (status.report().facts().epochLifetimeSeconds() * 1e9);
    StationView.Traffic traffic =
        new StationView.Traffic(
            goodFrameNanos - since > 0, badFrameNanos - since > 0, unframedByteNanos - since > 0);
    return new StationView(status, traffic, firstEpochs.explanation(status, nowNanos), nowNanos);
  }

  synchronized void writeJournal(JsonWriter json) {
    events.write(json);
  }

  synchronized void writeHistory(JsonWriter json, @Nullable Satellite satellite, long nowNanos) {
    json.beginObject();
    boolean silent =
        status.hasEpoch() && status.reportAt(nowNanos).reasons().contains(Reason.NO_DATA);
    levels.write(json.name("levels"), silent ? status.dataAgeSeconds(nowNanos) : Double.NaN);
    json.name("samples").beginArray();
    SampleHistory history = satellite == null ? null : samples.get(satellite);
    if (history != null) {
      history.writeRows(json);
    }
    json.endArray().endObject();
  }

  /** One satellite's latest tested samples. */
  static final class SampleHistory {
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

  /**
   * The highest protection levels of each minute in the last 24 hours of GNSS time. Each slot
   * stores which minute it holds, so a wrong time tag overwrites one slot and leaves the rest of
   * the day.
   */
  static final class LevelHistory {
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
     * @param silentSeconds during an outage the time since the last epoch, so that the rows reach
     *     the present; otherwise NaN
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
}
