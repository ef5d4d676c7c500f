package dev.sigmawatch.replay;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.simulation.Fault;
import java.util.List;

/** Opens the faults of {@code replay --campaign} to the tests of other packages. */
public final class CampaignFaults {
  private CampaignFaults() {}

  public static List<CampaignFault> all() {
    return CampaignFault.all(true);
  }

  /** The first of the {@code targets} get a fault that is not on all satellites. */
  public static List<Fault> at(CampaignFault row, double seconds, List<Satellite> targets) {
    return row.at(new Onsets.Onset(seconds, targets, targets));
  }
}
