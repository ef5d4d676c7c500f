package dev.sigmawatch.simulation;

import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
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
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/**
 * A reference receiver that gives one epoch after another for ever, on one thread. The same
 * scenario gives the same epochs, and a fault changes nothing but the code that it affects.
 */
public final class Simulator {
  /** A satellite that is being tracked. */
  private record Channel(Pass pass, Tracker tracker) {}

  private final Scenario scenario;
  private final List<Pass> passes;
  private final Atmosphere atmosphere;
  private final SplittableRandom random;
  private final Map<Satellite, Channel> channels = new TreeMap<>();
  private List<Fault> faults;
  private long epochs;

  /** The scenario must be left alone from here on. */
  public Simulator(Scenario scenario) {
    this.scenario = scenario;
    Horizon horizon = new Horizon(scenario.position);
    passes =
        Fleet.of(scenario.systems, scenario.start).stream()
            .map(spacecraft -> new Pass(spacecraft, horizon))
            .toList();
    atmosphere = new Atmosphere(scenario.position);
    random = new SplittableRandom(scenario.seed);
    faults = scenario.faults;
    followSatellites();
  }

  public Ecef position() {
    return scenario.position;
  }

  /** The time tag of the coming epoch. */
  public GpsTime time() {
    return scenario.start.plusSeconds(elapsedSeconds());
  }

  /** From the first epoch to the coming one. Faults start by this count. */
  public double elapsedSeconds() {
    return epochs * scenario.intervalSeconds;
  }

  /** Replaces the faults from the coming epoch on. */
  public void setFaults(List<Fault> replacement) {
    faults = List.copyOf(replacement);
  }

  /** The orbits on the air of the satellites in the coming epoch. */
  public List<Ephemeris> ephemerides() {
    GpsTime time = trueTime();
    List<Ephemeris> ephemerides = new ArrayList<>(channels.size());
    for (Channel channel : channels.values()) {
      ephemerides.add(channel.pass.spacecraft().broadcastAt(time));
    }
    return ephemerides;
  }

  /** The satellites of the coming epoch. First is the one that stays highest for so long. */
  public List<Satellite> highestFor(double seconds) {
    GpsTime time = trueTime();
    return channels.values().stream()
        .map(
            channel ->
                Map.entry(
                    channel.pass.spacecraft().satellite(), channel.pass.lowestRad(time, seconds)))
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** The coming epoch. */
  public Epoch next() {
    GpsTime time = trueTime();
    atmosphere.advanceTo(time);
    List<SatelliteObservations> observed = new ArrayList<>(channels.size());
    for (Channel channel : channels.values()) {
      observed.add(channel.tracker.observe(arrival(channel.pass, time)));
    }
    Epoch epoch = new Epoch(time(), observed, false, Smoothing.NONE);
    epochs++;
    followSatellites();
    return epoch;
  }

  /** Hands over the position, the orbits and the coming epoch, as a decoder would. */
  public void feed(ReceiverListener listener) {
    listener.onPosition(scenario.position);
    ephemerides().forEach(listener::onEphemeris);
    listener.onEpoch(next());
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

  /** A satellite keeps its channel until it sets. A free channel goes to the highest that waits. */
  private void followSatellites() {
    GpsTime time = trueTime();
    channels.values().removeIf(channel -> !channel.pass.advanceTo(time));
    if (channels.size() >= scenario.satellites) {
      return;
    }
    List<Pass> waiting = new ArrayList<>();
    for (Pass pass : passes) {
      if (!channels.containsKey(pass.spacecraft().satellite()) && pass.advanceTo(time)) {
        waiting.add(pass);
      }
    }
    waiting.sort(Comparator.comparingDouble(Pass::elevationRad).reversed());
    for (Pass pass :
        waiting.subList(0, Math.min(waiting.size(), scenario.satellites - channels.size()))) {
      Satellite satellite = pass.spacecraft().satellite();
      int glonassChannel =
          pass.spacecraft().broadcastAt(time) instanceof GlonassEphemeris glonass
              ? glonass.channel()
              : SatelliteObservations.NO_CHANNEL;
      channels.put(
          satellite,
          new Channel(pass, new Tracker(satellite, glonassChannel, scenario, random.split())));
    }
  }

  private Tracker.Arrival arrival(Pass pass, GpsTime time) {
    double elapsedSeconds = elapsedSeconds();
    double ratio = scenario.noiseRatio;
    double scale = 1;
    double biasMeters = 0;
    for (Fault fault : faults) {
      if (fault.affects(pass.spacecraft().satellite(), elapsedSeconds)) {
        ratio = fault.kind() == Fault.Kind.NOMINAL ? fault.size() : ratio;
        scale *= fault.kind() == Fault.Kind.SCALE ? fault.size() : 1;
        biasMeters += fault.biasMeters(elapsedSeconds);
      }
    }
    double seconds =
        pass.flightSeconds()
            + clockAheadSeconds()
            - Orbits.clockOffsetSeconds(pass.spacecraft().broadcastAt(time), time);
    double sine = Math.sin(pass.elevationRad());
    return new Tracker.Arrival(
        seconds * Signal.SPEED_OF_LIGHT_METERS_PER_SECOND + atmosphere.troposphereMeters(sine),
        atmosphere.ionosphereMeters(sine),
        scale * ratio * NoiseModel.defaultSigmaMeters(Math.toDegrees(pass.elevationRad())),
        biasMeters,
        Math.rint(34 + 16 * sine));
  }
}
