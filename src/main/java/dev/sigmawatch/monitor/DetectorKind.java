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
 * @param warns whether a warning of it can stand, which is then published as {@code NAME_warning}
 * @param title what a sentence calls it, such as "the fast monitor"
 */
@Internal
public record DetectorKind(
    String name, Scope scope, @Nullable String statistic, boolean warns, String title) {

  /** What a detector judges. */
  @Internal
  public enum Scope {
    SATELLITE,
    STATION
  }
}
