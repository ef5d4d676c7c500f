package dev.sigmawatch.publish.metrics;

import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.DetectorKind;
import dev.sigmawatch.monitor.status.Reading;
import io.prometheus.metrics.model.snapshots.Labels;
import java.util.Map;

/** The series that are named after a detector, whichever detectors a station runs. */
final class DetectorSeries {
  private DetectorSeries() {}

  /** Adds each detector's series of the whole station. */
  static void add(Series series, Labels station, StationReport report, Map<String, Long> alarms) {
    for (Reading reading : report.facts().readings()) {
      DetectorKind kind = reading.kind();
      addStatistic(series, station, reading);
      if (kind.statistic() != null) {
        series
            .named(
                kind.statistic() + "_threshold",
                () -> "The threshold of " + kind.title() + ". Absent while it is off.")
            .add(station, reading.threshold());
      }
      addWarnings(series, station, report, reading);
      if (kind.latches()) {
        double total = alarms.getOrDefault(kind.name(), 0L).doubleValue();
        series.add(Family.ALARMS_TOTAL, station.add("monitor", kind.name()), total);
      }
    }
  }

  static void addStatistic(Series series, Labels labels, Reading reading) {
    DetectorKind kind = reading.kind();
    if (kind.statistic() != null) {
      series
          .named(kind.statistic(), () -> "The statistic of " + kind.title() + ".")
          .add(labels, reading.statistic());
    }
  }

  private static void addWarnings(
      Series series, Labels station, StationReport report, Reading reading) {
    DetectorKind kind = reading.kind();
    String name = kind.warning();
    if (name == null) {
      return;
    }
    if (kind.scope() == DetectorKind.Scope.STATION) {
      series
          .named(name, () -> "1 while a warning of " + kind.title() + " stands.")
          .add(station, reading.isWarning() ? 1 : 0);
      return;
    }
    int warned = 0;
    for (SatelliteReport satellite : report.satellites()) {
      warned += Reading.find(satellite.readings(), kind).isWarning() ? 1 : 0;
    }
    series
        .named(name + "s", () -> "Satellites for which a warning of " + kind.title() + " stands.")
        .add(station, warned);
  }
}
