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
 * @param grade the site's grade from the last finished round, as the sentence that {@code
 *     calibrate} prints; null before the first
 */
public record CalibrationProgress(
    Stage stage,
    double share,
    @Nullable String checkFailed,
    @Nullable String drift,
    @Nullable String offer,
    @Nullable String grade) {

  /** What the station is doing about its model. */
  public enum Stage implements WireName {
    /** It has no model, or its own has no range prediction, and gathers a day's noise. */
    LEARNING,
    /** It gathers further hours, on which to check what it has learned. */
    CHECKING,
    /** It has a model, and compares that with the site from day to day. */
    WATCHING
  }

  /** The data that the present round still needs. Time without data does not count. */
  public double secondsLeft() {
    return (1 - share) * (Round.LEARNING_SECONDS + Round.CHECKING_SECONDS);
  }

  /** What the station does next, and after how much more data, as a clause. */
  public String nextStep() {
    if (share >= 1) {
      return "the station is fitting and checking a model now";
    }
    return switch (stage) {
      case LEARNING -> after(secondsLeft() - Round.CHECKING_SECONDS) + "the 6-hour check begins";
      case CHECKING ->
          after(secondsLeft()) + "the station adopts the model, if it passes the check";
      case WATCHING -> after(secondsLeft()) + "the station compares its model with a new one";
    };
  }

  private static String after(double seconds) {
    long minutes = Math.max(1, Math.round(seconds / 60));
    return "after "
        + (minutes < 60 ? "" : minutes / 60 + " h ")
        + minutes % 60
        + " min more of data, ";
  }
}
