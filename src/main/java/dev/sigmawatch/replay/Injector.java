package dev.sigmawatch.replay;

import dev.sigmawatch.format.ForwardingListener;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationMonitor;
import dev.sigmawatch.simulation.Fault;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Puts faults into the pseudoranges on their way to a monitor, which so meets them exactly as it
 * would real ones. A twin of that monitor sees the clean data and tells each epoch's real noise.
 */
final class Injector extends ForwardingListener {
  private final List<Fault> faults;
  private final Baseline baseline;
  private final StationMonitor twin;
  private final ElapsedTime elapsed = new ElapsedTime();

  /** The twin and the target's monitor must share their orbits. */
  Injector(List<Fault> faults, Baseline baseline, StationMonitor twin, ReceiverListener target) {
    super(target);
    this.faults = faults;
    this.baseline = baseline;
    this.twin = twin;
  }

  @Override
  public void onEpoch(Epoch epoch) {
    double seconds = elapsed.advance(epoch.time());
    Map<Satellite, Double> errorsMeters = new HashMap<>();
    for (SatelliteReport clean : twin.process(epoch).satellites()) {
      errorsMeters.put(clean.satellite(), errorMeters(clean, seconds));
    }
    List<SatelliteObservations> faulted =
        epoch.satellites().stream()
            .map(
                observed -> shifted(observed, errorsMeters.getOrDefault(observed.satellite(), 0.0)))
            .toList();
    super.onEpoch(new Epoch(epoch.time(), faulted, epoch.restart(), epoch.smoothing()));
  }

  private double errorMeters(SatelliteReport clean, double seconds) {
    double toNominal = 1;
    double scale = 1;
    double biasMeters = 0;
    for (Fault fault : faults) {
      if (fault.affects(clean.satellite(), seconds)) {
        toNominal =
            fault.kind() == Fault.Kind.NOMINAL
                ? fault.size() / baseline.zRms(clean.satellite())
                : toNominal;
        scale *= fault.kind() == Fault.Kind.SCALE ? fault.size() : 1;
        biasMeters += fault.biasMeters(seconds);
      }
    }
    double factor = toNominal * scale;
    return biasMeters + (factor == 1 ? 0 : (factor - 1) * baseline.noiseMeters(clean));
  }

  /** The same error on every code is that error on their ionosphere-free combination. */
  private static SatelliteObservations shifted(SatelliteObservations observed, double meters) {
    if (meters == 0) {
      return observed;
    }
    return new SatelliteObservations(
        observed.satellite(),
        observed.glonassChannel(),
        observed.observations().stream()
            .map(one -> one.withCode(one.codeMeters() + meters))
            .toList());
  }

  @Override
  public void onPosition(Ecef position) {
    twin.onPosition(position);
    super.onPosition(position);
  }

  @Override
  public void onLookAngles(Satellite satellite, LookAngles angles, boolean healthy) {
    twin.onLookAngles(satellite, angles, healthy);
    super.onLookAngles(satellite, angles, healthy);
  }
}
