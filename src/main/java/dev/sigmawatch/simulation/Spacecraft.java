package dev.sigmawatch.simulation;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LeapSeconds;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.GlonassEphemeris;
import dev.sigmawatch.orbit.GlonassEphemeris.Rate;
import dev.sigmawatch.orbit.GlonassOrbit;
import dev.sigmawatch.orbit.KeplerEphemeris;
import dev.sigmawatch.orbit.KeplerEphemeris.Clock;
import dev.sigmawatch.orbit.KeplerEphemeris.Elements;
import dev.sigmawatch.orbit.KeplerEphemeris.Harmonics;
import dev.sigmawatch.orbit.KeplerOrbit;
import dev.sigmawatch.orbit.Orbits;
import org.jspecify.annotations.Nullable;

/** One satellite on one unbroken orbit, which it broadcasts on its constellation's schedule. */
final class Spacecraft {
  /**
   * An orbit at {@link Scenario#DEFAULT_START}.
   *
   * @param nodeDeg the longitude of the ascending node
   * @param phaseDeg the mean angle from that node to the satellite
   */
  record Slot(Fleet.Shell shell, double nodeDeg, double phaseDeg) {}

  /** Reference times lie {@code shiftSeconds} after the start of each period. */
  private record Schedule(int periodSeconds, int shiftSeconds) {}

  /** The channels of GLONASS slots 1 to 24. Antipodal satellites share one. */
  private static final int[] GLONASS_CHANNELS = {
    1, -4, 5, 6, 1, -4, 5, 6, -2, -7, 0, -1, -2, -7, 0, -1, 4, -3, 3, 2, 4, -3, 3, 2
  };

  /** QZSS and others put the perigee in the south, to linger over the north. */
  private static final double PERIGEE_RAD = -Math.PI / 2;

  private final Satellite satellite;
  private final Slot slot;
  private final Schedule schedule;

  /** GPS time minus the time scale of the schedule. */
  private final int lagSeconds;

  private @Nullable Ephemeris broadcast;
  private long issue;

  Spacecraft(Satellite satellite, Slot slot, GpsTime start) {
    this.satellite = satellite;
    this.slot = slot;
    schedule =
        switch (satellite.constellation()) {
          case GPS -> new Schedule(7200, 7200);
          case QZSS -> new Schedule(3600, 3600);
          case GALILEO -> new Schedule(1800, -600);
          case BEIDOU -> new Schedule(3600, 0);
          case GLONASS -> new Schedule(1800, 900);
        };
    lagSeconds =
        switch (satellite.constellation()) {
          case BEIDOU -> KeplerOrbit.BEIDOU_LAG_SECONDS;
          case GLONASS -> LeapSeconds.at(start);
          case GPS, QZSS, GALILEO -> 0;
        };
  }

  Satellite satellite() {
    return satellite;
  }

  /** The ephemeris being broadcast: the same object until the next one is due. */
  Ephemeris broadcastAt(GpsTime time) {
    long due = (time.nanos() / GpsTime.NANOS_PER_SECOND - lagSeconds) / schedule.periodSeconds;
    if (broadcast == null || due != issue) {
      issue = due;
      GpsTime reference =
          new GpsTime(
              (due * schedule.periodSeconds + schedule.shiftSeconds + lagSeconds)
                  * GpsTime.NANOS_PER_SECOND);
      if (broadcast instanceof GlonassEphemeris previous) {
        broadcast = GlonassOrbit.movedTo(previous, reference);
      } else {
        KeplerEphemeris kepler = kepler(reference);
        broadcast =
            satellite.constellation() == Constellation.GLONASS ? stateVector(kepler) : kepler;
      }
    }
    return broadcast;
  }

  private KeplerEphemeris kepler(GpsTime reference) {
    Constellation constellation = satellite.constellation();
    Fleet.Shell shell = slot.shell;
    double seconds = reference.secondsSince(Scenario.DEFAULT_START);
    double earthRate = KeplerOrbit.earthRateRadPerSecond(constellation);
    double root = Math.sqrt(shell.radiusKilometers() * 1000);
    double motion = KeplerOrbit.meanMotionRadPerSecond(constellation, root);
    // Station keeping holds a synchronous satellite over its longitude for ever.
    double correction = shell.isSynchronous() ? earthRate - motion : 0;
    double anomalyRad =
        Math.toRadians(slot.phaseDeg) - PERIGEE_RAD + (motion + correction) * seconds;
    double longitudeRad = Math.toRadians(slot.nodeDeg) - earthRate * seconds;
    if (shell.isTilted()) {
      // In the tilted frame, which is fixed to the Earth at toe, the equator's node is at 180°.
      anomalyRad += longitudeRad - Math.PI;
      longitudeRad = Math.PI;
    }
    double nodeRad =
        longitudeRad + earthRate * KeplerOrbit.secondsOfOwnWeek(constellation, reference);
    Elements elements =
        new Elements(
            root,
            shell.eccentricity(),
            wrapped(anomalyRad),
            correction,
            wrapped(nodeRad),
            0,
            Math.toRadians(shell.inclinationDeg()),
            0,
            PERIGEE_RAD);
    // Up to half a millisecond, in steps that every message holds exactly.
    double clockSeconds = Math.scalb((double) (satellite.index() * 37 % 255 - 127), -18);
    return new KeplerEphemeris(
        satellite,
        reference,
        1 + (int) (issue % 31),
        0,
        elements,
        new Harmonics(0, 0, 0, 0, 0, 0),
        new Clock(reference, clockSeconds, 0, 0));
  }

  private GlonassEphemeris stateVector(KeplerEphemeris orbit) {
    GpsTime time = orbit.referenceTime();
    Ecef before = Orbits.position(orbit, time.plusSeconds(-0.5));
    Ecef after = Orbits.position(orbit, time.plusSeconds(0.5));
    Rate velocity =
        new Rate(
            after.xMeters() - before.xMeters(),
            after.yMeters() - before.yMeters(),
            after.zMeters() - before.zMeters());
    return new GlonassEphemeris(
        satellite,
        time,
        GLONASS_CHANNELS[satellite.number() - 1],
        0,
        Orbits.position(orbit, time),
        velocity,
        new Rate(0, 0, 0),
        orbit.clock().biasSeconds(),
        0);
  }

  private static double wrapped(double angleRad) {
    return Math.IEEEremainder(angleRad, 2 * Math.PI);
  }
}
