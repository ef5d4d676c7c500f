package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.ProtectionLevels;
import dev.sigmawatch.integrity.RangeError;
import dev.sigmawatch.noise.Arc;
import dev.sigmawatch.noise.SystemCadences;
import dev.sigmawatch.orbit.OrbitStore;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Says from what the raw code's tests found which satellites count, and whether the station is
 * available.
 */
final class StationJudge {
  private final ObservableMonitor code;
  private final QuietDetector quietDetector;
  private final SystemCadences cadences;
  private final ReportingRate rate;
  private final StationPosition position;
  private final OrbitStore orbits;
  private final StationLevels bound;
  private final RangeResiduals ranges;
  private final Set<Satellite> excluded = new HashSet<>();

  /** The parts of a {@link StationReport} that are judged here. */
  record Verdict(
      List<Reason> reasons,
      @Nullable ProtectionLevels levels,
      List<SatelliteReport> satellites,
      double warmUpLeftSeconds) {}

  StationJudge(
      ObservableMonitor code,
      QuietDetector quietDetector,
      SystemCadences cadences,
      ReportingRate rate,
      StationPosition position,
      OrbitStore orbits,
      StationLevels bound,
      RangeResiduals ranges) {
    this.code = code;
    this.quietDetector = quietDetector;
    this.cadences = cadences;
    this.rate = rate;
    this.position = position;
    this.orbits = orbits;
    this.bound = bound;
    this.ranges = ranges;
  }

  /** Keeps a satellite out by hand, or ends that. */
  void setExcluded(Satellite satellite, boolean out) {
    if (out) {
      excluded.add(satellite);
    } else {
      excluded.remove(satellite);
    }
  }

  /** Of the latest epoch, whose time is null before the first. */
  Verdict judge(
      @Nullable GpsTime now,
      List<Sighting> sightings,
      List<MonitoredSatellite> inView,
      IntegrityCase integrityCase,
      boolean meetsBudget) {
    IntegritySettings integrity = integrityCase.integrity();
    Set<Reason> reasons = EnumSet.noneOf(Reason.class);
    if (code.latches().isStationLatched()) {
      reasons.add(Reason.STATION_ALARM);
    }
    if (!meetsBudget && !integrity.acceptUnmetBudget()) {
      reasons.add(Reason.BUDGET_NOT_MET);
    }
    if (rate.isTooSlow()) {
      reasons.add(Reason.LOW_RATE);
    }
    List<SatelliteReport> satellites = new ArrayList<>(inView.size());
    for (int i = 0; i < inView.size(); i++) {
      satellites.add(describe(inView.get(i), sightings.get(i), integrity.bufferRatio()));
    }
    ProtectionLevels levels = now == null ? null : bound.of(satellites, integrityCase);
    Reason deadData = quietDetector.reasonForMost();
    if (now == null) {
      reasons.add(Reason.NO_DATA);
    } else if (levels == null && deadData != null) {
      reasons.add(deadData);
    } else if (levels == null) {
      SkyCensus.explain(
          satellites,
          position.current() != null,
          one -> orbits.find(one.satellite(), now) != null,
          reasons);
    } else if (StationLevels.exceedAlertLimit(levels, integrity)) {
      reasons.add(Reason.ALERT_LIMIT);
    }
    double warmUpLeftSeconds =
        reasons.contains(Reason.WARMING_UP)
            ? SkyCensus.warmUpLeftSeconds(satellites, inView)
            : Double.NaN;
    if (code.addObjections(reasons)) {
      satellites.replaceAll(SatelliteReport::withoutOk);
    }
    return new Verdict(
        List.copyOf(reasons),
        reasons.isEmpty() ? levels : null,
        Collections.unmodifiableList(satellites),
        warmUpLeftSeconds);
  }

  private SatelliteReport describe(
      MonitoredSatellite monitored, Sighting sighting, double bufferRatio) {
    Satellite satellite = monitored.satellite();
    SatelliteState state = code.state(monitored, sighting, cadences.of(satellite.constellation()));
    if (state != SatelliteState.ALARM && !excluded.isEmpty() && excluded.contains(satellite)) {
      state = SatelliteState.EXCLUDED;
    }
    SatelliteRange measured = ranges.of(satellite);
    RangeReading range = measured == null ? null : measured.reading();
    double inflatedMeters = monitored.sigmaMeters() * bufferRatio;
    RangeError error = RangeError.UNKNOWN;
    if (range != null && range.isPredicted()) {
      inflatedMeters = Math.max(inflatedMeters, range.predictionSigmaMeters());
      error = new RangeError(range.errorMeters(), range.restSigmaMeters() / bufferRatio);
    } else if (!ranges.measuresLevel()) {
      error = monitored.errorAboutConstant();
    } else if (state == SatelliteState.OK) {
      state = range == null ? SatelliteState.NO_ORBIT : SatelliteState.UNCALIBRATED;
    }
    Arc arc = sighting.arc();
    return new SatelliteReport(
        satellite,
        arc == null ? null : arc.key().signals(),
        state,
        sighting.angles(),
        monitored.sigmaMeters(),
        inflatedMeters,
        monitored.biasMeters(),
        monitored.nominal().calibrated(),
        code.latches().holder(satellite),
        monitored.withheldBy(),
        code.readings(monitored),
        monitored.asReading(),
        range,
        error,
        null);
  }
}
