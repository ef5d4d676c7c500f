package dev.sigmawatch.publish.metrics;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.ApproachLevels;
import dev.sigmawatch.monitor.status.ApproachReport;
import dev.sigmawatch.monitor.status.Reason;
import io.prometheus.metrics.model.snapshots.Labels;
import java.util.EnumSet;
import java.util.Set;

/** The series of a station's approaches. A station without one has none of them. */
final class ApproachSeries {
  /** The reasons that an approach can have while its station is available. */
  private static final Set<Reason> OWN_REASONS =
      EnumSet.of(
          Reason.NOISE_BURST,
          Reason.STATION_ALARM,
          Reason.BUDGET_NOT_MET,
          Reason.WARMING_UP,
          Reason.TOO_FEW_SATELLITES,
          Reason.ALERT_LIMIT,
          Reason.NO_SMOOTHED_SIGMA);

  private ApproachSeries() {}

  static void add(Series series, Labels station, StationReport report, boolean satelliteMetrics) {
    for (Satellite latched : report.approachAlarms()) {
      series.add(Family.SMOOTHED_ALARM, station.add("satellite", latched.toString()), true);
    }
    for (SatelliteReport one : report.satellites()) {
      if (satelliteMetrics
          && one.forApproaches() != null
          && !report.approachAlarms().contains(one.satellite())) {
        series.add(
            Family.SMOOTHED_ALARM, station.add("satellite", one.satellite().toString()), false);
      }
    }
    for (ApproachReport approach : report.approaches()) {
      Labels labels = station.add("approach", approach.approach().id());
      series.add(Family.APPROACH_AVAILABLE, labels, approach.available());
      series.add(Family.APPROACH_SATELLITES, labels, approach.satellites().size());
      for (Reason reason : OWN_REASONS) {
        series.add(
            Family.APPROACH_UNAVAILABLE_REASON,
            labels.add("reason", reason.wireName()),
            report.available() && approach.reasons().contains(reason));
      }
      ApproachLevels levels = approach.levels();
      addAxis(
          series,
          labels.add("axis", "vertical"),
          levels.verticalMeters(),
          levels.verticalAheadMeters(),
          approach.approach().verticalAlertLimitMeters());
      addAxis(
          series,
          labels.add("axis", "lateral"),
          levels.lateralMeters(),
          levels.lateralAheadMeters(),
          approach.approach().lateralAlertLimitMeters());
    }
  }

  private static void addAxis(
      Series series, Labels axis, double meters, double aheadMeters, double limitMeters) {
    series.add(Family.APPROACH_LEVEL_METERS, axis, meters);
    series.add(Family.APPROACH_LEVEL_AHEAD_METERS, axis, aheadMeters);
    series.add(Family.APPROACH_ALERT_LIMIT_METERS, axis, limitMeters);
  }
}
