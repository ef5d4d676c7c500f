package dev.sigmawatch.simulation;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Geodetic;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.gnss.Smoothing;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.GlonassEphemeris;
import dev.sigmawatch.orbit.Horizon;
import dev.sigmawatch.orbit.Orbits;
import dev.sigmawatch.orbit.Troposphere;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/**
 * A reference receiver that gives one epoch after another for ever, on one thread. The same
 * scenario gives the same epochs, and a fault changes nothing but the measurements that it affects.
 */
public final class Simulator {
  /** A satellite that is being tracked. */
  private record Channel(SignalPath path, TrackingLoops loops) {}

  private final Scenario scenario;
  private final List<SignalPath> paths;
  private final Atmosphere atmosphere;
  private final SplittableRandom random;
  private final Map<Satellite, Channel> channels = new TreeMap<>();
  private FaultEffects faults;
  private long epochs;

  /** The scenario must not be changed afterwards. */
  public Simulator(Scenario scenario) {
    this.scenario = scenario;
    Horizon horizon = new Horizon(scenario.position);
    paths =
        Fleet.of(scenario.systems, scenario.start).stream()
            .map(spacecraft -> new SignalPath(spacecraft, horizon))
            .toList();
    atmosphere = new Atmosphere(scenario.position);
    random = new SplittableRandom(scenario.seed);
    faults = new FaultEffects(scenario.faults);
    followSatellites();
  }

  public Ecef position() {
    return scenario.position;
  }

  /** The time tag of the next epoch. */
  public GpsTime time() {
    return scenario.start.plusSeconds(elapsedSeconds());
  }

  /** The time from the first epoch to the next one. Fault times are on this scale. */
  public double elapsedSeconds() {
    return epochs * scenario.intervalSeconds;
  }

  /** Replaces the faults from the next epoch on. */
  public void setFaults(List<Fault> replacement) {
    faults = new FaultEffects(replacement);
  }

  /** The current broadcast ephemerides of the satellites in the next epoch. */
  public List<Ephemeris> ephemerides() {
    GpsTime time = trueTime();
    List<Ephemeris> ephemerides = new ArrayList<>(channels.size());
    for (Channel channel : channels.values()) {
      ephemerides.add(channel.path.spacecraft().broadcastAt(time));
    }
    return ephemerides;
  }

  /** The satellites of the next epoch, by their lowest elevation over this time, highest first. */
  public List<Satellite> highestFor(double seconds) {
    GpsTime time = trueTime();
    return channels.values().stream()
        .map(
            channel ->
                Map.entry(
                    channel.path.spacecraft().satellite(), channel.path.lowestRad(time, seconds)))
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Simulates the next epoch. */
  public Epoch next() {
    GpsTime time = trueTime();
    atmosphere.advanceTo(time);
    List<SatelliteObservations> observed = new ArrayList<>(channels.size());
    for (Channel channel : channels.values()) {
      observed.add(channel.loops.observe(arrival(channel.path, time)));
    }
    Epoch epoch =
        faults.applyTo(new Epoch(time(), observed, false, Smoothing.NONE), elapsedSeconds());
    epochs++;
    followSatellites();
    return epoch;
  }

  /** An unsteered clock gains a millisecond and is then stepped back. */
  private double clockAheadSeconds() {
    return scenario.clockStepSeconds == 0
        ? 0
        : 1e-3 * (elapsedSeconds() / scenario.clockStepSeconds % 1 - 0.5);
  }

  private GpsTime trueTime() {
    return time().plusSeconds(-clockAheadSeconds());
  }

  /**
   * A satellite keeps its channel until it sets. A free channel goes to the highest untracked
   * satellite.
   */
  private void followSatellites() {
    GpsTime time = trueTime();
    channels.values().removeIf(channel -> !channel.path.advanceTo(time));
    if (channels.size() >= scenario.satellites) {
      return;
    }
    List<SignalPath> waiting = new ArrayList<>();
    for (SignalPath path : paths) {
      if (!channels.containsKey(path.spacecraft().satellite()) && path.advanceTo(time)) {
        waiting.add(path);
      }
    }
    waiting.sort(Comparator.comparingDouble(SignalPath::elevationRad).reversed());
    for (SignalPath path :
        waiting.subList(0, Math.min(waiting.size(), scenario.satellites - channels.size()))) {
      Satellite satellite = path.spacecraft().satellite();
      int glonassChannel =
          path.spacecraft().broadcastAt(time) instanceof GlonassEphemeris glonass
              ? glonass.channel()
              : SatelliteObservations.NO_CHANNEL;
      channels.put(
          satellite,
          new Channel(
              path, new TrackingLoops(satellite, glonassChannel, scenario, random.split())));
    }
  }

  private TrackingLoops.Arrival arrival(SignalPath path, GpsTime time) {
    double elapsedSeconds = elapsedSeconds();
    Satellite satellite = path.spacecraft().satellite();
    double ratio =
        faults.scale(satellite, elapsedSeconds)
            * faults.ratioToNominal(satellite, elapsedSeconds, scenario.noiseRatio);
    double seconds =
        path.flightSeconds()
            + clockAheadSeconds()
            - Orbits.clockOffsetSeconds(path.spacecraft().broadcastAt(time), time);
    double sine = Math.sin(path.elevationRad());
    return new TrackingLoops.Arrival(
        seconds * Signal.SPEED_OF_LIGHT_METERS_PER_SECOND + atmosphere.troposphereMeters(sine),
        atmosphere.ionosphereMeters(sine),
        ratio * NoiseModel.defaultSigmaMeters(Math.toDegrees(path.elevationRad())),
        faults.slowFactor(satellite, elapsedSeconds),
        faults.biasMeters(satellite, elapsedSeconds),
        Math.rint(34 + 16 * sine));
  }

  /** A quiet ionosphere that follows the Sun, and a standard troposphere, above one station. */
  private static final class Atmosphere {
    private static final double SECONDS_PER_DAY = 86_400;

    /** The Earth's radius over that of a thin ionosphere at a height of 350 km. */
    private static final double SHELL_RATIO = 6371.0 / (6371 + 350);

    private final double longitudeRad;
    private final double troposphereZenithMeters;
    private double ionosphereZenithMeters;

    Atmosphere(Ecef station) {
      Geodetic place = Geodetic.of(station);
      longitudeRad = place.longitudeRad();
      troposphereZenithMeters = Troposphere.zenithDelayMeters(station);
    }

    /** The ionosphere peaks at 14:00 local time. */
    void advanceTo(GpsTime time) {
      double fromPeakRad =
          2 * Math.PI * (time.secondsOfWeek() / SECONDS_PER_DAY - 14.0 / 24) + longitudeRad;
      ionosphereZenithMeters = 3 + 1.5 * Math.cos(fromPeakRad);
    }

    /** The delay of the code at 1575.42 MHz. */
    double ionosphereMeters(double sinElevation) {
      return ionosphereZenithMeters
          / Math.sqrt(1 - SHELL_RATIO * SHELL_RATIO * (1 - sinElevation * sinElevation));
    }

    double troposphereMeters(double sinElevation) {
      return troposphereZenithMeters * Troposphere.mapping(sinElevation);
    }
  }
}
