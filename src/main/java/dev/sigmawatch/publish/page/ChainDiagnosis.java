package dev.sigmawatch.publish.page;

import dev.sigmawatch.commissioning.CalibrationProgress;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.gnss.Geodetic;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.Cause;
import dev.sigmawatch.monitor.status.Claim;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.StationFacts;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StationStatus.FrameCounts;
import dev.sigmawatch.publish.StationStatus.LinkStatus;
import dev.sigmawatch.publish.page.Stage.Health;
import dev.sigmawatch.publish.page.StationView.Traffic;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Gives the figures of each stage from the link to the guidance clients, and marks the stage that
 * each of the verdict's causes lies in. Once the data stops, the stages behind the one at fault are
 * idle, whatever they last were.
 */
final class ChainDiagnosis {
  private static final String MONITORS = "Monitors";

  /** The codes of the causes that lie in each stage. All that are not listed are the monitors'. */
  private static final Map<String, Set<String>> CODES =
      Map.of(
          "Epochs",
              Set.of(
                  "shutting_down",
                  "internal_error",
                  "no_data",
                  "late_data",
                  "low_rate",
                  "frozen_data",
                  "time_offset",
                  "virtual_station"),
          "Dual frequency", Set.of("single_frequency", "data_defect"),
          "Orbits", Set.of("no_orbits"),
          "Position", Set.of("no_position", "position_mismatch", "position_offset"),
          "Model",
              Set.of(
                  "smoothed_code",
                  "no_smoothed_sigma",
                  "no_model",
                  "other_site",
                  "no_prediction",
                  "correlated",
                  "model_aged",
                  "check_failed",
                  "drift"));

  private final StationStatus status;
  private final StationReport report;
  private final StationFacts facts;
  private final List<Cause> causes;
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
    causes = view.verdict().causes();
    hasData = !report.reasons().contains(Reason.NO_DATA);
  }

  List<Stage> stages(int guidanceClients) {
    List<Stage> stages = new ArrayList<>(List.of(link(), frames(), epochs()));
    Stream.of(dualFrequency(), orbits(), position(), model())
        .map(stage -> hasData ? marked(stage) : Stage.good(stage.name(), "–", "no data").idle())
        .forEach(stages::add);
    stages.add(marked(monitors()));
    Stage guidance = Stage.good("Guidance", counted(guidanceClients, "client"), "connected");
    stages.add(guidanceClients > 0 ? guidance : guidance.idle());
    return stages;
  }

  /** The stage with the mark of the gravest cause that lies in it. */
  private Stage marked(Stage stage) {
    for (Cause cause : causes) {
      if (stageOf(cause).equals(stage.name())) {
        return switch (cause.effect()) {
          case UNAVAILABLE -> stage.with(Health.BAD);
          case NOTE -> stage;
          default -> stage.with(Health.WARN);
        };
      }
    }
    return stage;
  }

  private static String stageOf(Cause cause) {
    return CODES.entrySet().stream()
        .filter(stage -> stage.getValue().contains(cause.code()))
        .map(Map.Entry::getKey)
        .findAny()
        .orElse(MONITORS);
  }

  private Stage link() {
    LinkStatus link = status.link();
    String detail = counted(link.reconnects(), "reconnect");
    if (!link.connected()) {
      // Once the last epoch has expired, the verdict has the link's own words.
      return new Stage("Link", Health.BAD, "down", detail, hasData ? link.text() : null);
    }
    boolean silent = !traffic.goodFrames() && !traffic.badFrames() && !traffic.unframedBytes();
    if (!hasData && !starting && silent) {
      return Stage.good("Link", "silent", detail)
          .with(
              Health.BAD,
              "The link is up but nothing arrives. Check that the receiver is on and sends here.");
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
          ? stage.with(
              Health.WARN,
              "Damaged frames are arriving. Check the cable, and that the baud rate has room for the data.")
          : stage;
    }
    return traffic.badFrames() || traffic.unframedBytes()
        ? stage.with(
            Health.BAD,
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
    return marked(stage);
  }

  private Stage dualFrequency() {
    return satelliteShare("Dual frequency", satellite -> satellite.signals() != null);
  }

  private Stage orbits() {
    Stage stage = satelliteShare("Orbits", satellite -> satellite.angles() != null);
    // Look angles need a position too, so their absence then says nothing about the orbits.
    return report.reasons().contains(Reason.NO_POSITION) ? stage.idle() : stage;
  }

  private Stage position() {
    Ecef position = facts.position();
    if (position == null) {
      return Stage.good("Position", "unknown", "").idle();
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
      return Stage.good("Position", "mismatch", where);
    }
    Enu offset = report.claim().positionOffset();
    if (offset != null && offset.lengthMeters() > Claim.NOTABLE_OFFSET_METERS) {
      return Stage.good("Position", Text.format("%.1f m off", offset.lengthMeters()), where);
    }
    return Stage.good("Position", facts.rangeChecked() ? "fits ranges" : "known", where);
  }

  private Stage model() {
    CalibrationProgress progress = status.calibration();
    if (progress != null && progress.stage() != CalibrationProgress.Stage.WATCHING) {
      return Stage.good(
          "Model",
          progress.stage().wireName(),
          Text.format("%.1f\u00a0h left", progress.secondsLeft() / 3600));
    }
    if (!facts.modelCalibrated()) {
      return Stage.good("Model", "default", "not calibrated");
    }
    return Stage.good(
        "Model",
        report.claim().modelAged() == null ? "calibrated" : "aged",
        "covers " + counted(count(SatelliteReport::calibrated), "satellite"));
  }

  private Stage monitors() {
    long alarms =
        Stream.concat(report.alarms().stream(), report.approachAlarms().stream())
            .distinct()
            .count();
    if (!hasData) {
      // Nothing is tested, but what was latched still is.
      String figure = report.stationAlarm() ? "station alarm" : "–";
      return Stage.good(MONITORS, figure, alarms == 0 ? "no data" : alarms + " in alarm").idle();
    }
    long ok = count(satellite -> satellite.state() == SatelliteState.OK);
    long withheld = count(satellite -> satellite.state() == SatelliteState.WITHHELD);
    String detail =
        alarms + " in alarm" + (withheld == 0 ? "" : ", " + withheld + "\u00a0withheld");
    Stage stage = Stage.good(MONITORS, ok + " ok", detail);
    return ok == 0 ? stage.idle() : stage;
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
