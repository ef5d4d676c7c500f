package dev.sigmawatch.replay;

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

  /** Of the available epochs of all trials. */
  public LevelErrors errors() {
    return LevelErrors.sum(rows.stream().map(CampaignRow::errors));
  }

  /** Of those that were assured too. */
  public LevelErrors assuredErrors() {
    return LevelErrors.sum(rows.stream().map(CampaignRow::assuredErrors));
  }
}
