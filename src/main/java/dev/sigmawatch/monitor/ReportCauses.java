package dev.sigmawatch.monitor;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.Design;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.ProtectionLevels;
import dev.sigmawatch.monitor.Verdict.Service;
import dev.sigmawatch.monitor.status.ApproachLevels;
import dev.sigmawatch.monitor.status.ApproachReport;
import dev.sigmawatch.monitor.status.Cause;
import dev.sigmawatch.monitor.status.Cause.Effect;
import dev.sigmawatch.monitor.status.Claim;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.DetectorKind;
import dev.sigmawatch.monitor.status.Finding;
import dev.sigmawatch.monitor.status.NotAssured;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.StationFacts;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the causes in one report and words them with its figures, which gives its verdict. */
final class ReportCauses {
  private final StationReport report;
  private final StationFacts facts;

  /** Without data, the warnings and findings are of an epoch that is gone. */
  private final boolean hasData;

  ReportCauses(StationReport report) {
    this.report = report;
    facts = report.facts();
    hasData = !report.reasons().contains(Reason.NO_DATA);
  }

  Verdict verdict() {
    List<Cause> ofStation = new ArrayList<>();
    Reason.current(report.reasons()).forEach(reason -> ofStation.add(explain(reason)));
    // Before the first epoch, it is not known which signals the model has to cover.
    if (report.time() != null) {
      Set<NotAssured> obstacles = report.claim().obstacles();
      obstacles.forEach(cause -> ofStation.add(Cause.of(cause, obstacles)));
    }
    List<Cause> ofApproaches = new ArrayList<>();
    addLatches(false, ofStation);
    addLatches(true, ofApproaches);
    for (Cause warning : hasData ? warnings() : List.<Cause>of()) {
      (warning.code().startsWith(DetectorKey.SMOOTHED) ? ofApproaches : ofStation).add(warning);
    }
    addSiteFindings(ofStation);
    List<Service> services = new ArrayList<>();
    services.add(new Service(Verdict.STATION, report.reasons(), ofStation));
    for (ApproachReport approach : report.approaches()) {
      List<Cause> causes = new ArrayList<>(ofStation);
      addOwnCauses(approach, causes);
      causes.addAll(ofApproaches);
      services.add(new Service(approach.approach().id(), approach.reasons(), causes));
    }
    return new Verdict(services);
  }

  private Cause explain(Reason reason) {
    Cause cause = Cause.of(reason).reworded(report.meaning(reason), report.remedy(reason));
    double warmUpLeftSeconds = Math.ceil(facts.warmUpLeftSeconds());
    ProtectionLevels over = facts.overLimit();
    if (reason == Reason.STATION_ALARM) {
      return cause.reworded("the station's alarm is latched: " + cause.meaning(), cause.remedy());
    } else if (reason == Reason.WARMING_UP && !Double.isNaN(warmUpLeftSeconds)) {
      return cause.detailed(Text.format("about %.0f s left", warmUpLeftSeconds));
    } else if (reason == Reason.LOW_RATE && !Double.isNaN(facts.intervalSeconds())) {
      return cause.detailed(Text.format("one every %.1f s", facts.intervalSeconds()));
    } else if (reason == Reason.BUDGET_NOT_MET) {
      return cause.reworded(cause.meaning(), Cause.sentence(Design.remedy(facts.integrityCase())));
    } else if (reason == Reason.ALERT_LIMIT && over != null) {
      IntegritySettings limits = facts.integrityCase().integrity();
      return overLimit(
          cause,
          excess("VPL", over.verticalMeters(), limits.verticalAlertLimitMeters()),
          excess("HPL", over.horizontalMeters(), limits.horizontalAlertLimitMeters()));
    }
    return cause;
  }

  private void addOwnCauses(ApproachReport one, List<Cause> causes) {
    Approach approach = one.approach();
    if (one.available() && !one.availableAhead()) {
      causes.add(Cause.lookAhead(approach.id()));
    }
    if (!report.available()) {
      return;
    }
    for (Reason reason : one.reasons()) {
      Cause cause = Cause.of(reason, approach.id());
      ApproachLevels levels = one.computed();
      causes.add(
          overLimit(
              cause,
              excess("VPL", levels.verticalMeters(), approach.verticalAlertLimitMeters()),
              excess("LPL", levels.lateralMeters(), approach.lateralAlertLimitMeters())));
    }
  }

  private static Cause overLimit(Cause cause, String vertical, String sideways) {
    String both = vertical + (vertical.isEmpty() || sideways.isEmpty() ? "" : ", and ") + sideways;
    return both.isEmpty() ? cause : cause.detailed(both);
  }

  /** Empty unless the level is over a limit. */
  private static String excess(String name, double meters, @Nullable Double limitMeters) {
    return limitMeters != null && meters > limitMeters
        ? Text.format("%s %.2f m against %.2f m", name, Math.ceil(meters * 100) / 100, limitMeters)
        : "";
  }

  private void addLatches(boolean ofApproaches, List<Cause> causes) {
    Map<String, List<Satellite>> byChannel = new LinkedHashMap<>();
    for (DetectorKey latch : report.latches()) {
      if (latch.bearsOnApproachesOnly() != ofApproaches) {
        continue;
      }
      if (latch.satellite() != null) {
        byChannel.computeIfAbsent(latch.channel(), key -> new ArrayList<>()).add(latch.satellite());
      } else if (ofApproaches) {
        causes.add(Cause.SMOOTHED_STATION_ALARM);
      }
    }
    byChannel.forEach((channel, satellites) -> causes.add(Cause.alarm(channel, satellites)));
  }

  private List<Cause> warnings() {
    Map<String, List<Satellite>> byWarning = new LinkedHashMap<>();
    for (Reading reading : facts.readings()) {
      if (reading.kind().scope() == DetectorKind.Scope.STATION && warns(reading)) {
        byWarning.put(reading.kind().warning(), List.of());
      }
    }
    for (SatelliteReport satellite : report.satellites()) {
      for (Reading reading : satellite.readings()) {
        if (warns(reading)) {
          byWarning
              .computeIfAbsent(reading.kind().warning(), key -> new ArrayList<>())
              .add(satellite.satellite());
        }
      }
    }
    return byWarning.entrySet().stream()
        .map(one -> Cause.warning(one.getKey(), one.getValue()))
        .toList();
  }

  private static boolean warns(Reading reading) {
    return reading.isWarning() && reading.kind().warning() != null;
  }

  private void addSiteFindings(List<Cause> causes) {
    Claim claim = report.claim();
    if (claim.modelAged() != null) {
      causes.add(Cause.modelAged(claim.modelAged()));
    }
    Enu offset = claim.positionOffset();
    if (offset != null && offset.lengthMeters() > Claim.NOTABLE_OFFSET_METERS) {
      causes.add(Cause.positionOffset(offset.lengthMeters()));
    }
    for (Finding finding : hasData ? facts.findings() : List.<Finding>of()) {
      // A finding that accounts for a reason is already in that reason's words.
      if (finding.explains() == null || !report.reasons().contains(finding.explains())) {
        causes.add(Cause.of("data_defect", Effect.NOTE, finding.cause(), finding.remedy()));
      }
    }
    List<Satellite> excluded =
        report.satellites().stream()
            .filter(satellite -> satellite.state() == SatelliteState.EXCLUDED)
            .map(SatelliteReport::satellite)
            .toList();
    if (!excluded.isEmpty()) {
      causes.add(Cause.excluded(excluded));
    }
  }
}
