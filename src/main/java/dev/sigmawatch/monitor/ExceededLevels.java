package dev.sigmawatch.monitor;

import dev.sigmawatch.diagnostic.Internal;
import dev.sigmawatch.integrity.ProtectionLevels;
import org.jspecify.annotations.Nullable;

/**
 * The levels that broke an alert limit, for an operator to read. A report that is unavailable holds
 * no levels, so that no output can pass them on by mistake; they are worked out again here.
 */
@Internal
public final class ExceededLevels {
  private ExceededLevels() {}

  /** Null unless {@code alert_limit} is the report's only reason. */
  public static @Nullable ProtectionLevels of(StationReport report) {
    return report.reasons().indexOf(Reason.ALERT_LIMIT) == 0
        ? new StationLevels().of(report.satellites(), report.facts().integrityCase())
        : null;
  }
}
