package dev.sigmawatch.pipeline;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.VirtualStation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.StationMonitor;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.orbit.Ephemeris;
import java.util.function.Consumer;

/** Passes what a decoder finds to a monitor, and the monitor's reports on. */
public final class StationFeed implements ReceiverListener {
  private final StationMonitor monitor;
  private final Consumer<StationReport> reports;
  private final Consumer<Notice> notices;

  public StationFeed(
      StationMonitor monitor, Consumer<StationReport> reports, Consumer<Notice> notices) {
    this.monitor = monitor;
    this.reports = reports;
    this.notices = notices;
  }

  /** An epoch that repeats the last time tag gives no report, so it cannot renew a status. */
  @Override
  public void onEpoch(Epoch epoch) {
    long taken = monitor.report().facts().epochs();
    StationReport report = monitor.process(epoch);
    if (report.facts().epochs() != taken) {
      reports.accept(report);
    }
  }

  @Override
  public void onEphemeris(Ephemeris ephemeris) {
    monitor.orbits().add(ephemeris);
  }

  @Override
  public void onPosition(Ecef position) {
    monitor.onPosition(position);
  }

  @Override
  public void onApproximatePosition(Ecef position) {
    monitor.onApproximatePosition(position);
  }

  @Override
  public void onEquipment(Equipment equipment) {
    monitor.onEquipment(equipment);
  }

  @Override
  public void onLookAngles(Satellite satellite, LookAngles angles, boolean healthy) {
    monitor.onLookAngles(satellite, angles, healthy);
  }

  @Override
  public void onNotice(Notice notice) {
    if (notice.key().equals(VirtualStation.NOTICE_KEY)) {
      monitor.onVirtualStation();
    }
    notices.accept(notice);
  }
}
