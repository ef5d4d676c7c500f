package dev.sigmawatch.service;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.history.History;
import dev.sigmawatch.history.OutageRecorder;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.publish.Mode;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StatusObserver;
import dev.sigmawatch.publish.StoredState;
import dev.sigmawatch.store.HistoryWriter;
import dev.sigmawatch.store.StateStore;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Records the statuses that guidance clients get. Without a state folder, the history of this run
 * stays in memory.
 */
final class HistoryKeeper implements StatusObserver, HistoryWriter.Source, StoredState.Histories {
  /** A time tag within this of the host clock confirms that clock. */
  private static final double CLOCK_AGREES_SECONDS = 5;

  private final HostClock clock;
  private final long startNanos;
  private final Map<String, OutageRecorder> recorders = new LinkedHashMap<>();
  private final @Nullable HistoryWriter writer;

  /** The latest live status that was available, so that its time tag fits the orbits. */
  private volatile @Nullable StationStatus timeReference;

  HistoryKeeper(DaemonPlan plan, @Nullable StateStore store, HostClock clock) {
    this.clock = clock;
    startNanos = clock.nanos();
    plan.stations().forEach(station -> recorders.put(station.id(), new OutageRecorder()));
    writer = store == null ? null : store.history(this, plan.live());
  }

  void start(List<StationStatus> initial) {
    initial.forEach(this::onStatus);
    if (writer != null) {
      writer.start();
    }
  }

  @Override
  public void onStatus(StationStatus status) {
    long nowNanos = clock.nanos();
    long nowMillis = TimeUnit.NANOSECONDS.toMillis(nowNanos - startNanos);
    OutageRecorder recorder = Objects.requireNonNull(recorders.get(status.station()));
    StationReport report = status.reportAt(nowNanos);
    if (report.reasons().contains(Reason.SHUTTING_DOWN)) {
      // The downtime begins here. Ending the record needs no write of the station's file.
      recorder.end(nowMillis);
      return;
    }
    recorder.add(report, nowMillis, status.validForMillis(nowNanos));
    if (status.mode() == Mode.LIVE && report.available()) {
      timeReference = status;
    }
  }

  @Override
  public Map<String, OutageRecorder> recorders() {
    return recorders;
  }

  @Override
  public long elapsedMillis() {
    return TimeUnit.NANOSECONDS.toMillis(clock.nanos() - startNanos);
  }

  @Override
  public long hostOffsetMillis() {
    return History.millis(GpsTime.ofUtc(clock.now())) - elapsedMillis();
  }

  @Override
  public boolean isHostClockConfirmed() {
    StationStatus status = timeReference;
    GpsTime tag = status == null ? null : status.report().time();
    if (status == null || tag == null) {
      return false;
    }
    double hostAheadSeconds =
        GpsTime.ofUtc(clock.now()).secondsSince(tag) - status.dataAgeSeconds(clock.nanos());
    return Math.abs(hostAheadSeconds) <= CLOCK_AGREES_SECONDS;
  }

  @Override
  public History read(String station) {
    return writer != null
        ? writer.archive().read(station, clock.now())
        : Objects.requireNonNull(recorders.get(station)).copy(elapsedMillis(), hostOffsetMillis());
  }

  @Override
  public boolean isSaved() {
    return writer == null || writer.isSaved();
  }
}
