package dev.sigmawatch.publish.page;

import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.ApproachLevels;
import dev.sigmawatch.monitor.status.ApproachReport;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.publish.JsonWriter;
import java.util.List;

/** A station's approaches for the page, which also shows a level that broke its limit. */
final class ApproachViews {
  private ApproachViews() {}

  static void write(JsonWriter json, StationView view) {
    json.beginArray();
    for (ApproachReport report : view.report().approaches()) {
      Approach approach = report.approach();
      ApproachLevels levels = report.computed();
      json.beginObject();
      json.name("id").text(approach.id());
      json.name("explanation").text(report.available() ? null : explanation(report, view.report()));
      json.name("starting")
          .value(view.starting() || report.reasons().equals(List.of(Reason.WARMING_UP)));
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
    json.endArray();
  }

  private static String explanation(ApproachReport approach, StationReport station) {
    if (!station.available()) {
      return "The station is unavailable.";
    }
    Reason reason = approach.reasons().get(0);
    return StationView.sentence(reason.meaning()) + " " + reason.remedy();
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
