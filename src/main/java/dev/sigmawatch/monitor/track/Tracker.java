package dev.sigmawatch.monitor.track;

import dev.sigmawatch.gnss.BySatellite;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.SavedArc;
import dev.sigmawatch.noise.Arc;
import dev.sigmawatch.noise.ArcTracker;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.Observable;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.PairPreference;
import dev.sigmawatch.noise.SavedConstant;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.orbit.RangePredictor;
import dev.sigmawatch.orbit.SatelliteView;
import dev.sigmawatch.orbit.Sky;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Brings each satellite's track up to an epoch: its arc, its orbit and look angles, its predicted
 * range, and the bridge over a break in its carrier.
 */
public final class Tracker {
  /**
   * Ranges to navigation satellites are 19,000 to 46,000 km. This leaves 30 ms for the receiver's
   * clock.
   */
  private static final double NEAREST_METERS = 1e7;

  private static final double FURTHEST_METERS = 5.5e7;

  private final MonitorSettings settings;
  private final Supplier<List<Observable>> observables;
  private final Sky sky;
  private final ArcTracker arcs;
  private final CarrierFit carriers;
  private final CodeClock codeClock = new CodeClock();
  private final BySatellite<Track> tracks = new BySatellite<>();
  private final List<Track> inView = new ArrayList<>();
  private @Nullable RangePredictor predictor;

  /**
   * {@code observables} makes a new track's observable for each channel, in the channels' order.
   */
  public Tracker(
      MonitorSettings settings, OrbitStore orbits, Supplier<List<Observable>> observables) {
    this.settings = settings;
    this.observables = observables;
    sky = new Sky(orbits);
    // After a longer gap the last test is no longer recent.
    carriers = new CarrierFit(settings.samplePeriodSeconds());
    arcs =
        new ArcTracker(
            new PairPreference(settings.signalPairs(), NoiseModel.DEFAULT), orbits::glonassChannel);
  }

  /** Prefers the signal pairs that this model has curves for. */
  public void setModel(NoiseModel model) {
    arcs.setPreference(new PairPreference(settings.signalPairs(), model));
  }

  public void onLookAngles(Satellite satellite, LookAngles angles, boolean healthy, GpsTime time) {
    sky.onLookAngles(satellite, angles, healthy, time);
  }

  /** Lets every carrier go on only by a bridge. */
  public void breakArcs() {
    arcs.restart();
  }

  /** Takes an epoch that has a new time tag. */
  public void track(Epoch epoch, DataRate rate, Site site) {
    if (epoch.restart() && rate.epochs() > 1) {
      arcs.restart();
      tracks.forEach((satellite, track) -> track.carrier().forgetReference());
    }
    arcs.advance(epoch, system -> rate.of(system).maxGapSeconds());
    inView.clear();
    for (SatelliteObservations observed : epoch.satellites()) {
      inView.add(see(observed, epoch.time(), site.position()));
    }
    inView.sort(Comparator.comparing(Track::satellite));
    discardImpossible();
    Ecef place = site.place();
    if (place != null && (predictor == null || !predictor.place().equals(place))) {
      predictor = new RangePredictor(place);
    }
    for (Track track : inView) {
      LookAngles angles = track.angles();
      Ephemeris orbit = track.orbit();
      track.range().clear();
      if (predictor != null
          && track.isMeasurable()
          && angles != null
          && orbit != null
          && track.obstacle() == null) {
        track.range().predict(epoch.time(), angles, track.arc(), orbit, predictor, site);
      }
    }
    carriers.follow(inView, epoch.time(), predictor, site.zenithDelayMeters());
    codeClock.follow(inView, epoch.time());
    for (Track track : inView) {
      track.measure(epoch.time(), codeClock.meters());
    }
  }

  private Track see(SatelliteObservations observed, GpsTime time, @Nullable Ecef position) {
    Satellite satellite = observed.satellite();
    Arc arc = arcs.completeArc(satellite, time);
    SatelliteView view = sky.look(satellite, time, position);
    Track track = of(satellite);
    track.see(
        observed,
        arc,
        view == null ? null : view.angles(),
        sky.orbitLookedAt(satellite),
        obstacle(arc, arc != null || arcs.hasPair(observed), view));
    return track;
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

  /**
   * A receiver whose clock is far off has all its pseudoranges outside the usual span, and is given
   * a wider one.
   */
  private void discardImpossible() {
    int usualLessUnusual = 0;
    for (Track track : inView) {
      if (track.hasPair()) {
        usualLessUnusual += track.arc().hasCodeWithin(NEAREST_METERS, FURTHEST_METERS) ? 1 : -1;
      }
    }
    double leastMeters = usualLessUnusual > 0 ? NEAREST_METERS : 0;
    double mostMeters =
        usualLessUnusual > 0 ? FURTHEST_METERS : Signal.SPEED_OF_LIGHT_METERS_PER_SECOND;
    for (Track track : inView) {
      if (track.hasPair() && !track.arc().hasCodeWithin(leastMeters, mostMeters)) {
        track.discard();
      }
    }
  }

  /** The satellites of the latest epoch, in order. The list is reused. */
  public List<Track> inView() {
    return inView;
  }

  /** Every satellite that has a track, in order. */
  public List<Track> all() {
    List<Track> all = new ArrayList<>();
    tracks.forEach((satellite, track) -> all.add(track));
    return all;
  }

  public Track of(Satellite satellite) {
    Track track = tracks.get(satellite);
    if (track == null) {
      track = new Track(satellite, observables.get(), settings);
      tracks.put(satellite, track);
    }
    return track;
  }

  /**
   * The tested arcs that could be bridged to after a break now.
   *
   * @param channels the names of the channels, in their order
   */
  public List<SavedArc> save(String modelId, List<String> channels) {
    List<SavedArc> saved = new ArrayList<>();
    for (Track track : all()) {
      BridgedArc arc = track.carrier().arcOfReference();
      if (arc == null) {
        continue;
      }
      Map<String, SavedConstant> constants = new TreeMap<>();
      for (int index = 0; index < channels.size(); index++) {
        SavedConstant constant = track.channel(index).constant().testedOn(arc);
        if (constant != null) {
          constants.put(channels.get(index), constant);
        }
      }
      if (!constants.isEmpty()) {
        saved.add(
            new SavedArc(
                track.satellite(),
                modelId,
                arc.key().signals(),
                track.carrier().save(carriers.receiver(), codeClock.meters()),
                constants));
      }
    }
    saved.stream()
        .map(arc -> arc.reference().time())
        .max(Comparator.naturalOrder())
        .ifPresent(
            newest ->
                saved.removeIf(
                    arc ->
                        newest.secondsSince(arc.reference().time())
                            > settings.samplePeriodSeconds()));
    return saved;
  }

  /** Lets a saved arc go on if its break can be measured. Call it before the first epoch. */
  public void restore(SavedArc saved, List<String> channels) {
    Track track = of(saved.satellite());
    BridgedArc arc =
        track
            .carrier()
            .restore(new PairKey(track.constellation(), saved.signals()), saved.reference());
    for (int index = 0; index < channels.size(); index++) {
      SavedConstant constant = saved.constants().get(channels.get(index));
      if (constant != null) {
        track.channel(index).constant().restore(arc, constant);
      }
    }
  }

  /** The slips and gaps that have been bridged since the start. */
  public long bridges() {
    return carriers.bridges();
  }

  /** The cycle slips that a flag or the geometry-free phase has shown since the start. */
  public long slips() {
    return arcs.slips();
  }
}
