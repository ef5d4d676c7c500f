package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.Smoothing;
import dev.sigmawatch.integrity.IntegrityCase;
import org.jspecify.annotations.Nullable;

/**
 * The circumstances of a report, for metrics, the page and summaries.
 *
 * @param integrityCase the case at the sample period that the data really gives
 * @param intervalSeconds the observation interval; NaN until two epochs have come
 * @param modelCalibrated whether the model in force has any calibrated curve
 * @param epochs epochs taken since the start
 * @param slips arcs broken since the start by a flagged or detected carrier slip
 * @param fastThreshold NaN while the fast monitor is off
 * @param fastOffReason why the fast monitor is off; null while it runs
 * @param stationCusum NaN while the station monitor is off, as is its threshold
 * @param stationWarning whether a warning of the station monitor stands
 */
public record StationFacts(
    IntegrityCase integrityCase,
    double intervalSeconds,
    @Nullable Ecef position,
    Equipment equipment,
    Smoothing smoothing,
    boolean modelCalibrated,
    long epochs,
    long slips,
    double fastThreshold,
    @Nullable String fastOffReason,
    double stationCusum,
    double stationThreshold,
    boolean stationWarning) {

  /** How long an epoch stays good: the larger of 2 s and 2.5 observation intervals. */
  public double epochLifetimeSeconds() {
    return Double.isNaN(intervalSeconds) ? 2 : Math.max(2, 2.5 * intervalSeconds);
  }
}
