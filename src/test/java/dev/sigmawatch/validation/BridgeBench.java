package dev.sigmawatch.validation;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.track.BridgedArc;
import dev.sigmawatch.monitor.track.DataRate;
import dev.sigmawatch.monitor.track.Site;
import dev.sigmawatch.monitor.track.StationPosition;
import dev.sigmawatch.monitor.track.Track;
import dev.sigmawatch.monitor.track.Tracker;
import dev.sigmawatch.noise.Arc;
import dev.sigmawatch.noise.EpochCadence;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.RawCode;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.orbit.RangePredictor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Adds slips, gaps, moves of the antenna and jumps of the clock to epochs, and compares each bridge
 * with the slips that were added. A second tracker takes the epochs as they came, so that a
 * recording's own breaks, whose size nobody knows, are left out.
 */
final class BridgeBench {
  /** In cycles of the upper band and of the lower ones. */
  record Slip(double upper, double lower) {
    static final Slip NONE = new Slip(0, 0);

    double cycles(Constellation system, Signal signal) {
      return signal.frequencyHz(system, 0) > 1.5e9 ? upper : lower;
    }
  }

  /** A satellite at the last epoch of one of its bridged arcs. */
  private record Seen(
      double addedMeters,
      double jumpsMeters,
      double variance,
      Ephemeris orbit,
      Arc cleanArc,
      double cleanVariance) {}

  private static final double TYPICAL_RANGE_METERS = 2.3e7;

  final OrbitStore orbits = new OrbitStore();

  /** The times that a satellite was given a slip. */
  int breaks;

  /** All that were judged, whether of such a break or not. */
  private int bridges;

  int bridgedBreaks;
  int bridgesAcrossOrbits;

  /** Of a bridge's error to its sigma. */
  double worstRatio;

  private String worst = "";

  /** Slips that neither were bridged nor began an arc. */
  private int missed;

  private final Site site = new Site();
  private final RangePredictor predictor;
  private final Follower clean = new Follower();
  private final Follower disturbed = new Follower();
  private final Map<Satellite, Slip> slips = new HashMap<>();
  private final Set<Satellite> toFlag = new HashSet<>();
  private final Set<Satellite> broken = new HashSet<>();
  private final Map<Satellite, Integer> hiddenUntil = new HashMap<>();
  private final Map<BridgedArc, Seen> seen = new HashMap<>();
  private final Map<BridgedArc, Double> unbridged = new HashMap<>();
  private final Map<Satellite, SatelliteObservations> latest = new HashMap<>();
  private Enu moved = Enu.ZERO;
  private double codeClockMeters;
  private double carrierClockMeters;
  private double earlySeconds;
  private int epochs;

  private final class Follower {
    final Tracker tracker =
        new Tracker(MonitorSettings.DEFAULTS, orbits, () -> List.of(new RawCode()));
    final DataRate rate = new DataRate(false);

    void take(Epoch epoch) {
      if (rate.advance(epoch) == EpochCadence.Step.JUMP) {
        tracker.breakArcs();
      }
      tracker.track(epoch, rate, site);
    }
  }

  BridgeBench(Ecef antenna) {
    StationPosition position = new StationPosition();
    position.configure(antenna);
    site.review(NoiseModel.DEFAULT, position, "");
    predictor = new RangePredictor(antenna);
  }

  /** The satellites whose range was predicted at the latest epoch. */
  List<Satellite> predicted() {
    return clean.tracker.inView().stream()
        .filter(track -> track.range().isCurrent())
        .map(Track::satellite)
        .toList();
  }

  void slip(Satellite satellite, Slip slip, boolean flagged) {
    slips.merge(satellite, slip, (a, b) -> new Slip(a.upper + b.upper, a.lower + b.lower));
    if (flagged) {
      toFlag.add(satellite);
    }
    breaks += broken.add(satellite) ? 1 : 0;
  }

  /** Leaves a satellite out of so many epochs. */
  void hide(Satellite satellite, int count) {
    hiddenUntil.put(satellite, epochs + count);
  }

  /** Leaves out so many whole epochs. */
  void hideAll(int count) {
    clean.tracker.all().forEach(track -> hide(track.satellite(), count));
  }

  void move(Enu by) {
    moved =
        new Enu(
            moved.eastMeters() + by.eastMeters(),
            moved.northMeters() + by.northMeters(),
            moved.upMeters() + by.upMeters());
  }

  /**
   * Steps the clock of the code, that of the carrier, and the instant at which both are sampled.
   */
  void stepClock(double codeSeconds, double carrierSeconds, double samplingSeconds) {
    codeClockMeters += codeSeconds * Signal.SPEED_OF_LIGHT_METERS_PER_SECOND;
    carrierClockMeters += carrierSeconds * Signal.SPEED_OF_LIGHT_METERS_PER_SECOND;
    earlySeconds += samplingSeconds;
  }

  void take(Epoch epoch) {
    clean.take(epoch);
    List<SatelliteObservations> sent = new ArrayList<>();
    for (SatelliteObservations observed : epoch.satellites()) {
      if (epochs >= hiddenUntil.getOrDefault(observed.satellite(), 0)) {
        sent.add(disturb(observed, epoch));
      }
    }
    epochs++;
    if (!sent.isEmpty()) {
      disturbed.take(new Epoch(epoch.time(), sent, epoch.restart(), epoch.smoothing()));
      disturbed.tracker.inView().stream().filter(Track::hasPair).forEach(this::judge);
    }
  }

  private SatelliteObservations disturb(SatelliteObservations observed, Epoch epoch) {
    Satellite satellite = observed.satellite();
    Track track = clean.tracker.of(satellite);
    double rangeMeters = track.angles() == null ? 0 : -moved.towards(track.angles());
    if (earlySeconds != 0 && track.orbit() != null) {

      rangeMeters +=
          predictor.meters(
                  track.orbit(), epoch.time().plusSeconds(-earlySeconds), TYPICAL_RANGE_METERS)
              - predictor.meters(track.orbit(), epoch.time(), TYPICAL_RANGE_METERS);
    }
    Slip slip = slips.getOrDefault(satellite, Slip.NONE);
    boolean flagged = toFlag.remove(satellite);
    List<Observation> signals = new ArrayList<>();
    for (Observation one : observed.observations()) {
      double cycles =
          (rangeMeters + carrierClockMeters) / observed.wavelengthMeters(one.signal())
              + slip.cycles(satellite.constellation(), one.signal());
      signals.add(
          new Observation(
              one.signal(),
              one.codeMeters() + rangeMeters + codeClockMeters,
              one.phaseCycles() + cycles,
              one.cn0DbHz(),
              one.slip() || flagged,
              one.halfCycleUnresolved()));
    }
    latest.put(satellite, observed);
    return new SatelliteObservations(satellite, observed.glonassChannel(), signals);
  }

  private double addedMeters(Track track, Signal signal) {
    return slips.getOrDefault(track.satellite(), Slip.NONE).cycles(track.constellation(), signal)
        * latest.get(track.satellite()).wavelengthMeters(signal);
  }

  private void judge(Track track) {
    Track twin = clean.tracker.of(track.satellite());
    BridgedArc arc = track.carrier().arc();
    double addedMeters =
        track
            .arc()
            .ionosphereFree(
                addedMeters(track, arc.key().signals().first()),
                addedMeters(track, arc.key().signals().second()));
    Seen now =
        new Seen(
            addedMeters,
            arc.jumpsMeters(),
            arc.variance(),
            track.orbit(),
            twin.arc(),
            twin.carrier().arc().variance());
    Seen then = seen.put(arc, now);
    boolean wasBroken = broken.remove(track.satellite());
    if (then == null
        || !twin.hasPair()
        || !twin.arc().key().equals(arc.key())
        || !then.cleanArc.equals(now.cleanArc)
        || then.cleanVariance != now.cleanVariance) {
      return;
    }
    double leftMeters = now.addedMeters - then.addedMeters - (now.jumpsMeters - then.jumpsMeters);
    // A slip at an epoch that did not fit may be bridged at the next.
    double lateMeters = Objects.requireNonNullElse(unbridged.remove(arc), 0.0);
    boolean late = Math.abs(leftMeters + lateMeters) < Math.abs(leftMeters);
    double errorMeters = Math.abs(late ? leftMeters + lateMeters : leftMeters);
    if (now.variance > then.variance) {
      bridges++;
      bridgedBreaks += wasBroken || late ? 1 : 0;
      missed -= late ? 1 : 0;
      bridgesAcrossOrbits += now.orbit.equals(then.orbit) ? 0 : 1;

      double ratio = errorMeters / Math.sqrt(now.variance - then.variance);
      if (ratio > worstRatio) {
        worstRatio = ratio;
        worst =
            String.format(
                Locale.ROOT,
                "%s at epoch %d, off by %.3f m",
                track.satellite(),
                epochs - 1,
                errorMeters);
      }
    } else if (leftMeters != 0) {
      unbridged.put(arc, leftMeters);
      missed++;
    }
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%d of %d breaks bridged, %d missed; %d bridges, the worst at %.1f sigmas: %s",
        bridgedBreaks,
        breaks,
        missed,
        bridges,
        worstRatio,
        worst);
  }
}
