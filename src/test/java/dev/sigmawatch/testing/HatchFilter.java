package dev.sigmawatch.testing;

import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.SignalPair;

/**
 * The textbook carrier smoothing of one ionosphere-free code. It shares no code with the monitor.
 */
public final class HatchFilter {
  /** A slip of one cycle on both carriers moves their difference by more. */
  private static final double SLIP_METERS = 0.04;

  private final SignalPair pair;
  private final double epochsPerTimeConstant;
  private int epochs;
  private double smoothedMeters;
  private double lastCarrierMeters;
  private double lastDifferenceMeters;
  private double lastChangeMeters;

  public HatchFilter(SignalPair pair, double epochsPerTimeConstant) {
    this.pair = pair;
    this.epochsPerTimeConstant = epochsPerTimeConstant;
  }

  /** Takes every epoch in turn, with null where the satellite is not tracked. */
  public void add(SatelliteObservations observed) {
    Observation first = observed == null ? null : observed.find(pair.first());
    Observation second = observed == null ? null : observed.find(pair.second());
    if (first == null || second == null || !first.isComplete() || !second.isComplete()) {
      epochs = 0;
      return;
    }
    double firstWave = observed.wavelengthMeters(pair.first());
    double secondWave = observed.wavelengthMeters(pair.second());
    double gamma = Math.pow(secondWave / firstWave, 2);
    double code = (gamma * first.codeMeters() - second.codeMeters()) / (gamma - 1);
    double carrier =
        (gamma * firstWave * first.phaseCycles() - secondWave * second.phaseCycles()) / (gamma - 1);
    double difference = firstWave * first.phaseCycles() - secondWave * second.phaseCycles();
    double change = difference - lastDifferenceMeters;
    boolean jumped = epochs >= 2 && Math.abs(change - lastChangeMeters) > SLIP_METERS;
    lastDifferenceMeters = difference;
    lastChangeMeters = change;
    epochs = first.slip() || second.slip() || jumped ? 1 : epochs + 1;
    double weight = 1 / Math.min(epochs, epochsPerTimeConstant);
    smoothedMeters =
        epochs == 1
            ? code
            : weight * code + (1 - weight) * (smoothedMeters + carrier - lastCarrierMeters);
    lastCarrierMeters = carrier;
  }

  /** How long it has run without a break, in time constants. */
  public double age() {
    return epochs / epochsPerTimeConstant;
  }

  public double meters() {
    return smoothedMeters;
  }
}
