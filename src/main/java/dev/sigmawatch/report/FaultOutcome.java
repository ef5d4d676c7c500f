package dev.sigmawatch.report;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.replay.Detection;
import dev.sigmawatch.replay.FaultExposure;
import dev.sigmawatch.simulation.Fault;
import java.util.ArrayList;
import java.util.List;

/** The monitor's response to one injected fault, in words. */
final class FaultOutcome {
  private FaultOutcome() {}

  /** Injected slip flags need no detection: the monitor bridges them, or starts new arcs. */
  static boolean wentUndetected(Detection detection) {
    return detection.firstFindings().isEmpty()
        && !detection.drewResponse()
        && detection.fault().kind() != Fault.Kind.SLIP;
  }

  static String sentence(Detection detection) {
    List<String> found = detection.firstFindings().stream().map(FaultOutcome::finding).toList();
    FaultExposure exposure = detection.exposure();
    List<String> clauses = new ArrayList<>();
    if (exposure.epochs() == 0) {
      clauses.add("it affected no monitored satellite");
    } else if (wentUndetected(detection)) {
      clauses.add("not detected in " + Wording.counted(detection.samples(), "sample"));
    } else {
      clauses.add(found.isEmpty() ? "no alarm" : "time to detect: " + String.join("; ", found));
    }
    if (exposure.withheldEpochs() > 0) {
      clauses.add(
          Text.format(
              "withheld in %s, first after %.0f s",
              Wording.counted(exposure.withheldEpochs(), "epoch"),
              exposure.withheldAfterSeconds()));
    }
    Reason reason = exposure.unavailableFor();
    if (reason != null) {
      clauses.add(
          Text.format(
              "unavailable for %s after %.0f s",
              reason.wireName(), exposure.unavailableAfterSeconds()));
    }
    if (detection.fault().satellite() == null) {
      clauses.add(
          Text.format("available for %.0f s under the fault", detection.availableSeconds()));
    }
    if (detection.latchedBefore()) {
      clauses.add("an alarm was already latched when it began");
    }
    if (detection.alarmedAnyway()) {
      clauses.add("an alarm that the run without the fault raises too is not counted");
    }
    return "Injected " + detection.fault() + ": " + String.join("; ", clauses) + ".";
  }

  private static String finding(Detection.Finding finding) {
    MonitorEvent event = finding.event();
    return Text.format(
        "%s %s%s after %.0f s (%s%s)",
        event.detector(),
        event.type().wireName(),
        event.satellite() == null ? "" : " on " + event.satellite(),
        finding.seconds(),
        Wording.counted(finding.samples(), "sample"),
        finding.unwatchedSeconds() > 0
            ? Text.format(", %.0f s out of view", finding.unwatchedSeconds())
            : "");
  }
}
