package dev.sigmawatch.verdict;

import dev.sigmawatch.commissioning.CalibrationProgress;
import dev.sigmawatch.config.ModelFile;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.monitor.Bench;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.ApproachLevels;
import dev.sigmawatch.monitor.status.ApproachReport;
import dev.sigmawatch.monitor.status.Claim;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.MonitorState;
import dev.sigmawatch.monitor.status.NotAssured;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.publish.Mode;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.Simulator;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * A row of the table: a station with the approach rwy27, in one state. Latches, warnings and limits
 * come from a real monitor on the demo's simulated receiver. The other reasons and causes are put
 * on its last report, as the daemon does with late data.
 *
 * @param codes the causes that every output must name, and no others
 * @param alerts those that must fire after 12 minutes, without their prefix
 */
record Situation(
    StationStatus status, List<StationReport> reports, List<String> codes, List<String> alerts) {
  static final String APPROACH = "rwy27";

  private static final NoiseModel MODEL =
      ModelFile.read(Path.of("src/main/resources/dev/sigmawatch/service/demo-model.yaml"));
  private static final Approach USUAL = Approach.standard(APPROACH, 270);
  private static final Satellite VICTIM = Satellite.parse("C01");
  private static final String DOWN = "Unavailable";
  private static final String APPROACH_DOWN = "ApproachUnavailable";
  private static final String LOST = "AssuranceLost";
  private static final List<StationReport> HEALTHY = run(bench -> {});

  static List<Situation> all() {
    List<Situation> rows = new ArrayList<>(List.of(row("healthy", HEALTHY, "", "")));
    addReasons(rows);
    addCausesOfNotAssured(rows);
    addLatchesAndWarnings(rows);
    addApproaches(rows);
    addDaemonFindings(rows);
    return rows;
  }

  String id() {
    return status.station();
  }

  /** Whether a replay can know all of it. */
  boolean isReplayable() {
    return status.stateSaved() && status.calibration() == null;
  }

  private static void addReasons(List<Situation> rows) {
    for (Reason reason :
        EnumSet.complementOf(EnumSet.of(Reason.NO_SMOOTHED_SIGMA, Reason.STATION_ALARM))) {
      String own =
          switch (reason) {
            case NO_DATA, LATE_DATA, LOW_RATE, TIME_OFFSET -> " NoData";
            case FROZEN_DATA -> " FrozenData";
            case POSITION_MISMATCH -> " PositionMismatch";
            case NOISE_BURST -> " NoiseBursts";
            default -> "";
          };
      rows.add(
          row(
              reason.wireName(),
              ending(last -> last.withdrawn(reason)),
              reason.wireName(),
              DOWN + own));
    }
  }

  private static void addCausesOfNotAssured(List<Situation> rows) {
    for (NotAssured cause : EnumSet.complementOf(EnumSet.of(NotAssured.UNAVAILABLE))) {
      String alert = cause == NotAssured.LATCHES_LOST ? "LatchesLost" : LOST;
      rows.add(
          row(
              cause.wireName(),
              ending(last -> last.notAssuredFor(cause)),
              cause.wireName(),
              alert));
    }
    Claim aged =
        new Claim(
            Set.of(),
            true,
            "0",
            new Enu(3, -4, 12),
            "the code noise of GPS has outgrown the model",
            Map.of(Constellation.GPS, 1.31));
    rows.add(
        row(
            "aged-and-offset",
            ending(last -> with(last, aged, last.approaches().get(0))),
            "model_aged position_offset",
            "PositionOffset"));
  }

  private static void addLatchesAndWarnings(List<Situation> rows) {
    for (String detector : List.of("variance", "fast", "range", "quiet")) {
      rows.add(row(detector + "-latch", latched(detector, VICTIM), "alarm", "SatelliteAlarm"));
    }
    rows.add(
        row(
            "carrier-latch",
            run(
                excluding(),
                IntegritySettings.DEFAULTS,
                USUAL,
                bench -> bench.fault("C01:carrier=0.05")),
            "carrier_alarm",
            "CarrierAlarm"));
    rows.add(row("smoothed-latch", latched("smoothed", VICTIM), "smoothed_alarm", "SmoothedAlarm"));
    rows.add(
        row("station-latch", latched("station", null), "station_alarm", DOWN + " StationAlarm"));
    rows.add(
        row(
            "smoothed-station-latch",
            latched("smoothed_station", null),
            "station_alarm smoothed_station_alarm",
            APPROACH_DOWN + " ApproachStopped SmoothedStationAlarm"));
    IntegritySettings tight = new IntegritySettings(1.5, 6e-6, 1e-6, null, false, 5.0, 1.0, null);
    rows.add(
        row(
            "latch-over-limit",
            run(excluding(), tight, USUAL, latch("variance", VICTIM)),
            "alert_limit alarm",
            DOWN + " SatelliteAlarm"));
    rows.add(
        row(
            "carrier-warning",
            run(bench -> bench.fault("C01:carrier=0.05")),
            "carrier_warning",
            "CarrierWarning"));
    rows.add(row("fast-warning", withFastWarning(), "fast_warning", "NoiseWarning"));
    rows.add(
        row(
            "station-warning",
            run(
                Bench.responding(Response.WARN, Response.WARN),
                IntegritySettings.DEFAULTS,
                USUAL,
                Situation::raiseStationSums),
            "budget station_warning smoothed_station_warning",
            LOST + " NoiseWarning"));
    rows.add(
        row(
            "excluded",
            run(bench -> bench.monitor.setExcluded(VICTIM, true)),
            "excluded",
            "SatelliteExcluded"));
  }

  private static void addApproaches(List<Situation> rows) {
    Approach tight = new Approach(APPROACH, 270, 3, 1, 40, USUAL.airborne(), 0, 0, 150);
    rows.add(
        row(
            "approach-over-limit",
            run(MonitorSettings.DEFAULTS, IntegritySettings.DEFAULTS, tight, bench -> {}),
            "alert_limit",
            APPROACH_DOWN));
    for (Reason reason :
        List.of(
            Reason.NOISE_BURST,
            Reason.WARMING_UP,
            Reason.TOO_FEW_SATELLITES,
            Reason.NO_SMOOTHED_SIGMA)) {
      rows.add(
          row(
              "approach-" + reason.wireName(),
              ending(
                  last ->
                      with(last, last.claim(), ApproachReport.unavailable(USUAL, List.of(reason)))),
              reason.wireName(),
              APPROACH_DOWN + (reason == Reason.NO_SMOOTHED_SIGMA ? " ApproachStopped" : "")));
    }
    rows.add(row("approach-ending", ending(Situation::withBadLookAhead), "look_ahead", ""));
  }

  private static void addDaemonFindings(List<Situation> rows) {
    rows.add(
        row(
            "disk-full",
            HEALTHY,
            "No space left on device",
            null,
            "state_not_saved",
            "StateNotSaved"));
    CalibrationProgress checking =
        new CalibrationProgress(
            CalibrationProgress.Stage.CHECKING,
            0.9,
            "the noise fell",
            null,
            null,
            "The site is fair.");
    rows.add(
        row(
            "check-failed",
            ending(last -> last.notAssuredFor(NotAssured.NO_MODEL)),
            null,
            checking,
            "no_model check_failed",
            LOST + " CalibrationFailed"));
    CalibrationProgress watching =
        new CalibrationProgress(
            CalibrationProgress.Stage.WATCHING,
            0.5,
            null,
            "it is noisier",
            "offer.yaml holds a better model",
            "The site is good.");
    rows.add(row("drifted", HEALTHY, null, watching, "drift offer", "ModelDrifted ModelOffered"));
  }

  private static Situation row(
      String id, List<StationReport> reports, String codes, String alerts) {
    return row(id, reports, null, null, codes, alerts);
  }

  private static Situation row(
      String id,
      List<StationReport> reports,
      String stateProblem,
      CalibrationProgress calibration,
      String codes,
      String alerts) {
    StationReport last = reports.get(reports.size() - 1).repeated();
    long now = System.nanoTime();
    StationStatus status =
        new StationStatus(
            id,
            last,
            Mode.LIVE,
            now,
            now + Duration.ofMinutes(20).toNanos(),
            stateProblem,
            new StationStatus.LinkStatus("tcp://127.0.0.1:2101", true, "connected", 0),
            StationStatus.FrameCounts.NONE,
            Double.NaN,
            null,
            last.notAssured().contains(NotAssured.LATCHES_LOST) ? "state.bin is damaged" : null,
            calibration,
            last.time().plusSeconds(-3 * 86_400));
    return new Situation(status, reports, words(codes), words(alerts));
  }

  private static List<String> words(String text) {
    return text.isEmpty() ? List.of() : List.of(text.split(" "));
  }

  /** The healthy run, with its last report changed. */
  private static List<StationReport> ending(UnaryOperator<StationReport> change) {
    List<StationReport> reports = new ArrayList<>(HEALTHY);
    reports.add(change.apply(reports.remove(reports.size() - 1)));
    return reports;
  }

  private static StationReport withBadLookAhead(StationReport report) {
    ApproachReport now = report.approaches().get(0);
    ApproachLevels levels =
        new ApproachLevels(now.levels().verticalMeters(), now.levels().lateralMeters(), 11, 12);
    return with(
        report, report.claim(), new ApproachReport(USUAL, List.of(), levels, now.satellites()));
  }

  private static StationReport with(StationReport report, Claim claim, ApproachReport approach) {
    return new StationReport(
        report.time(),
        report.reasons(),
        claim,
        report.levels(),
        report.satellites(),
        report.latches(),
        report.events(),
        report.samples(),
        report.facts(),
        List.of(approach));
  }

  private static List<StationReport> latched(String detector, Satellite satellite) {
    return run(excluding(), IntegritySettings.DEFAULTS, USUAL, latch(detector, satellite));
  }

  private static Consumer<Bench> latch(String detector, Satellite satellite) {
    return bench ->
        bench.monitor.restore(
            new MonitorState(
                Set.of(new DetectorKey(detector, satellite)),
                Map.of(),
                null,
                List.of(),
                List.of()));
  }

  private static void raiseStationSums(Bench bench) {
    Map<DetectorKey, Double> sums =
        Map.of(
            new DetectorKey("station", null), 1e3, new DetectorKey("smoothed_station", null), 1e3);
    bench.monitor.restore(new MonitorState(Set.of(), sums, null, List.of(), List.of()));
  }

  /** The demo's model has no filters for the fast monitor, so the station calibrates some first. */
  private static List<StationReport> withFastWarning() {
    Scenario scenario = new Scenario().noiseRatio(0.8).slipsPerHour(0);
    NoiseModel model =
        new NoiseModel(
            MODEL.position(),
            MODEL.antenna(),
            MODEL.pairs(),
            Bench.calibrate(scenario, 700).model().filters(),
            MODEL.carriers(),
            MODEL.prediction());
    Bench bench = new Bench(scenario, model, USUAL);
    bench.run(250);
    bench.fault("C01:scale=3");
    bench.run(30);
    return bench.reports;
  }

  /** Settings under which every monitor latches. */
  private static MonitorSettings excluding() {
    MonitorSettings usual = MonitorSettings.DEFAULTS;
    return new MonitorSettings(
        usual.elevationMaskDeg(),
        usual.samplePeriodSeconds(),
        usual.designFaultRatio(),
        usual.falseAlarmPerSample(),
        usual.headStart(),
        Response.EXCLUDE,
        Response.EXCLUDE,
        Response.EXCLUDE,
        usual.signalPairs(),
        usual.gateSigmas(),
        usual.smoothingSeconds());
  }

  private static List<StationReport> run(Consumer<Bench> prepare) {
    return run(MonitorSettings.DEFAULTS, IntegritySettings.DEFAULTS, USUAL, prepare);
  }

  private static List<StationReport> run(
      MonitorSettings monitor,
      IntegritySettings integrity,
      Approach approach,
      Consumer<Bench> prepare) {
    Simulator simulator = new Simulator(new Scenario().noiseRatio(0.8).slipsPerHour(0));
    Bench bench = new Bench(simulator, monitor, integrity, MODEL, approach);
    prepare.accept(bench);
    bench.run(280);
    return bench.reports;
  }
}
