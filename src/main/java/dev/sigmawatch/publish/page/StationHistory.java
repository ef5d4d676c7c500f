package dev.sigmawatch.publish.page;

import dev.sigmawatch.gnss.BySatellite;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.TestedSample;
import dev.sigmawatch.publish.FirstEpochsWait;
import dev.sigmawatch.publish.FrameCounts;
import dev.sigmawatch.publish.JsonWriter;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.store.JournalEntry;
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
    report.events().forEach(events::add);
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
}
