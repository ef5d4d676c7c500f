package dev.sigmawatch.replay;

import dev.sigmawatch.diagnostic.Internal;
import dev.sigmawatch.integrity.IntegrityCase;
import java.util.List;

/**
 * The figures of a fault campaign.
 *
 * @param watchSeconds how long each fault was followed
 * @param design the integrity case at the data's own sample period
 * @param cleanExceedances the epochs of the whole recording whose true error was above a level with
 *     no fault at all
 */
@Internal
public record CampaignResult(
    int onsets,
    double watchSeconds,
    IntegrityCase design,
    long cleanExceedances,
    boolean hasApproaches,
    List<CampaignRow> rows) {

  public int trials() {
    return onsets * rows.size();
  }

  /** The epochs of all trials whose true error was above a level. */
  public long exceedances() {
    return rows.stream().mapToLong(CampaignRow::exceedances).sum();
  }

  /** The same for the approaches' levels. */
  public long approachExceedances() {
    return rows.stream().mapToLong(CampaignRow::approachExceedances).sum();
  }
}
