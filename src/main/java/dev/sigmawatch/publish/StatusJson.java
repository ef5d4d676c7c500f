package dev.sigmawatch.publish;

import dev.sigmawatch.commissioning.CalibrationProgress;
import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.ProtectionLevels;
import dev.sigmawatch.json.JsonWriter;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.Claim;
import dev.sigmawatch.monitor.status.DetectorKind;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.StationFacts;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The members of a status, the same on the guidance port and over HTTP. */
public final class StatusJson {
  // Enough for a client to recompute the levels within 0.1%, with weak geometry and small sigmas.
  private static final int ANGLE_DECIMALS = 4;
  private static final int SIGMA_DECIMALS = 5;
  private static final int LEVEL_DECIMALS = 4;

  /** For CUSUM statistics and their thresholds. */
  public static final int STATISTIC_DECIMALS = 3;

  /** Looked up because lower-casing a name for every satellite shows in a profile. */
  static final Map<SatelliteState, String> STATE_NAMES = new EnumMap<>(SatelliteState.class);

  static {
    for (SatelliteState state : SatelliteState.values()) {
      STATE_NAMES.put(state, state.wireName());
    }
  }

  /** Likewise. A receiver has a handful of pairs, and the signals allow no more than 55,000. */
  private static final Map<SignalPair, String> PAIR_NAMES = new ConcurrentHashMap<>();

  private StatusJson() {}

  /** A buffer size that the status seldom outgrows. */
  public static int expectedBytes(StationStatus status) {
    int approaches = status.report().approaches().size();
    int perSatellite = approaches == 0 ? 435 : 660 + 6 * approaches;
    return 1250 + 160 * approaches + perSatellite * status.report().satellites().size();
  }

  /** Writes every member, as of now. */
  public static void write(JsonWriter json, StationStatus status, long nowNanos, long unixMillis) {
    StationReport report = writeStation(json, status, nowNanos, unixMillis);
    ApproachJson.writeVerdicts(json, report, true);
    json.name("satellites").beginArray();
    for (SatelliteReport satellite : report.satellites()) {
      writeSatellite(json, satellite);
    }
    json.endArray();
  }

  /** Writes every member but the satellites, and returns the report that they describe. */
  public static StationReport writeVerdict(
      JsonWriter json, StationStatus status, long nowNanos, long unixMillis) {
    StationReport report = writeStation(json, status, nowNanos, unixMillis);
    ApproachJson.writeVerdicts(json, report, false);
    return report;
  }

  private static StationReport writeStation(
      JsonWriter json, StationStatus status, long nowNanos, long unixMillis) {
    StationReport report = status.reportAt(nowNanos);
    json.name("station").text(status.station());
    writeTime(json, report.time());
    json.name("mode").value(status.mode());
    json.name("integrity").value(report.integrity());
    json.name("not_assured").beginArray();
    report.notAssured().forEach(json::value);
    json.endArray();
    json.name("state").text(report.available() ? "available" : "unavailable");
    json.name("reason").value(report.available() ? null : report.reasons().get(0));
    json.name("reasons").beginArray();
    for (Reason reason : report.reasons()) {
      json.value(reason);
    }
    json.endArray();
    json.name("sent_unix_ms").value(unixMillis);
    json.name("delay_ms").rounded(status.delaySeconds() * 1000, 0);
    CalibrationProgress calibration = status.calibration();
    if (calibration != null) {
      writeCalibration(json, calibration);
    }
    json.name("data_age_ms").rounded(status.dataAgeSeconds(nowNanos) * 1000, 0);
    json.name("valid_for_ms").value(status.validForMillis(nowNanos));
    ProtectionLevels levels = report.levels();
    json.name("vpl_m")
        .roundedUp(levels == null ? Double.NaN : levels.verticalMeters(), LEVEL_DECIMALS);
    json.name("hpl_m")
        .roundedUp(levels == null ? Double.NaN : levels.horizontalMeters(), LEVEL_DECIMALS);
    IntegrityCase integrityCase = report.facts().integrityCase();
    json.name("k_ff").rounded(integrityCase.faultFreeMultiplier(), 4);
    json.name("buffer_ratio").rounded(integrityCase.integrity().bufferRatio(), 6);
    json.name("alarms").beginArray();
    for (Satellite satellite : report.alarms()) {
      json.text(satellite);
    }
    json.endArray();
    json.name("station_alarm").value(report.stationAlarm());
    for (Reading reading : report.facts().readings()) {
      if (reading.kind().scope() == DetectorKind.Scope.STATION) {
        writeWarning(json, reading);
        writeStatistic(json, reading);
      }
    }
    json.name("state_saved").value(status.stateSaved());
    StationFacts facts = report.facts();
    json.name("model_id").text(facts.modelId());
    writeClaim(json, report.claim());
    IntegrityCaseJson.writeInForce(json.name("integrity_case"), integrityCase, report.claim());
    json.name("interval_s").rounded(facts.acceptedIntervalSeconds(), 3);
    json.name("range_check").value(facts.rangeChecked());
    json.name("warm_up_left_s").roundedUp(facts.warmUpLeftSeconds(), 0);
    return report;
  }

  /** Writes {@code gps_week} and {@code gps_tow_s}, to the microsecond. */
  public static void writeTime(JsonWriter json, @Nullable GpsTime exact) {
    // Rounded before it is split, so that the time of week never reads 604800.
    GpsTime time = exact == null ? null : new GpsTime((exact.nanos() + 500) / 1000 * 1000);
    json.name("gps_week").rounded(time != null && time.isDated() ? time.week() : Double.NaN, 0);
    json.name("gps_tow_s").rounded(time == null ? Double.NaN : time.secondsOfWeek(), 6);
  }

  private static void writeClaim(JsonWriter json, Claim claim) {
    json.name("case_id").text(claim.caseId());
    json.name("model_aged").text(claim.modelAged());
    json.name("position_offset_m");
    Enu offset = claim.positionOffset();
    if (offset == null) {
      json.nullValue();
      return;
    }
    json.beginArray();
    json.rounded(offset.eastMeters(), 3);
    json.rounded(offset.northMeters(), 3);
    json.rounded(offset.upMeters(), 3);
    json.endArray();
  }

  private static void writeCalibration(JsonWriter json, CalibrationProgress calibration) {
    json.name("calibration").beginObject();
    json.name("stage").text(calibration.stage().wireName());
    json.name("progress").rounded(calibration.share(), 3);
    json.name("check_failed").text(calibration.checkFailed());
    json.name("drift").text(calibration.drift());
    json.name("offer").text(calibration.offer());
    json.name("time_left_s").rounded(calibration.secondsLeft(), 0);
    json.name("next_step").text(calibration.nextStep());
    json.name("grade").text(calibration.grade());
    json.endObject();
  }

  private static void writeSatellite(JsonWriter json, SatelliteReport satellite) {
    LookAngles angles = satellite.angles();
    json.beginObject();
    json.name("id").text(satellite.satellite());
    SignalPair pair = satellite.signals();
    json.name("signals")
        .text(pair == null ? null : PAIR_NAMES.computeIfAbsent(pair, SignalPair::toString));
    json.name("state").text(STATE_NAMES.get(satellite.state()));
    json.name("elevation_deg")
        .rounded(angles == null ? Double.NaN : angles.elevationDeg(), ANGLE_DECIMALS);
    json.name("azimuth_deg")
        .rounded(angles == null ? Double.NaN : angles.azimuthDeg(), ANGLE_DECIMALS);
    json.name("sigma_nominal_m").rounded(satellite.sigmaNominalMeters(), SIGMA_DECIMALS);
    json.name("sigma_inflated_m").roundedUp(satellite.sigmaInflatedMeters(), SIGMA_DECIMALS);
    json.name("code_bias_m").rounded(satellite.codeBiasMeters(), 3);
    List<Reading> readings = satellite.readings();
    writeStatistic(json, readings.get(0));
    json.name("model").text(satellite.calibrated() ? "calibrated" : "default");
    json.name("alarm_monitor").text(satellite.alarmDetector());
    for (int i = 1; i < readings.size(); i++) {
      writeStatistic(json, readings.get(i));
      writeWarning(json, readings.get(i));
    }

    json.name("noise_m").rounded(satellite.error().measuredMeters(), LEVEL_DECIMALS);
    json.name("sigma_constant_m").roundedUp(satellite.error().restSigmaMeters(), SIGMA_DECIMALS);
    json.name("withheld_by").value(satellite.withheldBy());
    ApproachJson.writeSmoothed(json, satellite);
    json.endObject();
  }

  private static void writeStatistic(JsonWriter json, Reading reading) {
    String member = reading.kind().statistic();
    if (member != null) {
      json.name(member).rounded(reading.statistic(), STATISTIC_DECIMALS);
    }
  }

  private static void writeWarning(JsonWriter json, Reading reading) {
    String member = reading.kind().warning();
    if (member != null) {
      json.name(member).value(reading.isWarning());
    }
  }
}
