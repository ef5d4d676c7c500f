package dev.sigmawatch.monitor.status;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Approach;
import java.util.List;

/**
 * One approach after one epoch.
 *
 * @param reasons empty when available
 * @param computed the levels even where they broke an alert limit, for an operator to read
 * @param satellites those in the levels; none when unavailable
 */
public record ApproachReport(
    Approach approach, List<Reason> reasons, ApproachLevels computed, List<Satellite> satellites) {

  public static ApproachReport unavailable(Approach approach, List<Reason> reasons) {
    return new ApproachReport(approach, reasons, ApproachLevels.NONE, List.of());
  }

  public boolean available() {
    return reasons.isEmpty();
  }

  /** The levels that may be flown on: all NaN when unavailable. */
  public ApproachLevels levels() {
    return available() ? computed : ApproachLevels.NONE;
  }

  /** Whether it is available, and foreseen to stay so throughout its look-ahead. */
  public boolean availableAhead() {
    return approach.admits(levels().verticalAheadMeters(), levels().lateralAheadMeters());
  }
}
