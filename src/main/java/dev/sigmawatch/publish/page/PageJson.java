package dev.sigmawatch.publish.page;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.ProtectionLevels;
import dev.sigmawatch.json.JsonWriter;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.Verdict;
import dev.sigmawatch.monitor.status.ApproachLevels;
import dev.sigmawatch.monitor.status.ApproachReport;
import dev.sigmawatch.monitor.status.DetectorKind;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.StationFacts;
import dev.sigmawatch.publish.RelayTraffic;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StatusJson;
import dev.sigmawatch.publish.VerdictJson;
import java.util.Locale;

/** The parts of the page's feed. feed.js has their types. Only the page may rely on them. */
final class PageJson {
  private PageJson() {}

  /** One station in full: the members of its guidance status, and what explains them. */
  static void writeStation(
      JsonWriter json, StationView view, int guidanceClients, RelayTraffic relay, long unixMillis) {
    StationStatus status = view.status();
    StationReport report = view.report();
    StationFacts facts = report.facts();
    Verdict verdict = view.verdict();
    json.beginObject();
    StatusJson.write(json, status, view.nowNanos(), unixMillis);
    VerdictJson.write(json.name("verdict"), verdict);
    json.name("time").text(report.time());
    json.name("source").text(Text.printable(status.link().source()));
    json.name("receiver").text(Text.printable(facts.equipment().receiver()));
    json.name("antenna").text(Text.printable(facts.equipment().antenna()));
    json.name("stages").beginArray();
    new ChainDiagnosis(view).stages(guidanceClients).forEach(stage -> writeStage(json, stage));
    RelayStages.of(relay, view).forEach(stage -> writeStage(json, stage));
    json.endArray();
    json.name("detectors").beginArray();
    for (Reading reading : facts.readings()) {
      if (reading.kind().latches() || !Double.isNaN(reading.threshold())) {
        writeDetector(json, reading);
      }
    }
    json.endArray();
    json.name("approach_views").beginArray();
    for (int i = 0; i < report.approaches().size(); i++) {
      writeApproach(json, report.approaches().get(i), verdict.approaches().get(i));
    }
    json.endArray();
    writeCase(json.name("case"), facts);
    json.name("model_age_s").rounded(status.modelAgeSeconds(), 0);
    json.name("z_rms").beginObject();
    report.claim().zRms().forEach((system, rms) -> json.name(system.label()).rounded(rms, 2));
    json.endObject();
    json.endObject();
  }

  /** One row of the overview. */
  static void writeSummary(JsonWriter json, StationView view) {
    StationStatus status = view.status();
    StationReport report = view.report();
    Verdict verdict = view.verdict();
    ProtectionLevels levels = report.levels();
    int ok = 0;
    for (SatelliteReport satellite : report.satellites()) {
      ok += satellite.state() == SatelliteState.OK ? 1 : 0;
    }
    json.beginObject();
    json.name("station").text(status.station());
    json.name("mode").value(status.mode());
    json.name("headline").text(verdict.headline());
    json.name("tone").value(verdict.tone());
    json.name("states").beginArray();
    verdict.services().forEach(service -> json.value(service.state()));
    json.endArray();
    VerdictJson.writeCauses(json.name("causes"), verdict.causes(), false);
    json.name("vpl_m").roundedUp(levels == null ? Double.NaN : levels.verticalMeters(), 2);
    json.name("hpl_m").roundedUp(levels == null ? Double.NaN : levels.horizontalMeters(), 2);
    json.name("warm_up_left_s").roundedUp(report.facts().warmUpLeftSeconds(), 0);
    json.name("ok").value(ok);
    json.name("data_age_s").rounded(status.dataAgeSeconds(view.nowNanos()), 0);
    json.endObject();
  }

  private static void writeStage(JsonWriter json, Stage stage) {
    String remedy = stage.remedy();
    json.beginObject();
    json.name("name").text(stage.name());
    json.name("health").value(stage.health());
    json.name("figure").text(stage.figure());
    json.name("detail").text(stage.detail());
    json.name("remedy").text(remedy == null ? null : Text.printable(remedy));
    json.endObject();
  }

  private static void writeCase(JsonWriter json, StationFacts facts) {
    IntegrityCase inForce = facts.integrityCase();
    json.beginObject();
    json.name("threshold").exact(inForce.threshold());
    json.name("sample_period_s").rounded(inForce.samplePeriodSeconds(), 1);
    json.name("design_fault_ratio").exact(inForce.monitor().designFaultRatio());
    json.name("mttd_s").rounded(inForce.designMttdSeconds(), 1);

    json.name("monitor_risk").exact(inForce.integrity().monitorRisk());
    json.name("calibrated").value(facts.modelCalibrated());
    json.name("elevation_mask_deg").exact(inForce.monitor().elevationMaskDeg());
    json.name("vertical_alert_limit_m").exact(inForce.integrity().verticalAlertLimitMeters());
    json.name("horizontal_alert_limit_m").exact(inForce.integrity().horizontalAlertLimitMeters());
    json.name("responses").beginObject();
    for (Reading reading : facts.readings()) {
      DetectorKind kind = reading.kind();
      json.name(kind.name()).text(kind.response(inForce.monitor()).name().toLowerCase(Locale.ROOT));
    }
    json.endObject().endObject();
  }

  /** The station's reading of a detector, with the names of its members in a satellite. */
  private static void writeDetector(JsonWriter json, Reading reading) {
    DetectorKind kind = reading.kind();
    json.beginObject();
    json.name("name").text(kind.name());
    json.name("title").text(kind.title());
    json.name("per_satellite").value(kind.scope() == DetectorKind.Scope.SATELLITE);
    json.name("statistic_member").text(kind.statistic());
    json.name("warning_member").text(kind.warning());
    json.name("statistic").rounded(reading.statistic(), StatusJson.STATISTIC_DECIMALS);
    json.name("threshold").rounded(reading.threshold(), StatusJson.STATISTIC_DECIMALS);
    json.name("verdict").text(reading.verdict().name().toLowerCase(Locale.ROOT));
    json.name("off_reason").text(reading.offReason());
    json.endObject();
  }

  /** The page also shows a level that broke its limit, which the guidance line leaves out. */
  private static void writeApproach(
      JsonWriter json, ApproachReport report, Verdict.Service service) {
    Approach approach = report.approach();
    ApproachLevels levels = report.computed();
    json.beginObject();
    json.name("id").text(approach.id());
    json.name("label").text(service.state().label());
    json.name("tone").value(service.tone());
    json.name("reasons").beginArray();
    Reason.current(service.reasons()).forEach(json::value);
    json.endArray();
    json.name("lasts").value(report.availableAhead());
    json.name("look_ahead_s").exact(approach.lookAheadSeconds());
    json.name("satellites").value(report.satellites().size());
    writeLevel(
        json.name("vertical"),
        levels.verticalMeters(),
        levels.verticalAheadMeters(),
        approach.verticalAlertLimitMeters());
    writeLevel(
        json.name("lateral"),
        levels.lateralMeters(),
        levels.lateralAheadMeters(),
        approach.lateralAlertLimitMeters());
    json.endObject();
  }

  private static void writeLevel(
      JsonWriter json, double meters, double aheadMeters, double limitMeters) {
    json.beginObject();
    json.name("meters").roundedUp(meters, 2);
    json.name("ahead_m").roundedUp(aheadMeters, 2);
    json.name("limit_m").exact(limitMeters);
    json.endObject();
  }
}
