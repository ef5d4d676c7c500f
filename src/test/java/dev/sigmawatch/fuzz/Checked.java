package dev.sigmawatch.fuzz;

import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage;
import dev.sigmawatch.format.ReceiverMessage.EphemerisMessage;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.format.ReceiverMessage.PositionMessage;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.StationMonitor;
import dev.sigmawatch.monitor.StationSetup;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.pipeline.StationFeed;
import java.util.List;

/** Fails on a value that breaks what the types promise, and passes the rest to a real monitor. */
final class Checked implements ReceiverListener {
  private final ReceiverListener next =
      new StationFeed(
          new StationMonitor(
              StationSetup.forRecording(
                  MonitorSettings.DEFAULTS, IntegritySettings.DEFAULTS, List.of(), null),
              NoiseModel.DEFAULT,
              new OrbitStore(),
              notice -> {}),
          report -> {},
          notice -> {});

  static void require(boolean holds, String promise) {
    if (!holds) {
      throw new AssertionError(promise);
    }
  }

  @Override
  public void accept(ReceiverMessage message) {
    if (message instanceof EpochMessage found) {
      check(found.epoch());
    } else if (message instanceof EphemerisMessage found) {
      require(found.ephemeris().referenceTime().isDated(), "an ephemeris is dated");
    } else if (message instanceof PositionMessage found) {
      require(found.position().isOnEarth(), "a station stands on Earth");
    }
    next.accept(message);
  }

  private static void check(Epoch epoch) {
    boolean[] seen = new boolean[Satellite.COUNT];
    for (SatelliteObservations satellite : epoch.satellites()) {
      require(!seen[satellite.satellite().index()], "each satellite at most once");
      seen[satellite.satellite().index()] = true;
      check(satellite);
    }
  }

  private static void check(SatelliteObservations satellite) {
    int channel = satellite.glonassChannel();
    boolean glonass = satellite.satellite().constellation() == Constellation.GLONASS;
    require(
        channel == SatelliteObservations.NO_CHANNEL || (glonass && channel >= -7 && channel <= 6),
        "a channel from -7 to 6, and only for GLONASS");
    boolean[] seen = new boolean[Signal.COUNT];
    for (Observation observation : satellite.observations()) {
      require(!seen[observation.signal().index()], "each signal at most once");
      seen[observation.signal().index()] = true;
      require(
          !Double.isInfinite(observation.codeMeters())
              && !Double.isInfinite(observation.phaseCycles()),
          "a range is finite or NaN");
    }
  }
}
