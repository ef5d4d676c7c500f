package dev.sigmawatch.replay;

import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.noise.SmoothingFilter;
import dev.sigmawatch.replay.CleanRun.CleanEpoch;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.FaultEffects;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Puts faults into recorded measurements, so that a monitor receives them exactly as it would real
 * ones, and tracks the error that each pseudorange then has.
 */
final class Injector {
  /** What a filter of this time constant leaves of the noise counts as its slow multipath. */
  private static final double SLOW_SECONDS = 100;

  private final FaultEffects effects;
  private final boolean scalesSlowPart;
  private final Map<Satellite, SmoothingFilter> slowParts = new HashMap<>();
  private final Baseline baseline;
  private final @Nullable SatelliteObservations[] recorded =
      new SatelliteObservations[Satellite.COUNT];
  private final double[] injectedMeters = new double[Satellite.COUNT];

  Injector(List<Fault> faults, Baseline baseline) {
    this.effects = new FaultEffects(faults);
    this.baseline = baseline;
    this.scalesSlowPart = faults.stream().anyMatch(fault -> fault.kind() == Fault.Kind.SLOW);
  }

  /** Takes every epoch in turn. */
  Epoch faulted(CleanEpoch clean) {
    Epoch epoch = clean.epoch;
    List<SatelliteObservations> satellites = new ArrayList<>(epoch.satellites().size());
    for (SatelliteObservations observed : epoch.satellites()) {
      recorded[observed.satellite().index()] = observed;
      satellites.add(shifted(observed, shiftMeters(observed.satellite(), clean)));
    }
    Epoch faulted =
        effects.applyTo(
            new Epoch(epoch.time(), satellites, epoch.restart(), epoch.smoothing()), clean.seconds);
    for (SatelliteObservations sent : faulted.satellites()) {
      measure(sent);
    }
    return faulted;
  }

  /** The latest epoch's faulted code less its recorded code. */
  double injectedMeters(Satellite satellite) {
    return injectedMeters[satellite.index()];
  }

  private double shiftMeters(Satellite satellite, CleanEpoch clean) {
    double factor = effects.noiseFactor(satellite, clean.seconds, baseline.zRms(satellite));
    return effects.biasMeters(satellite, clean.seconds)
        + (factor == 1 ? 0 : (factor - 1) * clean.noiseMeters(satellite))
        + (scalesSlowPart ? slowShiftMeters(satellite, clean) : 0);
  }

  private double slowShiftMeters(Satellite satellite, CleanEpoch clean) {
    double slowMeters =
        slowParts
            .computeIfAbsent(satellite, unused -> new SmoothingFilter(SLOW_SECONDS))
            .add(clean.epoch.time(), clean.noiseMeters(satellite));
    return (effects.slowFactor(satellite, clean.seconds) - 1) * slowMeters;
  }

  /** The same error on every code is that error on their ionosphere-free combination. */
  private static SatelliteObservations shifted(SatelliteObservations observed, double meters) {
    if (meters == 0) {
      return observed;
    }
    List<Observation> signals = new ArrayList<>(observed.observations().size());
    for (Observation one : observed.observations()) {
      signals.add(one.withCode(one.codeMeters() + meters));
    }
    return new SatelliteObservations(observed.satellite(), observed.glonassChannel(), signals);
  }

  /**
   * Measures the injected error on any one code. A frozen satellite's codes differ in that error
   * only by the change of the ionosphere, which is negligible against the change of the range. If a
   * frozen receiver still sends a satellite that the recording has lost, its last real code is the
   * reference.
   */
  private void measure(SatelliteObservations sent) {
    int index = sent.satellite().index();
    SatelliteObservations real = recorded[index];
    for (Observation one : sent.observations()) {
      Observation original = real == null ? null : real.find(one.signal());
      if (original != null && Double.isFinite(one.codeMeters() - original.codeMeters())) {
        injectedMeters[index] = one.codeMeters() - original.codeMeters();
        return;
      }
    }
  }
}
