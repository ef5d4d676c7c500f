package dev.sigmawatch.publish.metrics;

import dev.sigmawatch.publish.RelayState;
import dev.sigmawatch.publish.RelayTraffic;
import dev.sigmawatch.publish.StationStatus.LinkStatus;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;

/** The series of the relay. There are none while it is off. */
record RelayCollector(RelayTraffic traffic) implements MultiCollector {
  @Override
  public MetricSnapshots collect() {
    Series series = new Series();
    traffic.stations().forEach((id, figures) -> add(series, Labels.of("station", id), figures));
    if (!traffic.stations().isEmpty()) {
      series.add(Family.RELAY_REFUSED_TOTAL, Labels.EMPTY, (double) traffic.refused().get());
    }
    return series.snapshots();
  }

  private static void add(Series series, Labels station, RelayTraffic.Mountpoint figures) {
    RelayState now = figures.state.get();
    for (RelayState state : RelayState.values()) {
      series.add(Family.RELAY_STATE, station.add("state", state.wireName()), state == now);
    }
    series.add(Family.RELAY_CLIENTS, station, figures.clients.get());
    series.add(Family.RELAY_BYTES_TOTAL, station, (double) figures.bytes.get());
    series.add(Family.RELAY_DROPPED_TOTAL, station, (double) figures.dropped.get());
    LinkStatus upload = figures.upload.get();
    if (upload != null) {
      series.add(Family.RELAY_UPLOAD_UP, station, upload.connected());
      series.add(Family.RELAY_UPLOAD_BYTES_TOTAL, station, (double) figures.uploadedBytes.get());
      series.add(Family.RELAY_UPLOAD_RECONNECTS_TOTAL, station, (double) upload.reconnects());
    }
  }
}
