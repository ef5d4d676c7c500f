package dev.sigmawatch.replay;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.MonitorEvent;
import dev.sigmawatch.monitor.MonitorKind;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.simulation.Fault;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Follows one injected fault: when each monitor first finds it. Times count from the fault's start.
 */
public final class Detection implements Consumer<StationReport> {
  private final Fault fault;
  private final ElapsedTime elapsed = new ElapsedTime();
  private final Map<MonitorKind, Finding> findings = new EnumMap<>(MonitorKind.class);
  private long samples;
  private double availableSeconds;
  private double unwatchedSeconds;
  private boolean latchedBefore;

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

  @Override
  public void accept(StationReport report) {
    GpsTime time = report.time();
    double seconds = time == null ? 0 : elapsed.advance(time);
    Satellite who = fault.satellite();
    if (seconds < fault.startSeconds()) {
      latchedBefore = who == null ? report.stationAlarm() : report.alarms().contains(who);
      return;
    }
    samples +=
        report.samples().stream()
            .filter(sample -> fault.affects(sample.satellite(), seconds))
            .count();
    if (!Double.isNaN(report.facts().intervalSeconds())) {
      boolean watched =
          report.satellites().stream()
              .anyMatch(one -> one.noise() != null && fault.affects(one.satellite(), seconds));
      unwatchedSeconds += watched ? 0 : report.facts().intervalSeconds();
      availableSeconds += report.available() ? report.facts().intervalSeconds() : 0;
    }
    for (MonitorEvent event : report.events()) {
      boolean concerned = who == null || who.equals(event.satellite());
      if (concerned && event.type() != MonitorEvent.Type.CLEAR) {
        findings.putIfAbsent(
            event.monitor(),
            new Finding(event, seconds - fault.startSeconds(), unwatchedSeconds, samples));
      }
    }
  }

  public Fault fault() {
    return fault;
  }

  public Map<MonitorKind, Finding> findings() {
    return Collections.unmodifiableMap(findings);
  }

  /** The faulted samples tested so far. */
  public long samples() {
    return samples;
  }

  /** How long the station has been available under the fault. */
  public double availableSeconds() {
    return availableSeconds;
  }

  /** Whether the fault's target was already in alarm when it began. */
  public boolean latchedBefore() {
    return latchedBefore;
  }
}
