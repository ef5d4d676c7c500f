package dev.sigmawatch.replay;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.Fault.Kind;
import dev.sigmawatch.simulation.FaultTarget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A kind and size of fault that a campaign tries at every onset.
 *
 * @param slipSeconds the time between slip flags that come with it; zero for none
 * @param fromStart whether the trial's monitor starts under the fault, as after a restart
 */
public record CampaignFault(
    Extent extent, Kind kind, double size, double slipSeconds, boolean fromStart) {
  /** How many satellites the fault affects. */
  public enum Extent {
    ONE,
    THREE,
    CONSTELLATION,
    ALL
  }

  /** The gate and the range check may miss a bias up to this size. */
  private static final double SMALL_BIAS_METERS = 8;

  private static final double SLOW_RAMP_METERS_PER_SECOND = 0.001;

  /**
   * The rises of noise that the design covers, the faults that a variance test cannot detect, and
   * the small biases. Slow multipath matters to approaches alone.
   */
  static List<CampaignFault> all(boolean hasApproaches) {
    List<CampaignFault> all = new ArrayList<>();
    for (Extent extent : Extent.values()) {
      all.addAll(of(extent, Kind.NOMINAL, 2, 3, 5, 10));
    }
    all.addAll(of(Extent.ALL, Kind.BURST, 5));
    all.addAll(of(Extent.ONE, Kind.STEP, 30));
    all.addAll(of(Extent.ONE, Kind.SLIPSTEP, 30));
    all.add(new CampaignFault(Extent.ONE, Kind.RAMP, 0.003, 420, false));
    all.addAll(of(Extent.ONE, Kind.FREEZE, 1));
    all.addAll(of(Extent.ALL, Kind.FREEZE, 1));
    if (hasApproaches) {
      all.addAll(of(Extent.ONE, Kind.SLOW, 3));
      all.addAll(of(Extent.ALL, Kind.SLOW, 3));
    }
    all.addAll(of(Extent.ONE, Kind.STEP, 2, -4, 8));
    all.addAll(of(Extent.ONE, Kind.SLIPSTEP, -2, 4, -8));
    all.addAll(of(Extent.ONE, Kind.RAMP, SLOW_RAMP_METERS_PER_SECOND));
    all.addAll(stepsFromStart(Extent.ONE, -3, 5, -8));
    all.addAll(of(Extent.THREE, Kind.STEP, -2, 4, -8));
    all.addAll(of(Extent.THREE, Kind.SLIPSTEP, 3, -5, 8));
    all.addAll(of(Extent.THREE, Kind.RAMP, -SLOW_RAMP_METERS_PER_SECOND));
    all.addAll(stepsFromStart(Extent.THREE, 2, -4, 6));
    return all;
  }

  private static List<CampaignFault> of(Extent extent, Kind kind, double... sizes) {
    return Arrays.stream(sizes)
        .mapToObj(size -> new CampaignFault(extent, kind, size, 0, false))
        .toList();
  }

  private static List<CampaignFault> stepsFromStart(Extent extent, double... sizes) {
    return Arrays.stream(sizes)
        .mapToObj(size -> new CampaignFault(extent, Kind.STEP, size, 0, true))
        .toList();
  }

  /** Whether it is a bias that no check needs to find, but that the level must cover. */
  public boolean isSmallBias() {
    return switch (kind) {
      case STEP, SLIPSTEP -> Math.abs(size) <= SMALL_BIAS_METERS;
      case RAMP -> Math.abs(size) <= SLOW_RAMP_METERS_PER_SECOND;
      case SCALE, NOMINAL, FREEZE, BURST, SLIP, SLOW, CARRIER -> false;
    };
  }

  /** What to inject at an onset. The first is the fault itself. */
  List<Fault> at(Onsets.Onset onset) {
    List<Satellite> targets = isSmallBias() ? onset.biasTargets() : onset.targets();
    FaultTarget target =
        switch (extent) {
          case ONE -> FaultTarget.of(targets.subList(0, 1));
          case THREE -> FaultTarget.of(targets.subList(0, 3));
          case CONSTELLATION -> FaultTarget.of(targets.get(0).constellation());
          case ALL -> FaultTarget.ALL;
        };
    double lasting = Double.POSITIVE_INFINITY;
    Fault fault = new Fault(target, kind, size, onset.seconds(), lasting);
    return slipSeconds == 0
        ? List.of(fault)
        : List.of(fault, new Fault(target, Kind.SLIP, slipSeconds, onset.seconds(), lasting));
  }
}
