package dev.sigmawatch.publish;

import dev.sigmawatch.commissioning.CalibrationProgress;
import dev.sigmawatch.monitor.Verdict;
import dev.sigmawatch.monitor.status.Cause;
import dev.sigmawatch.monitor.status.Cause.Effect;
import dev.sigmawatch.monitor.status.NotAssured;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.WireName;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Adds to a report's verdict what only the daemon knows: its link, its disk and its calibration.
 */
public final class DaemonCauses {
  public static final String STATE_NOT_SAVED = "state_not_saved";

  private DaemonCauses() {}

  /** {@code verdict} is that of the status's report. */
  public static Verdict addTo(Verdict verdict, StationStatus status) {
    Verdict known = detailed(verdict, Reason.LATE_DATA, status.lateness());
    known = detailed(known, NotAssured.LATCHES_LOST, status.latchesLost());
    if (!status.link().connected()) {
      known = detailed(known, Reason.NO_DATA, status.link().text());
    }
    if (status.stateProblem() != null) {
      known = known.with(List.of(stateNotSaved().detailed(status.stateProblem())));
    }
    if (status.latchesLost() != null && !status.hasEpoch()) {
      known = known.with(List.of(Cause.of(NotAssured.LATCHES_LOST).detailed(status.latchesLost())));
    }
    return status.calibration() == null ? known : withCalibration(known, status.calibration());
  }

  /** The state folder cannot be written. */
  public static Cause stateNotSaved() {
    return Cause.of(
        STATE_NOT_SAVED,
        Effect.WARNING,
        "alarms may not survive a restart, because the state is not saved",
        "Free or repair the state folder's disk before restarting.");
  }

  /** What a station's calibration of itself has found. Each argument is a clause, or null. */
  public static List<Cause> ofCalibration(
      @Nullable String checkFailed, @Nullable String drift, @Nullable String offer) {
    List<Cause> causes = new ArrayList<>();
    if (checkFailed != null) {
      causes.add(
          Cause.of(
              "check_failed",
              Effect.WARNING,
              "the last model failed its check: " + checkFailed,
              "The station is learning afresh. If that fails too, inspect the site."));
    }
    if (drift != null) {
      causes.add(
          Cause.of(
              "drift", Effect.WARNING, "the site has drifted: " + drift, "Check the antenna."));
    }
    if (offer != null) {
      causes.add(
          Cause.of(
              "offer",
              Effect.NOTE,
              "the file " + offer,
              "Until then, the present model stays in force."));
    }
    return causes;
  }

  private static Verdict withCalibration(Verdict verdict, CalibrationProgress progress) {
    Verdict known =
        verdict.with(ofCalibration(progress.checkFailed(), progress.drift(), progress.offer()));
    if (progress.stage() != CalibrationProgress.Stage.WATCHING) {
      for (NotAssured cause : List.of(NotAssured.NO_MODEL, NotAssured.NO_PREDICTION)) {
        known =
            known.with(
                cause.wireName(),
                one ->
                    one.reworded(
                        one.meaning(),
                        "Wait, as the station calibrates itself: " + progress.nextStep() + "."));
      }
    }
    return known;
  }

  private static Verdict detailed(Verdict verdict, WireName code, @Nullable String detail) {
    return detail == null || detail.isEmpty()
        ? verdict
        : verdict.with(code.wireName(), cause -> cause.detailed(detail));
  }
}
