package dev.sigmawatch.monitor.status;

import dev.sigmawatch.diagnostic.Notice;
import org.jspecify.annotations.Nullable;

/**
 * A defect of the data, named more exactly than a {@link Reason} can.
 *
 * @param key the same for as long as the same defect stands
 * @param explains the reason that it accounts for whenever a report has that; null if it stops no
 *     constellation
 * @param cause a clause in lower case, without a full stop
 * @param remedy a sentence that says what to do
 */
public record Finding(String key, @Nullable Reason explains, String cause, String remedy) {
  /** The same as a warning for the log. */
  public Notice notice() {
    return Notice.warning(key, cause + ". " + remedy);
  }
}
