package dev.sigmawatch.monitor.status;

import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Response;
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
public record DetectorKind(
    String name,
    Scope scope,
    @Nullable String statistic,
    @Nullable String warning,
    boolean latches,
    String title) {

  /** The range check, whose reading says whether it covers the satellites in use. */
  public static final DetectorKind RANGE =
      new DetectorKind("range", Scope.SATELLITE, null, null, true, "the range check");

  /** The paper's monitor on the raw code, whose samples a report lists. */
  public static final DetectorKind VARIANCE =
      new DetectorKind("variance", Scope.SATELLITE, "cusum", null, true, "the variance monitor");

  /** What the settings have it do about a finding. */
  public Response response(MonitorSettings settings) {
    if (scope == Scope.STATION) {
      return settings.station();
    }
    return switch (name) {
      case "fast" -> settings.fast();
      case DetectorKey.CARRIER -> settings.carrier();
      default -> Response.EXCLUDE;
    };
  }

  /** What a detector judges. */
  public enum Scope {
    SATELLITE,
    STATION
  }
}
