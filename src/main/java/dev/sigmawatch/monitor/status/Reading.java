package dev.sigmawatch.monitor.status;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where one detector stands, for one satellite or for the station.
 *
 * @param statistic NaN while there is none, as in the station's reading of a satellite detector
 * @param threshold NaN while the detector is off
 * @param offReason why the detector is off, where that needs saying
 */
public record Reading(
    DetectorKind kind,
    double statistic,
    double threshold,
    Verdict verdict,
    @Nullable String offReason) {

  /** What the detector makes of its statistic. */
  public enum Verdict {
    OFF,
    PASS,
    WARNING,
    ALARM
  }

  public static Reading of(DetectorKind kind, double statistic, double threshold, boolean warning) {
    return new Reading(kind, statistic, threshold, warning ? Verdict.WARNING : Verdict.PASS, null);
  }

  public static Reading off(DetectorKind kind, @Nullable String reason) {
    return new Reading(kind, Double.NaN, Double.NaN, Verdict.OFF, reason);
  }

  /** The reading of one kind among several; off if there is none. */
  public static Reading find(List<Reading> readings, DetectorKind kind) {
    for (int i = 0; i < readings.size(); i++) {
      if (readings.get(i).kind.name().equals(kind.name())) {
        return readings.get(i);
      }
    }
    return off(kind, null);
  }

  /**
   * A satellite's reading under this one of the station. Without a statistic the test is off for
   * it.
   */
  public Reading ofSatellite(double own, boolean warning) {
    return Double.isNaN(own) ? off(kind, null) : of(kind, own, threshold, warning);
  }

  public boolean isWarning() {
    return verdict == Verdict.WARNING;
  }
}
