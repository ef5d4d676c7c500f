package dev.sigmawatch.commissioning;

import dev.sigmawatch.monitor.status.WireName;
import org.jspecify.annotations.Nullable;

/**
 * How far a station's calibration of itself has come. The texts are clauses for an operator.
 *
 * @param share of the present round of learning and checking, from 0 to 1
 * @param checkFailed why the last model that was learned was not adopted; else null
 * @param drift how the site differs from the model in force; null if it did not at the last
 *     comparison
 * @param offer what a newer model does better, and where it is; null if there is none
 */
public record CalibrationProgress(
    Stage stage,
    double share,
    @Nullable String checkFailed,
    @Nullable String drift,
    @Nullable String offer) {

  /** What the station is doing about its model. */
  public enum Stage implements WireName {
    /** It has no model, or its own has no range prediction, and gathers a day's noise. */
    LEARNING,
    /** It gathers further hours, on which to check what it has learned. */
    CHECKING,
    /** It has a model, and compares that with the site from day to day. */
    WATCHING
  }
}
