package dev.sigmawatch.publish.page;

import dev.sigmawatch.commissioning.CalibrationProgress;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.ProtectionLevels;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.NotAssured;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.publish.StationStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * A station at one instant, so that all that the page says of it agrees.
 *
 * @param awaited what a stream that has only just begun is waiting for, as a clause
 */
record StationView(StationStatus status, Traffic traffic, @Nullable String awaited, long nowNanos) {
  /** What has arrived within the life of an epoch. */
  record Traffic(boolean goodFrames, boolean badFrames, boolean unframedBytes) {}

  StationReport report() {
    return status.reportAt(nowNanos);
  }

  /** Whether the station is unavailable only because it is starting, which needs no remedy. */
  boolean starting() {
    StationReport report = report();
    return !report.stationAlarm()
        && (awaited != null || report.reasons().indexOf(Reason.WARMING_UP) == 0);
  }

  /** A sentence for each reason that the station is unavailable, or else that it is not assured. */
  List<String> explanations() {
    if (report().available()) {
      return report().notAssured().stream().map(cause -> sentence(cause.meaning())).toList();
    }
    List<String> sentences = new ArrayList<>();
    boolean withoutData = false;
    for (Reason reason : report().reasons()) {
      // The reasons after no_data describe an epoch that is gone, but a latch still holds.
      if (!withoutData || reason == Reason.STATION_ALARM) {
        sentences.add(sentence(explain(reason)));
      }
      withoutData |= reason == Reason.NO_DATA;
    }
    return sentences;
  }

  /** What to do about levels that are not assured, unless the chain's Model stage says it. */
  List<String> claimRemedies() {
    StationReport report = report();
    if (!report.available()) {
      return List.of();
    }
    List<NotAssured> causes = new ArrayList<>(report.notAssured());
    CalibrationProgress progress = status.calibration();
    boolean learning = progress != null && progress.stage() != CalibrationProgress.Stage.WATCHING;
    if (learning || causes.contains(NotAssured.NO_MODEL)) {
      causes.removeAll(List.of(NotAssured.NO_MODEL, NotAssured.NO_PREDICTION));
    }
    return causes.stream().map(NotAssured::remedy).toList();
  }

  private String explain(Reason reason) {
    return switch (reason) {
      case NO_DATA -> awaited == null ? reason.meaning() : awaited;
      case STATION_ALARM -> "the station's alarm is latched: " + reason.meaning();
      case LATE_DATA ->
          reason.meaning() + (status.lateness() == null ? "" : ": " + status.lateness());
      case WARMING_UP -> report().meaning(reason) + warmUpLeft();
      case LOW_RATE -> reason.meaning() + interval();
      case ALERT_LIMIT -> reason.meaning() + exceededLimits();
      default -> report().meaning(reason);
    };
  }

  private String warmUpLeft() {
    double seconds = status.report().facts().warmUpLeftSeconds();
    return Double.isNaN(seconds) ? "" : Text.format(": about %.0f s left", Math.ceil(seconds));
  }

  private String interval() {
    double seconds = status.report().facts().intervalSeconds();
    return Double.isNaN(seconds) ? "" : Text.format(": one every %.1f s", seconds);
  }

  private String exceededLimits() {
    ProtectionLevels levels =
        report().reasons().indexOf(Reason.ALERT_LIMIT) == 0 ? report().facts().overLimit() : null;
    if (levels == null) {
      return "";
    }
    IntegritySettings limits = status.report().facts().integrityCase().integrity();
    StringJoiner text = new StringJoiner(", and ", ": ", "").setEmptyValue("");
    addIfOver(text, "VPL", levels.verticalMeters(), limits.verticalAlertLimitMeters());
    addIfOver(text, "HPL", levels.horizontalMeters(), limits.horizontalAlertLimitMeters());
    return text.toString();
  }

  private static void addIfOver(
      StringJoiner text, String name, double meters, @Nullable Double limitMeters) {
    if (limitMeters != null && meters > limitMeters) {
      text.add(
          Text.format(
              "%s %.2f m against %.2f m", name, Math.ceil(meters * 100) / 100, limitMeters));
    }
  }

  /** A clause with a capital and a full stop. */
  static String sentence(String clause) {
    if (clause.isEmpty()) {
      return clause;
    }
    return Character.toUpperCase(clause.charAt(0))
        + clause.substring(1)
        + (clause.endsWith(".") ? "" : ".");
  }
}
