package dev.sigmawatch.publish.page;

import static dev.sigmawatch.publish.page.StationView.sentence;

import dev.sigmawatch.commissioning.CalibrationProgress;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.gnss.Geodetic;
import dev.sigmawatch.integrity.Design;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.Claim;
import dev.sigmawatch.monitor.status.Finding;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.StationFacts;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StationStatus.FrameCounts;
import dev.sigmawatch.publish.StationStatus.LinkStatus;
import dev.sigmawatch.publish.page.StationView.Traffic;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Judges each stage from the link to the guidance clients. A stage is good only on present
 * evidence: once the data stops, those behind the one at fault are idle, whatever they last were.
 */
final class ChainDiagnosis {

  private final StationStatus status;
  private final StationReport report;
  private final StationFacts facts;
  private final Traffic traffic;
  private final boolean hasData;

  /** The stream has only just begun, so its silence is not yet a fault. */
  private final boolean starting;

  ChainDiagnosis(StationView view) {
    status = view.status();
    traffic = status.link().connected() ? view.traffic() : new Traffic(false, false, false);
    starting = view.awaited() != null;
    report = view.report();
    facts = report.facts();
    hasData = !report.reasons().contains(Reason.NO_DATA);
  }

  List<Stage> stages(int guidanceClients) {
    List<Stage> stages = new ArrayList<>(List.of(link(), frames(), epochs()));
    Stream.of(dualFrequency(), orbits(), position(), model())
        .map(stage -> hasData ? stage : Stage.good(stage.name(), "–", "no data").idle())
        .forEach(stages::add);
    stages.add(hasData ? monitors() : latches());
    Stage guidance = Stage.good("Guidance", counted(guidanceClients, "client"), "connected");
    stages.add(guidanceClients > 0 ? guidance : guidance.idle());
    return stages;
  }

  private Stage link() {
    LinkStatus link = status.link();
    String detail = counted(link.reconnects(), "reconnect");
    if (!link.connected()) {
      // The source words its own failure, with the remedy.
      return Stage.good("Link", "down", detail).bad(link.text());
    }
    boolean silent = !traffic.goodFrames() && !traffic.badFrames() && !traffic.unframedBytes();
    if (!hasData && !starting && silent) {
      return Stage.good("Link", "silent", detail)
          .bad("The link is up but nothing arrives. Check that the receiver is on and sends here.");
    }
    return Stage.good("Link", "connected", detail);
  }

  private Stage frames() {
    FrameCounts counts = status.frames();
    Stage stage =
        Stage.good(
            "Frames",
            Text.format("%,d", counts.good()),
            Text.format("%,d damaged", counts.badChecksum() + counts.malformed()));
    if (hasData || traffic.goodFrames()) {
      return traffic.badFrames()
          ? stage.warn(
              "Damaged frames are arriving. Check the cable, and that the baud rate has room for the data.")
          : stage;
    }
    return traffic.badFrames() || traffic.unframedBytes()
        ? stage.bad(
            "Bytes arrive, but no RTCM3 or UBX frames. Check the baud rate and the receiver's output format.")
        : stage.idle();
  }

  private Stage epochs() {
    double interval = facts.intervalSeconds();
    Stage stage =
        Stage.good(
            "Epochs",
            Text.format("%,d", facts.epochs()),
            Double.isNaN(interval) ? "rate unknown" : "every " + seconds(interval));
    if (starting || (!hasData && !traffic.goodFrames())) {
      return stage.idle();
    }
    return failedBy(
        stage,
        Reason.SHUTTING_DOWN,
        Reason.INTERNAL_ERROR,
        Reason.NO_DATA,
        Reason.LATE_DATA,
        Reason.LOW_RATE,
        Reason.FROZEN_DATA,
        Reason.TIME_OFFSET);
  }

  private Stage dualFrequency() {
    Stage stage = satelliteShare("Dual frequency", satellite -> satellite.signals() != null);
    for (Finding finding : facts.findings()) {
      // A finding that accounts for a reason is shown with that reason.
      if (finding.explains() == null || !report.reasons().contains(finding.explains())) {
        stage = stage.warn(sentence(finding.cause()) + " " + finding.remedy());
      }
    }
    return failedBy(stage, Reason.SINGLE_FREQUENCY);
  }

  private Stage orbits() {
    Stage stage = satelliteShare("Orbits", satellite -> satellite.angles() != null);
    // Look angles need a position too, so their absence then says nothing about the orbits.
    boolean unknown = report.reasons().contains(Reason.NO_POSITION);
    return failedBy(unknown ? stage.idle() : stage, Reason.NO_ORBITS);
  }

  private Stage position() {
    Ecef position = facts.position();
    if (position == null) {
      return failedBy(
          Stage.good("Position", "unknown", "").idle(),
          Reason.NO_POSITION,
          Reason.POSITION_MISMATCH);
    }
    Geodetic place = Geodetic.of(position);
    double latitude = Math.toDegrees(place.latitudeRad());
    double longitude = Math.toDegrees(place.longitudeRad());
    String where =
        Text.format(
            "%.2f°%s %.2f°%s",
            Math.abs(latitude),
            latitude < 0 ? "S" : "N",
            Math.abs(longitude),
            longitude < 0 ? "W" : "E");
    if (report.reasons().contains(Reason.POSITION_MISMATCH)) {
      return failedBy(Stage.good("Position", "mismatch", where), Reason.POSITION_MISMATCH);
    }
    Enu offset = report.claim().positionOffset();
    if (offset != null && offset.lengthMeters() > Claim.NOTABLE_OFFSET_METERS) {
      return Stage.good("Position", Text.format("%.1f m off", offset.lengthMeters()), where)
          .warn(
              "The stated position is not the calibrated one, and a user of the corrections is off by as much."
                  + " The log gives the position to enter. If the antenna has moved, calibrate again.");
    }
    return Stage.good("Position", facts.rangeChecked() ? "fits ranges" : "known", where);
  }

  private Stage model() {
    long covered = count(SatelliteReport::calibrated);
    Stage stage;
    CalibrationProgress progress = status.calibration();
    if (progress != null && progress.stage() != CalibrationProgress.Stage.WATCHING) {
      stage = CalibrationStage.learning(progress);
    } else if (!facts.modelCalibrated()) {
      stage =
          Stage.good("Model", "default", "not calibrated")
              .warn(
                  "Record a day, run calibrate on it, and give the station that model. Or set auto_calibrate.");
    } else {
      String aged = report.claim().modelAged();
      stage =
          Stage.good(
              "Model",
              aged == null ? "calibrated" : "aged",
              "covers " + counted(covered, "satellite"));
      if (aged != null) {
        stage = stage.warn(sentence(aged) + " Check the antenna, and calibrate again.");
      }
      if (covered == 0 && count(satellite -> satellite.state() == SatelliteState.OK) > 0) {
        stage = stage.warn("The model covers no signal pair in view. Run calibrate on this data.");
      }
      stage = progress == null ? stage : CalibrationStage.watched(stage, progress);
    }
    return failedBy(stage, Reason.SMOOTHED_CODE);
  }

  private Stage monitors() {
    long ok = count(satellite -> satellite.state() == SatelliteState.OK);
    int alarms = report.alarms().size();
    long withheld = count(satellite -> satellite.state() == SatelliteState.WITHHELD);
    // The gate withholds a satellite now and then on healthy data, so that alone is no warning.
    String detail =
        alarms + " in alarm" + (withheld == 0 ? "" : ", " + withheld + "\u00a0withheld");
    Stage stage = Stage.good("Monitors", ok + " ok", detail);
    if (report.reasons().contains(Reason.BUDGET_NOT_MET)) {
      stage = stage.bad(sentence(Design.shortfall(facts.integrityCase())));
    } else if (report.reasons().contains(Reason.WARMING_UP)) {
      stage = stage.warn(report.remedy(Reason.WARMING_UP));
    } else if (facts.readings().stream().anyMatch(Reading::isWarning)) {
      stage =
          stage.warn(
              sentence(Reason.STATION_ALARM.meaning()) + " " + Reason.STATION_ALARM.remedy());
    } else if (alarms > 0) {
      stage =
          stage.warn(
              "A satellite in alarm is left out until its noise has been nominal for long enough."
                  + " If alarms keep coming, inspect the antenna's surroundings or calibrate again.");
    } else if (ok == 0) {
      stage = stage.idle();
    }
    return failedBy(
        stage,
        Reason.NOISE_BURST,
        Reason.STATION_ALARM,
        Reason.TOO_FEW_SATELLITES,
        Reason.ALERT_LIMIT);
  }

  /** The monitors' stage without data: nothing is tested, but what was latched still is. */
  private Stage latches() {
    int alarms = report.alarms().size();
    String figure = report.stationAlarm() ? "station alarm" : "–";
    Stage stage = Stage.good("Monitors", figure, alarms == 0 ? "no data" : alarms + " in alarm");
    return failedBy(stage.idle(), Reason.STATION_ALARM);
  }

  /** The stage, marked bad if any of the reasons that it answers for applies. */
  private Stage failedBy(Stage stage, Reason... reasons) {
    for (Reason reason : reasons) {
      if (report.reasons().contains(reason)) {
        return stage.bad(report.remedy(reason));
      }
    }
    return stage;
  }

  private Stage satelliteShare(String name, Predicate<SatelliteReport> test) {
    long passing = count(test);
    Stage stage = Stage.good(name, passing + " of " + report.satellites().size(), "satellites");
    return passing > 0 ? stage : stage.idle();
  }

  private long count(Predicate<SatelliteReport> test) {
    return report.satellites().stream().filter(test).count();
  }

  private static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  private static String seconds(double value) {
    return Text.format(value < 0.995 ? "%.2f s" : "%.0f s", value);
  }
}
