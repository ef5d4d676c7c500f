package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.noise.Arc;
import dev.sigmawatch.noise.ArcTracker;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairPreference;
import dev.sigmawatch.noise.SystemCadences;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.orbit.SatelliteView;
import dev.sigmawatch.orbit.Sky;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The measuring step: follows arcs and orbits, and makes each epoch one sighting a satellite. */
final class SkyTracker {
  private static final Comparator<Sighting> BY_SATELLITE =
      Comparator.comparing(Sighting::satellite);

  private final MonitorSettings settings;
  private final Sky sky;
  private final ArcTracker arcs;

  SkyTracker(MonitorSettings settings, NoiseModel model, OrbitStore orbits) {
    this.settings = settings;
    this.sky = new Sky(orbits);
    this.arcs =
        new ArcTracker(new PairPreference(settings.signalPairs(), model), orbits::glonassChannel);
  }

  /** Prefers the pairs that this model has curves for. */
  void setModel(NoiseModel model) {
    arcs.setPreference(new PairPreference(settings.signalPairs(), model));
  }

  void onLookAngles(Satellite satellite, LookAngles angles, boolean healthy, GpsTime time) {
    sky.onLookAngles(satellite, angles, healthy, time);
  }

  void endArcs() {
    arcs.restart();
  }

  long slips() {
    return arcs.slips();
  }

  /** The satellites of an epoch that is later than the last, in order. */
  List<Sighting> measure(Epoch epoch, SystemCadences cadences, @Nullable Ecef position) {
    arcs.advance(epoch, system -> cadences.of(system).maxGapSeconds());
    List<Sighting> sightings = new ArrayList<>(epoch.satellites().size());
    for (SatelliteObservations observed : epoch.satellites()) {
      Satellite satellite = observed.satellite();
      Arc arc = arcs.completeArc(satellite, epoch.time());
      SatelliteView view = sky.look(satellite, epoch.time(), position);
      LookAngles angles = view == null ? null : view.angles();
      sightings.add(
          new Sighting(
              observed,
              arc,
              angles,
              arc == null || angles == null ? null : arc.measurement(satellite, angles),
              obstacle(arc, arc != null || arcs.hasPair(observed), view)));
    }
    sightings.sort(BY_SATELLITE);
    return sightings;
  }

  private @Nullable SatelliteState obstacle(
      @Nullable Arc arc, boolean hasPair, @Nullable SatelliteView view) {
    if (view != null && view.angles().elevationDeg() < settings.elevationMaskDeg()) {
      return SatelliteState.BELOW_MASK;
    }
    if (!hasPair) {
      return SatelliteState.SINGLE_FREQUENCY;
    }
    if (view == null) {
      return SatelliteState.NO_ORBIT;
    }
    boolean healthy = arc == null ? view.healthy() : view.isHealthyOn(arc.key().signals());
    return healthy ? null : SatelliteState.UNHEALTHY;
  }
}
