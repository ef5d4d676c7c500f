package dev.sigmawatch.publish.metrics;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.commissioning.CalibrationProgress;
import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.ProtectionLevels;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.ApproachLevels;
import dev.sigmawatch.monitor.status.ApproachReport;
import dev.sigmawatch.monitor.status.Assurance;
import dev.sigmawatch.monitor.status.DetectorKind;
import dev.sigmawatch.monitor.status.NotAssured;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.StationFacts;
import dev.sigmawatch.monitor.status.Withholding;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StationStatus.FrameCounts;
import dev.sigmawatch.publish.StatusBoard;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.List;
import java.util.Map;

/**
 * Reads every station's series off its latest status. Nothing is registered per satellite, so the
 * series of one that has set simply stop, and a station's thread does no work for metrics.
 *
 * <p>It is a collector of the Prometheus client inside Micrometer's registry, and not a set of
 * Micrometer meters. At 1,000 stations the meters hold over 100 MB, which doubles the daemon's live
 * heap, and a scrape of them takes a quarter more processor time , as the tests' ScrapeComparison
 * shows.
 */
record StationCollector(StatusBoard board, boolean satelliteMetrics, HostClock clock)
    implements MultiCollector {
  @Override
  public MetricSnapshots collect() {
    Series series = new Series();
    for (StatusBoard.Entry entry : board.entries()) {
      StationStatus status = entry.status();
      long now = clock.nanos();
      StationReport report = status.reportAt(now);
      Labels station = Labels.of("station", status.station());
      series.add(Family.DATA_AGE_SECONDS, station, status.dataAgeSeconds(now));
      VerdictSeries.add(series, station, status.verdictAt(now));
      addLevels(series, station, report);
      addClaim(series, station, report);
      DetectorSeries.add(series, station, report, entry.alarmsByDetector());
      addSatellites(series, station, report);
      ApproachSeries.add(series, station, report, satelliteMetrics);
      addInput(series, station, status);
    }
    return series.snapshots();
  }

  private static void addLevels(Series series, Labels station, StationReport report) {
    ProtectionLevels levels = report.levels();
    series.add(
        Family.PROTECTION_LEVEL_METERS,
        station.add("axis", "vertical"),
        levels == null ? Double.NaN : levels.verticalMeters());
    series.add(
        Family.PROTECTION_LEVEL_METERS,
        station.add("axis", "horizontal"),
        levels == null ? Double.NaN : levels.horizontalMeters());
    series.add(Family.RANGE_CHECK, station, report.facts().rangeChecked());
    series.add(Family.STATION_ALARM, station, report.stationAlarm());
  }

  private static void addClaim(Series series, Labels station, StationReport report) {
    List<NotAssured> causes = report.notAssured();
    // A calibrated station without a level is not assured, but must not count as uncalibrated.
    boolean lacksOnlyLevel = causes.equals(List.of(NotAssured.UNAVAILABLE));
    for (Assurance state : Assurance.values()) {
      series.add(
          Family.INTEGRITY,
          station.add("state", state.wireName()),
          !lacksOnlyLevel && state == report.integrity());
    }
    for (NotAssured cause : NotAssured.values()) {
      series.add(
          Family.NOT_ASSURED, station.add("cause", cause.wireName()), causes.contains(cause));
    }
    series.add(Family.MODEL_AGED, station, report.claim().modelAged() != null);
    report
        .claim()
        .zRms()
        .forEach(
            (system, rms) ->
                series.add(Family.Z_RMS, station.add("constellation", system.label()), rms));
    Enu offset = report.claim().positionOffset();
    if (offset != null) {
      series.add(Family.POSITION_OFFSET_METERS, station.add("axis", "east"), offset.eastMeters());
      series.add(Family.POSITION_OFFSET_METERS, station.add("axis", "north"), offset.northMeters());
      series.add(Family.POSITION_OFFSET_METERS, station.add("axis", "up"), offset.upMeters());
    }
  }

  private void addSatellites(Series series, Labels station, StationReport report) {
    for (SatelliteState state : SatelliteState.values()) {
      int count = 0;
      for (SatelliteReport satellite : report.satellites()) {
        count += satellite.state() == state ? 1 : 0;
      }
      series.add(Family.SATELLITES, station.add("state", state.wireName()), count);
    }
    for (Withholding check : Withholding.values()) {
      int count = 0;
      for (SatelliteReport satellite : report.satellites()) {
        count +=
            satellite.state() == SatelliteState.WITHHELD && satellite.withheldBy() == check ? 1 : 0;
      }
      series.add(Family.SATELLITES_WITHHELD, station.add("check", check.wireName()), count);
    }
    for (Satellite latched : report.alarms()) {
      series.add(Family.SATELLITE_ALARM, station.add("satellite", latched.toString()), true);
    }
    if (!satelliteMetrics) {
      return;
    }
    for (SatelliteReport satellite : report.satellites()) {
      Labels labels = station.add("satellite", satellite.satellite().toString());
      for (Reading reading : satellite.readings()) {
        DetectorSeries.addStatistic(series, labels, reading);
      }
      series.add(Family.SIGMA_NOMINAL_METERS, labels, satellite.sigmaNominalMeters());
      if (!report.alarms().contains(satellite.satellite())) {
        series.add(Family.SATELLITE_ALARM, labels, false);
      }
    }
  }

  private static void addInput(Series series, Labels station, StationStatus status) {
    StationFacts facts = status.report().facts();
    FrameCounts frames = status.frames();
    series.add(Family.STATE_SAVED, station, status.stateSaved());
    series.add(Family.LATCHES_LOST, station, status.latchesLost() != null);
    series.add(Family.DELAY_SECONDS, station, status.delaySeconds());
    series.add(Family.MODEL_AGE_SECONDS, station, status.modelAgeSeconds());
    CalibrationProgress calibration = status.calibration();
    // Alert rules name these two, so every station has them.
    series.add(
        Family.CALIBRATION_CHECK_FAILED,
        station,
        calibration != null && calibration.checkFailed() != null);
    series.add(Family.MODEL_DRIFTED, station, calibration != null && calibration.drift() != null);
    if (calibration != null) {
      boolean done = calibration.stage() == CalibrationProgress.Stage.WATCHING;
      series.add(Family.CALIBRATION_PROGRESS, station, done ? 1 : calibration.share());
      series.add(Family.CALIBRATION_LEFT_SECONDS, station, calibration.secondsLeft());
      series.add(Family.MODEL_OFFERED, station, calibration.offer() != null);
    }
    series.add(Family.LINK_UP, station, status.link().connected());
    series.add(Family.RECONNECTS_TOTAL, station, (double) status.link().reconnects());
    series.add(Family.EPOCHS_TOTAL, station, (double) facts.epochs());
    series.add(Family.WITHHELD_TOTAL, station, (double) facts.withheld());
    series.add(Family.SLIPS_TOTAL, station, (double) facts.slips());
    series.add(Family.SKIPPED_BYTES_TOTAL, station, (double) frames.skippedBytes());
    addFrames(series, station, "ok", frames.good());
    addFrames(series, station, "bad_checksum", frames.badChecksum());
    addFrames(series, station, "malformed", frames.malformed());
    addFrames(series, station, "unsupported", frames.unsupported());
  }

  private static void addFrames(Series series, Labels station, String result, long count) {
    series.add(Family.FRAMES_TOTAL, station.add("result", result), (double) count);
  }

  /** The series of a station's approaches. A station without one has none of them. */
  private static final class ApproachSeries {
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

        series.add(Family.APPROACH_SATELLITES, labels, approach.satellites().size());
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

  /** The series that are named after a detector, whichever detectors a station runs. */
  private static final class DetectorSeries {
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
            .named(kind.statistic(), () -> "The CUSUM of " + kind.title() + ".")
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
            .named(name, () -> "1 while " + kind.title() + " warns.")
            .add(station, reading.isWarning() ? 1 : 0);
        return;
      }
      int warned = 0;
      for (SatelliteReport satellite : report.satellites()) {
        warned += Reading.find(satellite.readings(), kind).isWarning() ? 1 : 0;
      }
      series
          .named(name + "s", () -> "Satellites about which " + kind.title() + " warns.")
          .add(station, warned);
    }
  }
}
