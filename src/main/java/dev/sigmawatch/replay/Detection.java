package dev.sigmawatch.replay;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.MonitorEvent;
import dev.sigmawatch.monitor.MonitorKind;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.TestedSample;
import dev.sigmawatch.simulation.Fault;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Follows one injected fault: when each monitor first finds it. Times count from the fault's start.
 */
public final class Detection implements Consumer<StationReport> {
  /**
   * Two runs' alarms this many sample periods apart are one alarm: a slight fault can move an alarm
   * that was coming anyway by a sample or two.
   */
  private static final int SAME_ALARM_PERIODS = 3;

  private final Fault fault;
  private final ElapsedTime elapsed = new ElapsedTime();
  private final Map<MonitorKind, Finding> findings = new EnumMap<>(MonitorKind.class);
  private final List<MonitorEvent> cleanEvents = new ArrayList<>();
  private long samples;
  private long faultedEpochs;
  private long exceedances;
  private double availableSeconds;
  private double unwatchedSeconds;
  private boolean latchedBefore;
  private boolean alarmedAnyway;

  /**
   * A monitor's first alarm or warning.
   *
   * @param unwatchedSeconds the part of the time in which the satellite was not monitored, as when
   *     it had set
   * @param samples the faulted samples tested up to it
   */
  public record Finding(
      MonitorEvent event, double seconds, double unwatchedSeconds, long samples) {}

  public Detection(Fault fault) {
    this.fault = fault;
  }

  /** Without the clean run every alarm counts, so {@link #add} tells more. */
  @Override
  public void accept(StationReport report) {
    add(ReplayedEpoch.asMeasured(report));
  }

  /** Takes every epoch from the recording's first. */
  public void add(ReplayedEpoch epoch) {
    GpsTime time = epoch.report().time();
    add(epoch, time == null ? 0 : elapsed.advance(time));
  }

  void add(ReplayedEpoch epoch, double seconds) {
    StationReport report = epoch.report();
    StationReport clean = epoch.clean();
    double periodSeconds = report.facts().integrityCase().samplePeriodSeconds();
    if (clean != null) {
      clean.events().forEach(event -> noteCleanEvent(event, periodSeconds));
    }
    if (seconds < fault.startSeconds()) {
      latchedBefore = isLatched(report);
      return;
    }
    exceedances += epoch.exceedsLevel() ? 1 : 0;
    if (fault.isActive(seconds)) {
      countExposure(report, clean == null ? report : clean);
    }
    // The last faulted epoch may be tested up to a period after the fault has ended.
    if (seconds < fault.endSeconds() + periodSeconds) {
      for (MonitorEvent event : report.events()) {
        if (concernsTarget(event)) {
          judge(event, clean, seconds - fault.startSeconds(), periodSeconds);
        }
      }
    }
  }

  private boolean isLatched(StationReport report) {
    return report.stationAlarm()
        || (!fault.target().isAll() && report.alarms().stream().anyMatch(fault.target()::contains));
  }

  private void countExposure(StationReport report, StationReport clean) {
    for (TestedSample sample : report.samples()) {
      samples += fault.target().contains(sample.satellite()) ? 1 : 0;
    }
    boolean watched = false;
    for (SatelliteReport one : clean.satellites()) {
      watched |= one.noise() != null && fault.target().contains(one.satellite());
    }
    faultedEpochs += watched ? 1 : 0;
    double intervalSeconds = report.facts().intervalSeconds();
    if (!Double.isNaN(intervalSeconds)) {
      unwatchedSeconds += watched ? 0 : intervalSeconds;
      availableSeconds += report.available() ? intervalSeconds : 0;
    }
  }

  private boolean concernsTarget(MonitorEvent event) {
    Satellite satellite = event.satellite();
    return event.type() != MonitorEvent.Type.CLEAR
        && (satellite == null || fault.target().contains(satellite));
  }

  private void judge(
      MonitorEvent event, @Nullable StationReport clean, double seconds, double periodSeconds) {
    Satellite satellite = event.satellite();
    boolean standsInCleanRun =
        clean != null
            && event.type() == MonitorEvent.Type.ALARM
            && (satellite == null ? clean.stationAlarm() : clean.alarms().contains(satellite));
    if (standsInCleanRun
        || cleanEvents.stream().anyMatch(other -> isSame(event, other, periodSeconds))) {
      alarmedAnyway = true;
    } else {
      findings.putIfAbsent(event.monitor(), new Finding(event, seconds, unwatchedSeconds, samples));
    }
  }

  /** Takes back a finding that the clean run turns out to make too. */
  private void noteCleanEvent(MonitorEvent event, double periodSeconds) {
    if (concernsTarget(event)) {
      cleanEvents.add(event);
      alarmedAnyway |=
          findings.values().removeIf(finding -> isSame(finding.event(), event, periodSeconds));
    }
  }

  private static boolean isSame(MonitorEvent one, MonitorEvent other, double periodSeconds) {
    return one.monitor() == other.monitor()
        && Objects.equals(one.satellite(), other.satellite())
        && Math.abs(one.time().secondsSince(other.time())) <= SAME_ALARM_PERIODS * periodSeconds;
  }

  public Fault fault() {
    return fault;
  }

  /** Alarms and warnings on the fault's satellites or the station that the clean run lacks. */
  public Map<MonitorKind, Finding> findings() {
    return Collections.unmodifiableMap(findings);
  }

  /** The faulted samples tested so far. */
  public long samples() {
    return samples;
  }

  /** The epochs in which the fault met a monitored satellite. */
  public long faultedEpochs() {
    return faultedEpochs;
  }

  /** The epochs from the fault's start on whose error was above a protection level. */
  public long exceedances() {
    return exceedances;
  }

  /** How long the station has been available under the fault. */
  public double availableSeconds() {
    return availableSeconds;
  }

  /** Whether the fault's target was already in alarm when it began. */
  public boolean latchedBefore() {
    return latchedBefore;
  }

  /** Whether an alarm or warning was not counted, because the clean run raises it too. */
  public boolean alarmedAnyway() {
    return alarmedAnyway;
  }
}
