package dev.sigmawatch.monitor;

import dev.sigmawatch.diagnostic.Internal;
import org.jspecify.annotations.Nullable;

/**
 * What the outputs know of a detector. They name its members and series after this, so none of them
 * has to know the detector itself.
 *
 * @param name the {@code monitor} of its events, and its name in saved state and metrics
 * @param statistic its statistic's member in a status, and the stem of its metrics; null if the
 *     statistic is not published
 * @param warning the same for its standing warning; null if it never warns
 * @param latches whether it can raise an alarm
 * @param title what a sentence calls it, such as "the fast monitor"
 */
@Internal
public record DetectorKind(
    String name,
    Scope scope,
    @Nullable String statistic,
    @Nullable String warning,
    boolean latches,
    String title) {

  /** What a detector judges. */
  @Internal
  public enum Scope {
    SATELLITE,
    STATION
  }
}
