package dev.sigmawatch.monitor.status;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.RtcmDetails;
import dev.sigmawatch.gnss.Smoothing;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.ProtectionLevels;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The circumstances of a report, for metrics, the page and summaries.
 *
 * @param integrityCase the case at the sample period that the data really gives
 * @param intervalSeconds the observation interval; NaN until two epochs have come
 * @param reference the position that corrections rest on: as configured or streamed, else as
 *     calibrated; null if there is none, or the pseudoranges contradict it
 * @param modelCalibrated whether the model in force has any calibrated curve
 * @param epochs epochs taken since the start
 * @param slips arcs broken since the start by a flagged or detected carrier slip
 * @param bridges slips and gaps since the start that were measured, so that the arc went on
 * @param readings the station's reading of every detector
 * @param acceptedIntervalSeconds the interval that an epoch's lifetime rests on, which follows a
 *     slower one only once that is steady
 * @param warmUpLeftSeconds until enough satellites will have been tested; NaN unless warming up
 * @param modelId names the model that the sigmas come from; null on the default curve
 * @param withheld satellite epochs that a check has withheld since the start
 * @param overLimit the levels that broke an alert limit, for an operator to read; else null
 * @param findings the defects of the data at this epoch
 */
public record StationFacts(
    IntegrityCase integrityCase,
    double intervalSeconds,
    @Nullable Ecef position,
    @Nullable Ecef reference,
    RtcmDetails rtcm,
    Equipment equipment,
    Smoothing smoothing,
    boolean modelCalibrated,
    long epochs,
    long slips,
    long bridges,
    List<Reading> readings,
    double acceptedIntervalSeconds,
    double warmUpLeftSeconds,
    @Nullable String modelId,
    long withheld,
    @Nullable ProtectionLevels overLimit,
    List<Finding> findings) {

  /** Whether the range check covered the satellites in use at this epoch. */
  public boolean rangeChecked() {
    return Reading.find(readings, DetectorKind.RANGE).verdict() != Reading.Verdict.OFF;
  }

  /** How long an epoch stays good: the larger of 2 s and 2.5 accepted intervals. */
  public double epochLifetimeSeconds() {
    return lifetimeSeconds(acceptedIntervalSeconds);
  }

  public static double lifetimeSeconds(double intervalSeconds) {
    return Double.isNaN(intervalSeconds) ? 2 : Math.max(2, 2.5 * intervalSeconds);
  }
}
