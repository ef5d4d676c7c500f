package dev.sigmawatch.publish;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.json.JsonWriter;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.ApproachLevels;
import dev.sigmawatch.monitor.status.ApproachReport;
import dev.sigmawatch.monitor.status.ChannelReading;
import dev.sigmawatch.monitor.status.Correction;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.orbit.KeplerEphemeris;
import dev.sigmawatch.orbit.Orbits;
import dev.sigmawatch.orbit.SignalStatus;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The members that describe approaches: their settings in a hello, and their part of a status. */
public final class ApproachJson {
  private static final int DECIMALS = 4;

  private ApproachJson() {}

  /** Writes each distinct approach once, with the stations that have it. */
  public static void writeSettings(
      JsonWriter json, double smoothingSeconds, Map<String, List<Approach>> byStation) {
    Map<Approach, List<String>> stations = new LinkedHashMap<>();
    byStation.forEach(
        (station, approaches) ->
            approaches.forEach(
                one -> stations.computeIfAbsent(one, unused -> new ArrayList<>()).add(station)));
    json.name("smoothing_s").exact(smoothingSeconds);
    json.name("approaches").beginArray();
    stations.forEach((approach, ids) -> writeSettings(json, approach, ids));
    json.endArray();
  }

  private static void writeSettings(JsonWriter json, Approach approach, List<String> stations) {
    json.beginObject();
    json.name("id").text(approach.id());
    json.name("stations").beginArray();
    stations.forEach(json::text);
    json.endArray();
    json.name("heading_deg").exact(approach.headingDeg());
    json.name("glide_path_deg").exact(approach.glidePathDeg());
    json.name("vertical_alert_limit_m").exact(approach.verticalAlertLimitMeters());
    json.name("lateral_alert_limit_m").exact(approach.lateralAlertLimitMeters());
    json.name("airborne").text(approach.airborne().kind().name().toLowerCase(Locale.ROOT));
    json.name("airborne_table").beginArray();
    approach
        .airborne()
        .table()
        .forEach((degrees, meters) -> json.beginArray().exact(degrees).exact(meters).endArray());
    json.endArray();
    json.name("extra_sigma_m").exact(approach.extraSigmaMeters());
    json.name("spare_satellites").value(approach.spareSatellites());
    json.name("look_ahead_s").exact(approach.lookAheadSeconds());
    json.endObject();
  }

  /** Writes {@code smoothed_alarms} and {@code approaches}. */
  static void writeVerdicts(JsonWriter json, StationReport report, boolean withSatellites) {
    writeIds(json.name("smoothed_alarms"), report.approachAlarms());
    json.name("approaches").beginArray();
    for (ApproachReport approach : report.approaches()) {
      json.beginObject();
      json.name("id").text(approach.approach().id());
      json.name("state").text(approach.available() ? "available" : "unavailable");
      json.name("reasons").beginArray();
      for (Reason reason : approach.reasons()) {
        json.value(reason);
      }
      json.endArray();
      ApproachLevels levels = approach.levels();
      json.name("vpl_m").roundedUp(levels.verticalMeters(), DECIMALS);
      json.name("lpl_m").roundedUp(levels.lateralMeters(), DECIMALS);
      json.name("vpl_ahead_m").roundedUp(levels.verticalAheadMeters(), DECIMALS);
      json.name("lpl_ahead_m").roundedUp(levels.lateralAheadMeters(), DECIMALS);
      if (withSatellites) {
        writeIds(json.name("satellites"), approach.satellites());
      }
      json.endObject();
    }
    json.endArray();
  }

  /** Writes a satellite's members for smoothed code. */
  static void writeSmoothed(JsonWriter json, SatelliteReport satellite) {
    ChannelReading smoothed = satellite.forApproaches();
    json.name("sigma_smoothed_m")
        .roundedUp(
            smoothed != null && satellite.isInApproaches() ? smoothed.sigmaMeters() : Double.NaN,
            DECIMALS + 1);
    if (smoothed != null) {
      json.name("smoothed_state").text(StatusJson.STATE_NAMES.get(smoothed.state()));
      json.name("smoothed_noise_m").rounded(smoothed.error().measuredMeters(), DECIMALS);
      json.name("sigma_smoothed_constant_m")
          .roundedUp(smoothed.error().restSigmaMeters(), DECIMALS + 1);
      json.name("airborne_factor")
          .roundedUp(
              Double.isNaN(smoothed.sigmaMeters()) ? Double.NaN : satellite.pairFactor(), DECIMALS);
      writeCorrection(json, satellite.correction());
    }
  }

  private static void writeCorrection(JsonWriter json, @Nullable Correction correction) {
    if (correction == null) {
      json.name("correction_m")
          .nullValue()
          .name("correction_rate_m_s")
          .nullValue()
          .name("iod")
          .nullValue();
      return;
    }
    json.name("correction_m").rounded(correction.meters(), DECIMALS);
    json.name("correction_rate_m_s").rounded(correction.metersPerSecond(), DECIMALS + 1);
    OptionalInt issue = Orbits.issueOfData(correction.orbit());
    json.name("iod").rounded(issue.isPresent() ? issue.getAsInt() : Double.NaN, 0);
    // I/NAV and F/NAV share their IODnav, but give different clocks.
    if (correction.orbit() instanceof KeplerEphemeris kepler
        && kepler.signals().message() == SignalStatus.MessageKind.FNAV) {
      json.name("fnav").value(true);
    }
  }

  private static void writeIds(JsonWriter json, List<Satellite> satellites) {
    json.beginArray();
    for (Satellite satellite : satellites) {
      json.text(satellite);
    }
    json.endArray();
  }
}
