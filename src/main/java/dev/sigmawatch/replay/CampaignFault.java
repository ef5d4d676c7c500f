package dev.sigmawatch.replay;

import dev.sigmawatch.diagnostic.Internal;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.Fault.Kind;
import dev.sigmawatch.simulation.FaultTarget;
import java.util.ArrayList;
import java.util.List;

/**
 * A kind and size of fault that a campaign tries at every onset.
 *
 * @param slipSeconds the time between slip flags that come with it; zero for none
 */
@Internal
public record CampaignFault(Extent extent, Kind kind, double size, double slipSeconds) {
  /** How many satellites it strikes. */
  @Internal
  public enum Extent {
    ONE,
    THREE,
    CONSTELLATION,
    ALL
  }

  private static final double[] NOISE_RATIOS = {2, 3, 5, 10};

  /**
   * The rises of noise that the design covers, then the faults that hide from a variance test. Slow
   * multipath matters to approaches alone.
   */
  static List<CampaignFault> all(boolean hasApproaches) {
    List<CampaignFault> all = new ArrayList<>();
    for (Extent extent : Extent.values()) {
      for (double ratio : NOISE_RATIOS) {
        all.add(new CampaignFault(extent, Kind.NOMINAL, ratio, 0));
      }
    }
    all.add(new CampaignFault(Extent.ALL, Kind.BURST, 5, 0));
    all.add(new CampaignFault(Extent.ONE, Kind.STEP, 30, 0));
    all.add(new CampaignFault(Extent.ONE, Kind.SLIPSTEP, 30, 0));
    all.add(new CampaignFault(Extent.ONE, Kind.RAMP, 0.003, 420));
    all.add(new CampaignFault(Extent.ONE, Kind.FREEZE, 1, 0));
    all.add(new CampaignFault(Extent.ALL, Kind.FREEZE, 1, 0));
    if (hasApproaches) {
      all.add(new CampaignFault(Extent.ONE, Kind.SLOW, 3, 0));
      all.add(new CampaignFault(Extent.ALL, Kind.SLOW, 3, 0));
    }
    return all;
  }

  /** What to inject at an onset. The first is the fault itself. */
  List<Fault> at(Onsets.Onset onset) {
    List<Satellite> victims = onset.victims();
    FaultTarget target =
        switch (extent) {
          case ONE -> FaultTarget.of(victims.subList(0, 1));
          case THREE -> FaultTarget.of(victims.subList(0, 3));
          case CONSTELLATION -> FaultTarget.of(victims.get(0).constellation());
          case ALL -> FaultTarget.ALL;
        };
    double lasting = Double.POSITIVE_INFINITY;
    Fault fault = new Fault(target, kind, size, onset.seconds(), lasting);
    return slipSeconds == 0
        ? List.of(fault)
        : List.of(fault, new Fault(target, Kind.SLIP, slipSeconds, onset.seconds(), lasting));
  }
}
