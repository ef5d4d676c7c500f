package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.Smoothing;
import dev.sigmawatch.integrity.IntegrityCase;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The circumstances of a report, for metrics, the page and summaries.
 *
 * @param integrityCase the case at the sample period that the data really gives
 * @param intervalSeconds the observation interval; NaN until two epochs have come
 * @param modelCalibrated whether the model in force has any calibrated curve
 * @param epochs epochs taken since the start
 * @param slips arcs broken since the start by a flagged or detected carrier slip
 * @param readings the station's reading of every detector
 * @param acceptedIntervalSeconds the interval that an epoch's lifetime rests on, which follows a
 *     slower one only once that is steady
 * @param warmUpLeftSeconds until enough satellites will have been tested; NaN unless warming up
 * @param modelId names the model that the sigmas come from; null on the default curve
 * @param withheld satellite epochs that a check has withheld since the start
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
    List<Reading> readings,
    double acceptedIntervalSeconds,
    double warmUpLeftSeconds,
    @Nullable String modelId,
    long withheld) {

  /**
   * With the readings of the variance, station and fast monitors alone.
   *
   * @deprecated give the readings
   */
  @Deprecated
  public StationFacts(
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
    this(
        integrityCase,
        intervalSeconds,
        position,
        equipment,
        smoothing,
        modelCalibrated,
        epochs,
        slips,
        List.of(
            Reading.of(VarianceDetector.KIND, Double.NaN, integrityCase.threshold(), false),
            Reading.of(PooledDetector.KIND, stationCusum, stationThreshold, stationWarning),
            fastOffReason == null
                ? Reading.of(FastDetector.KIND, Double.NaN, fastThreshold, false)
                : Reading.off(FastDetector.KIND, fastOffReason)),
        intervalSeconds,
        Double.NaN,
        null,
        0);
  }

  /**
   * NaN while the fast monitor is off.
   *
   * @deprecated use {@link #readings}
   */
  @Deprecated
  public double fastThreshold() {
    return Reading.find(readings, FastDetector.KIND).threshold();
  }

  /**
   * Why the fast monitor is off; null while it runs.
   *
   * @deprecated use {@link #readings}
   */
  @Deprecated
  public @Nullable String fastOffReason() {
    return Reading.find(readings, FastDetector.KIND).offReason();
  }

  /**
   * NaN while the station monitor is off.
   *
   * @deprecated use {@link #readings}
   */
  @Deprecated
  public double stationCusum() {
    return Reading.find(readings, PooledDetector.KIND).statistic();
  }

  /**
   * NaN while the station monitor is off.
   *
   * @deprecated use {@link #readings}
   */
  @Deprecated
  public double stationThreshold() {
    return Reading.find(readings, PooledDetector.KIND).threshold();
  }

  /**
   * Whether a warning of the station monitor stands.
   *
   * @deprecated use {@link #readings}
   */
  @Deprecated
  public boolean stationWarning() {
    return Reading.find(readings, PooledDetector.KIND).isWarning();
  }

  /** Whether the range check covered the satellites in use at this epoch. */
  public boolean rangeChecked() {
    return Reading.find(readings, RangeDetector.KIND).verdict() != Reading.Verdict.OFF;
  }

  /** How long an epoch stays good: the larger of 2 s and 2.5 accepted intervals. */
  public double epochLifetimeSeconds() {
    return lifetimeSeconds(acceptedIntervalSeconds);
  }

  StationFacts withReadings(List<Reading> more) {
    return new StationFacts(
        integrityCase,
        intervalSeconds,
        position,
        equipment,
        smoothing,
        modelCalibrated,
        epochs,
        slips,
        Lists.joined(readings, more),
        acceptedIntervalSeconds,
        warmUpLeftSeconds,
        modelId,
        withheld);
  }

  static double lifetimeSeconds(double intervalSeconds) {
    return Double.isNaN(intervalSeconds) ? 2 : Math.max(2, 2.5 * intervalSeconds);
  }
}
