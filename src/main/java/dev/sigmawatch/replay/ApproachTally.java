package dev.sigmawatch.replay;

import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.monitor.status.ApproachReport;
import dev.sigmawatch.replay.ReplayedEpoch.ApproachError;
import java.util.ArrayDeque;
import java.util.Queue;

/** The figures of one approach over a run. */
public final class ApproachTally {
  private final Approach approach;
  private final Distribution vertical = new Distribution();
  private final Distribution lateral = new Distribution();

  /** The times of the forecasts that have held so far and whose look-ahead has not ended. */
  private final Queue<Double> open = new ArrayDeque<>();

  private double expiresSeconds = Double.POSITIVE_INFINITY;
  private long epochs;
  private long available;
  private long exceedances;
  private long forecasts;
  private long brokenForecasts;
  private double worstErrorRatio;

  ApproachTally(Approach approach) {
    this.approach = approach;
  }

  /**
   * Takes an epoch {@code seconds} after the first. Its report is valid for {@code
   * lifetimeSeconds}.
   */
  void add(ApproachReport report, ApproachError error, double seconds, double lifetimeSeconds) {
    epochs++;
    if (seconds > expiresSeconds) {
      breakForecasts(expiresSeconds);
    }
    expiresSeconds = seconds + lifetimeSeconds;
    if (!report.available()) {

      breakForecasts(seconds);
      return;
    }
    available++;
    vertical.add(report.levels().verticalMeters());
    lateral.add(report.levels().lateralMeters());
    exceedances += error.ratio() > 1 ? 1 : 0;
    worstErrorRatio = Math.max(worstErrorRatio, error.ratio());
    closeForecasts(seconds);
    if (report.availableAhead()) {
      forecasts++;
      open.add(seconds);
    }
  }

  private void closeForecasts(double seconds) {
    while (!open.isEmpty() && Math.abs(seconds - open.element()) > approach.lookAheadSeconds()) {
      open.remove();
    }
  }

  private void breakForecasts(double lostSeconds) {
    closeForecasts(lostSeconds);
    brokenForecasts += open.size();
    open.clear();
  }

  public Approach approach() {
    return approach;
  }

  /** The fraction of all epochs, warm-up included, at which it was available. */
  public double availability() {
    return (double) available / epochs;
  }

  /** Over the available epochs, as for the lateral levels. */
  public Distribution verticalLevels() {
    return vertical;
  }

  public Distribution lateralLevels() {
    return lateral;
  }

  /** The epochs whose smoothed error was above a level. */
  public long exceedances() {
    return exceedances;
  }

  public double worstErrorRatio() {
    return worstErrorRatio;
  }

  /** The epochs whose look-ahead was inside the limits. */
  public long forecasts() {
    return forecasts;
  }

  /** Those of them after which the approach was lost within its look-ahead, or the data stopped. */
  public long brokenForecasts() {
    return brokenForecasts;
  }

  /** The broken forecasts over all; zero if there were none. */
  public double brokenShare() {
    return forecasts == 0 ? 0 : (double) brokenForecasts / forecasts;
  }
}
