package dev.sigmawatch.cli;

import dev.sigmawatch.history.HistoryJson;
import dev.sigmawatch.history.ServiceFigures;
import dev.sigmawatch.json.JsonWriter;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.replay.ApproachTally;
import dev.sigmawatch.replay.Campaign.CampaignResult;
import dev.sigmawatch.replay.CampaignRow;
import dev.sigmawatch.replay.Detection;
import dev.sigmawatch.replay.FaultExposure;
import dev.sigmawatch.replay.LevelErrors;
import dev.sigmawatch.replay.Tally;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The members of the {@code summary} line that ends {@code replay --json}. */
final class ReplaySummaryJson {
  private ReplaySummaryJson() {}

  static JsonWriter of(Tally tally, List<Detection> detections, @Nullable CampaignResult campaign) {
    JsonWriter json = new JsonWriter(512);
    json.name("epochs").value(tally.epochs());
    json.name("samples").value(tally.samples());
    json.name("alarms").value(tally.count(MonitorEvent.Type.ALARM));
    json.name("z_rms").rounded(tally.zRms(), 4);
    json.name("availability").rounded(tally.availability(), 6);
    json.name("assured").rounded(tally.assuredShare(), 6);
    json.name("warnings").value(tally.count(MonitorEvent.Type.WARNING));
    json.name("vpl_median_m").rounded(tally.verticalLevels().quantileMeters(0.5), 2);
    json.name("vpl_p99_m").rounded(tally.verticalLevels().quantileMeters(0.99), 2);
    json.name("exceedances").value(tally.exceedances());
    json.name("worst_error_ratio").roundedUp(tally.worstErrorRatio(), 3);
    json.name("withheld").rounded(tally.withheldShare(), 6);
    json.name("bridged_slips").value(tally.last().facts().bridges());
    json.name("approaches").beginArray();
    tally.approaches().forEach(approach -> write(json, approach));
    json.endArray();
    json.name("services").beginArray();
    for (ServiceFigures service : tally.history()) {
      HistoryJson.writeFigures(json.beginObject(), service);
      json.endObject();
    }
    json.endArray();
    json.name("injections").beginArray();
    detections.forEach(detection -> write(json, detection));
    json.endArray();
    if (campaign != null) {
      write(json.name("campaign"), campaign);
    }
    return json;
  }

  private static void write(JsonWriter json, ApproachTally tally) {
    json.beginObject().name("id").text(tally.approach().id());
    json.name("availability").rounded(tally.availability(), 6);
    json.name("vpl_median_m").rounded(tally.verticalLevels().quantileMeters(0.5), 2);
    json.name("lpl_median_m").rounded(tally.lateralLevels().quantileMeters(0.5), 2);
    json.name("exceedances").value(tally.exceedances());
    json.name("worst_error_ratio").roundedUp(tally.worstErrorRatio(), 3);
    json.name("forecasts").value(tally.forecasts());
    json.name("broken_forecasts").value(tally.brokenForecasts());
    json.endObject();
  }

  private static void write(JsonWriter json, Detection detection) {
    FaultExposure exposure = detection.exposure();
    json.beginObject().name("fault").text(detection.fault());
    json.name("available_s").rounded(detection.availableSeconds(), 1);
    json.name("detections").beginArray();
    for (Detection.Finding finding : detection.firstFindings()) {
      json.beginObject().name("monitor").text(finding.event().detector());
      json.name("satellite").text(finding.event().satellite());
      json.name("time_to_detect_s").rounded(finding.seconds(), 1);
      json.name("out_of_view_s").rounded(finding.unwatchedSeconds(), 1);
      json.name("samples").value(finding.samples()).endObject();
    }
    json.endArray();
    json.name("in_use_s").rounded(exposure.inUseSeconds(), 1);
    json.name("withheld_after_s").rounded(exposure.withheldAfterSeconds(), 1);
    json.name("unavailable_after_s").rounded(exposure.unavailableAfterSeconds(), 1);
    json.endObject();
  }

  private static void write(JsonWriter json, CampaignResult campaign) {
    json.beginObject().name("onsets").value(campaign.onsets());
    Boolean held = campaign.claimHeld();
    json.name("claim").text(held == null ? "untested" : held ? "held" : "failed");
    json.name("watch_s").rounded(campaign.watchSeconds(), 1);
    write(json, campaign.errors(), campaign.assuredErrors());
    json.name("clean_exceedances").value(campaign.cleanExceedances());
    json.name("faults").beginArray();
    campaign.rows().forEach(row -> write(json, row));
    json.endArray().endObject();
  }

  private static void write(JsonWriter json, CampaignRow row) {
    json.beginObject().name("on").text(row.fault().extent().name().toLowerCase(Locale.ROOT));
    json.name("kind").text(row.fault().kind());
    json.name("size").exact(row.fault().size());
    json.name("from_start").value(row.fault().fromStart());
    json.name("responses").value(row.responses());
    json.name("response_median_s").rounded(row.medianResponseSeconds(), 1);
    json.name("alarms").value(row.alarms());
    json.name("time_to_detect_s").rounded(row.meanAlarmSeconds(), 1);
    json.name("design_time_to_detect_s").rounded(row.designSeconds(), 1);
    write(json, row.errors(), row.assuredErrors());
    json.name("phmi").exact(Double.isNaN(row.phmi()) ? null : row.phmi());
    json.name("worst_trial").beginArray();
    row.worstTrial().forEach(json::text);
    json.endArray().endObject();
  }

  private static void write(JsonWriter json, LevelErrors available, LevelErrors assured) {
    write(json, available);
    json.name("assured").beginObject();
    json.name("epochs").value(assured.station().epochs());
    json.name("approach_epochs").value(assured.approaches().epochs());
    write(json, assured);
    json.endObject();
  }

  private static void write(JsonWriter json, LevelErrors errors) {
    json.name("exceedances").value(errors.station().exceedances());
    json.name("worst_error_ratio").roundedUp(errors.station().worst(), 3);
    json.name("approach_exceedances").value(errors.approaches().exceedances());
    json.name("worst_approach_ratio").roundedUp(errors.approaches().worst(), 3);
  }
}
