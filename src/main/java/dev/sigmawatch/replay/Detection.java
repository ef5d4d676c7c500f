package dev.sigmawatch.replay;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.Assurance;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.simulation.Fault;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Follows one injected fault: when each monitor first finds it, and what it does until then. Times
 * count from the fault's start.
 */
public final class Detection {
  /**
   * Two runs' alarms this many sample periods apart are one alarm: a slight fault can move an alarm
   * that was coming anyway by a sample or two.
   */
  private static final int SAME_ALARM_PERIODS = 3;

  private final Fault fault;
  private final ElapsedTime elapsed = new ElapsedTime();
  private final FaultExposure exposure;

  /** By detector, in the order in which they came. */
  private final Map<String, Finding> findings = new LinkedHashMap<>();

  private final List<MonitorEvent> cleanEvents = new ArrayList<>();

  private final LevelErrors errors = LevelErrors.empty();
  private final LevelErrors assuredErrors = LevelErrors.empty();

  private double exceededSeconds;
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
    exposure = new FaultExposure(fault.target());
  }

  /** Takes every epoch from the recording's first. */
  public void add(ReplayedEpoch epoch) {
    GpsTime time = epoch.report().time();
    add(epoch, time == null ? 0 : elapsed.advance(time));
  }

  /** Takes an epoch {@code seconds} after the recording's first. */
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
    errors.add(epoch);
    if (report.integrity() == Assurance.ASSURED) {
      assuredErrors.add(epoch);
    }
    if (epoch.exceedsLevel()) {
      exceededSeconds += report.facts().intervalSeconds();
    }
    if (fault.isActive(seconds)) {
      exposure.add(report, clean == null ? report : clean, seconds - fault.startSeconds());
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

  private boolean concernsTarget(MonitorEvent event) {
    Satellite satellite = event.satellite();
    return event.type() != MonitorEvent.Type.CLEAR
        && (satellite == null || fault.target().contains(satellite));
  }

  private void judge(
      MonitorEvent event, @Nullable StationReport clean, double seconds, double periodSeconds) {
    boolean standsInCleanRun =
        clean != null
            && event.type() == MonitorEvent.Type.ALARM
            && clean.latches().stream().anyMatch(event.key()::isSameLatch);
    if (standsInCleanRun
        || cleanEvents.stream().anyMatch(other -> isSame(event, other, periodSeconds))) {
      alarmedAnyway = true;
    } else {
      findings.putIfAbsent(
          event.detector(), new Finding(event, seconds, exposure.unwatchedSeconds(), samples()));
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
    return one.key().equals(other.key())
        && Math.abs(one.time().secondsSince(other.time())) <= SAME_ALARM_PERIODS * periodSeconds;
  }

  public Fault fault() {
    return fault;
  }

  /**
   * Each detector's first alarm or warning, on the fault's satellites or the station, that the
   * clean run lacks. The earliest comes first.
   */
  public List<Finding> firstFindings() {
    return List.copyOf(findings.values());
  }

  /**
   * The first alarm. A warning excludes nothing, so it does not count. An alarm on smoothed code
   * leaves the satellite in the station's levels, and counts only for slow multipath, which it is
   * meant to detect.
   */
  @Nullable Finding firstAlarm() {
    return findings.values().stream()
        .filter(finding -> finding.event().type() == MonitorEvent.Type.ALARM)
        .filter(
            finding ->
                fault.kind() == Fault.Kind.SLOW || !finding.event().key().bearsOnApproachesOnly())
        .findFirst()
        .orElse(null);
  }

  /** The time in view until the first alarm, or so far if there was none. */
  double unalarmedSeconds() {
    Finding alarm = firstAlarm();
    return alarm == null
        ? exposure.watchedSeconds()
        : Math.max(0, alarm.seconds() - alarm.unwatchedSeconds());
  }

  /** Until the first alarm, withheld satellite or unavailable station; NaN if none has come. */
  public double responseSeconds() {
    Finding alarm = firstAlarm();
    return DoubleStream.of(
            alarm == null ? Double.NaN : alarm.seconds(),
            exposure.withheldAfterSeconds(),
            exposure.unavailableAfterSeconds())
        .filter(Double::isFinite)
        .min()
        .orElse(Double.NaN);
  }

  public boolean drewResponse() {
    return !Double.isNaN(responseSeconds());
  }

  public FaultExposure exposure() {
    return exposure;
  }

  /** The faulted samples tested so far. */
  public long samples() {
    return exposure.samples();
  }

  double exceededSeconds() {
    return exceededSeconds;
  }

  /** The largest error from the fault's start on, as a fraction of its protection level. */
  public double worstErrorRatio() {
    return errors.station().worst();
  }

  /** The epochs from the fault's start on whose error was above a protection level. */
  public long exceedances() {
    return errors.station().exceedances();
  }

  /** The errors of the available epochs from the fault's start on. */
  LevelErrors errors() {
    return errors;
  }

  /** The errors of those epochs that were also assured. */
  LevelErrors assuredErrors() {
    return assuredErrors;
  }

  /** How long the station has been available under the fault. */
  public double availableSeconds() {
    return exposure.availableSeconds();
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
