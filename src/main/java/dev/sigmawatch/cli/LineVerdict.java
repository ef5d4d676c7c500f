package dev.sigmawatch.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.Verdict;
import dev.sigmawatch.monitor.Verdict.Service;
import dev.sigmawatch.monitor.status.Cause;
import dev.sigmawatch.monitor.status.Cause.Effect;
import dev.sigmawatch.monitor.status.Claim;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.NotAssured;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.WireName;
import dev.sigmawatch.publish.DaemonCauses;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Reads the verdict from a status line of the guidance port. The line has the codes and not the
 * figures behind them, so each cause has its general wording.
 */
final class LineVerdict {
  private final JsonNode hello;
  private final JsonNode status;

  LineVerdict(JsonNode hello, JsonNode status) {
    this.hello = hello;
    this.status = status;
  }

  Verdict verdict() {
    List<Reason> reasons = known(Reason.class, status.path("reasons"));
    List<Cause> ofStation = new ArrayList<>();
    Reason.current(reasons).forEach(reason -> ofStation.add(Cause.of(reason)));
    if (!status.path("gps_tow_s").isNull()) {
      addObstacles(ofStation);
    }
    addAlarms(ofStation);
    addSiteFindings(ofStation);
    List<Cause> ofApproaches = new ArrayList<>();
    List<Satellite> smoothed = satellites(status.path("smoothed_alarms"));
    if (!smoothed.isEmpty()) {
      ofApproaches.add(Cause.alarm(DetectorKey.SMOOTHED, smoothed));
    }
    for (Cause warning : reasons.contains(Reason.NO_DATA) ? List.<Cause>of() : warnings()) {
      (warning.code().startsWith(DetectorKey.SMOOTHED) ? ofApproaches : ofStation).add(warning);
    }
    ofApproaches.addAll(ofStation);
    List<Service> services = new ArrayList<>();
    services.add(new Service(Verdict.STATION, reasons, ofStation));
    for (JsonNode approach : status.path("approaches")) {
      services.add(approach(approach, reasons.isEmpty(), ofApproaches));
    }
    return new Verdict(services);
  }

  /** The hello's entry for one approach of this station. */
  JsonNode settings(String approach) {
    return hello
        .path("approaches")
        .valueStream()
        .filter(one -> one.path("id").asText().equals(approach))
        .filter(one -> one.path("stations").valueStream().anyMatch(status.path("station")::equals))
        .findFirst()
        .orElse(MissingNode.getInstance());
  }

  private Service approach(JsonNode approach, boolean stationAvailable, List<Cause> shared) {
    String id = approach.path("id").asText();
    List<Reason> reasons = known(Reason.class, approach.path("reasons"));
    List<Cause> causes = new ArrayList<>(shared);
    if (stationAvailable) {
      reasons.forEach(reason -> causes.add(Cause.of(reason, id)));
    }
    if (stationAvailable && reasons.contains(Reason.STATION_ALARM)) {
      causes.add(Cause.SMOOTHED_STATION_ALARM);
    }
    JsonNode limits = settings(id);
    boolean lasts =
        approach.path("vpl_ahead_m").asDouble(Double.NaN)
                <= limits.path("vertical_alert_limit_m").asDouble()
            && approach.path("lpl_ahead_m").asDouble(Double.NaN)
                <= limits.path("lateral_alert_limit_m").asDouble();
    if (reasons.isEmpty() && !lasts) {
      causes.add(Cause.lookAhead(id));
    }
    return new Service(id, reasons, causes);
  }

  private void addObstacles(List<Cause> causes) {
    Set<NotAssured> obstacles = EnumSet.noneOf(NotAssured.class);
    obstacles.addAll(known(NotAssured.class, status.path("not_assured")));
    obstacles.remove(NotAssured.UNAVAILABLE);
    obstacles.forEach(cause -> causes.add(Cause.of(cause, obstacles)));
    // Another release may withhold the claim for a cause that this one does not know.
    String integrity = status.path("integrity").asText();
    if (obstacles.isEmpty() && status.path("reasons").isEmpty() && !integrity.equals("assured")) {
      causes.add(
          Cause.of(
              integrity,
              Effect.NOT_ASSURED,
              "the daemon makes no integrity claim",
              "See its page."));
    }
  }

  /** The line names an alarm's monitor only while the satellite is in view. */
  private void addAlarms(List<Cause> causes) {
    List<Satellite> onCarrier =
        inView(one -> one.path("alarm_monitor").asText().equals(DetectorKey.CARRIER));
    List<Satellite> others = new ArrayList<>(satellites(status.path("alarms")));
    others.removeAll(onCarrier);
    if (!others.isEmpty()) {
      causes.add(Cause.alarm("", others));
    }
    if (!onCarrier.isEmpty()) {
      causes.add(Cause.alarm(DetectorKey.CARRIER, onCarrier));
    }
  }

  private List<Cause> warnings() {
    List<Cause> causes = new ArrayList<>();
    standingWarnings(status).forEach(code -> causes.add(Cause.warning(code, List.of())));
    status
        .path("satellites")
        .valueStream()
        .flatMap(LineVerdict::standingWarnings)
        .distinct()
        .forEach(
            code -> causes.add(Cause.warning(code, inView(one -> one.path(code).asBoolean()))));
    return causes;
  }

  private static Stream<String> standingWarnings(JsonNode object) {
    return object
        .propertyStream()
        .filter(member -> member.getKey().endsWith("_warning") && member.getValue().asBoolean())
        .map(Map.Entry::getKey);
  }

  private void addSiteFindings(List<Cause> causes) {
    if (status.path("model_aged").isTextual()) {
      causes.add(Cause.modelAged(status.path("model_aged").asText()));
    }
    double offsetMeters =
        Math.sqrt(
            status
                .path("position_offset_m")
                .valueStream()
                .mapToDouble(axis -> axis.asDouble() * axis.asDouble())
                .sum());
    if (offsetMeters > Claim.NOTABLE_OFFSET_METERS) {
      causes.add(Cause.positionOffset(offsetMeters));
    }
    if (!status.path("state_saved").asBoolean(true)) {
      causes.add(DaemonCauses.stateNotSaved());
    }
    JsonNode calibration = status.path("calibration");
    causes.addAll(
        DaemonCauses.ofCalibration(
            calibration.path("check_failed").textValue(),
            calibration.path("drift").textValue(),
            calibration.path("offer").textValue()));
    List<Satellite> excluded = inView(one -> one.path("state").asText().equals("excluded"));
    if (!excluded.isEmpty()) {
      causes.add(Cause.excluded(excluded));
    }
  }

  private List<Satellite> inView(Predicate<JsonNode> test) {
    return satellites(
        status.path("satellites").valueStream().filter(test).map(one -> one.path("id")).toList());
  }

  private static List<Satellite> satellites(Iterable<JsonNode> ids) {
    List<Satellite> satellites = new ArrayList<>();
    for (JsonNode id : ids) {
      Satellite satellite = Satellite.parse(id.asText());
      if (satellite != null) {
        satellites.add(satellite);
      }
    }
    return satellites;
  }

  /** The constants that an array names. Names of a later release are left out. */
  private static <E extends Enum<E> & WireName> List<E> known(Class<E> type, JsonNode names) {
    List<String> listed = names.valueStream().map(JsonNode::asText).toList();
    return EnumSet.allOf(type).stream().filter(one -> listed.contains(one.wireName())).toList();
  }
}
