package dev.sigmawatch.pipeline;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage;
import dev.sigmawatch.format.ReceiverMessage.EphemerisMessage;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.format.ReceiverMessage.EquipmentMessage;
import dev.sigmawatch.format.ReceiverMessage.LookAnglesMessage;
import dev.sigmawatch.format.ReceiverMessage.NoticeMessage;
import dev.sigmawatch.format.ReceiverMessage.PositionMessage;
import dev.sigmawatch.format.ReceiverMessage.RtcmDetailsMessage;
import dev.sigmawatch.format.ReceiverMessage.VirtualStationMessage;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.monitor.StationMonitor;
import dev.sigmawatch.monitor.StationReport;
import java.util.function.Consumer;

/** Passes decoded messages to a monitor, and the monitor's reports to a consumer. */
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

  @Override
  public void accept(ReceiverMessage message) {
    if (message instanceof EpochMessage found) {
      process(found.epoch());
    } else if (message instanceof EphemerisMessage found) {
      monitor.orbits().add(found.ephemeris());
    } else if (message instanceof PositionMessage found) {
      if (found.stated()) {
        monitor.onPosition(found.position());
      } else {
        monitor.onApproximatePosition(found.position());
      }
    } else if (message instanceof EquipmentMessage found) {
      monitor.onEquipment(found.equipment());
    } else if (message instanceof RtcmDetailsMessage found) {
      monitor.onRtcmDetails(found.details());
    } else if (message instanceof LookAnglesMessage found) {
      monitor.onLookAngles(found.satellite(), found.angles(), found.healthy());
    } else if (message instanceof VirtualStationMessage found) {
      monitor.onVirtualStation();
      notices.accept(found.notice());
    } else if (message instanceof NoticeMessage found) {
      notices.accept(found.notice());
    }
  }

  /** An epoch that repeats the last time tag gives no report, so it cannot renew a status. */
  private void process(Epoch epoch) {
    long taken = monitor.report().facts().epochs();
    StationReport report = monitor.process(epoch);
    if (report.facts().epochs() != taken) {
      reports.accept(report);
    }
  }
}
