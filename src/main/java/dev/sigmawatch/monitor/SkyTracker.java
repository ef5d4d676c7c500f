package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.SatelliteSet;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.noise.Arc;
import dev.sigmawatch.noise.ArcTracker;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairPreference;
import dev.sigmawatch.noise.SystemCadences;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.orbit.SatelliteView;
import dev.sigmawatch.orbit.Sky;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The measuring step: follows arcs and orbits, and makes each epoch one sighting a satellite. */
final class SkyTracker {
  /**
   * Ranges to navigation satellites are 19,000 to 46,000 km. This leaves 30 ms for the receiver's
   * clock.
   */
  private static final double NEAREST_METERS = 1e7;

  private static final double FURTHEST_METERS = 5.5e7;

  private final MonitorSettings settings;
  private final Sky sky;
  private final ArcTracker arcs;
  private final SatelliteSet inView = new SatelliteSet();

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
    inView.clear();
    for (SatelliteObservations observed : epoch.satellites()) {
      inView.add(observed.satellite());
    }
    Sighting[] sightings = new Sighting[inView.size()];
    for (SatelliteObservations observed : epoch.satellites()) {
      sightings[inView.placeOf(observed.satellite())] = sight(observed, epoch.time(), position);
    }
    withholdImpossible(sightings);
    return Arrays.asList(sightings);
  }

  /**
   * A receiver whose clock is far off has all its pseudoranges outside the usual span, and is given
   * a wider one.
   */
  private static void withholdImpossible(Sighting[] sightings) {
    int usualLessUnusual = 0;
    for (Sighting one : sightings) {
      if (one.arc() != null) {
        usualLessUnusual += one.arc().hasCodeWithin(NEAREST_METERS, FURTHEST_METERS) ? 1 : -1;
      }
    }
    double leastMeters = usualLessUnusual > 0 ? NEAREST_METERS : 0;
    double mostMeters =
        usualLessUnusual > 0 ? FURTHEST_METERS : Signal.SPEED_OF_LIGHT_METERS_PER_SECOND;
    for (int i = 0; i < sightings.length; i++) {
      Sighting one = sightings[i];
      if (one.arc() != null && !one.arc().hasCodeWithin(leastMeters, mostMeters)) {
        sightings[i] =
            new Sighting(
                one.satellite(),
                one.arc(),
                one.orbit(),
                one.angles(),
                null,
                Objects.requireNonNullElse(one.obstacle(), SatelliteState.WITHHELD));
      }
    }
  }

  private Sighting sight(SatelliteObservations observed, GpsTime time, @Nullable Ecef position) {
    Satellite satellite = observed.satellite();
    Arc arc = arcs.completeArc(satellite, time);
    SatelliteView view = sky.look(satellite, time, position);
    LookAngles angles = view == null ? null : view.angles();
    return new Sighting(
        satellite,
        arc,
        sky.orbitLookedAt(satellite),
        angles,
        arc == null || angles == null ? null : arc.measurement(satellite, time, angles),
        obstacle(arc, arc != null || arcs.hasPair(observed), view));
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
    if (view.unusableBands() == 0) {
      return null;
    }
    boolean healthy = arc == null ? view.healthy() : view.isHealthyOn(arc.key().signals());
    return healthy ? null : SatelliteState.UNHEALTHY;
  }
}
