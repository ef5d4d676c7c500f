package dev.sigmawatch.simulation;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The five constellations, with the sizes and inclinations of the real ones and even spacing. */
final class Fleet {
  private static final double SYNCHRONOUS_KILOMETERS = 42_164.17;

  /**
   * Satellites of one kind of orbit.
   *
   * @param longitudesDeg for synchronous orbits, the centre of each satellite's ground track
   */
  record Shell(
      Constellation constellation,
      int firstNumber,
      int planes,
      int perPlane,
      double radiusKilometers,
      double eccentricity,
      double inclinationDeg,
      List<Integer> longitudesDeg) {

    static Shell medium(
        Constellation system,
        int first,
        int planes,
        int perPlane,
        double radiusKilometers,
        double eccentricity,
        double inclinationDeg) {
      return new Shell(
          system,
          first,
          planes,
          perPlane,
          radiusKilometers,
          eccentricity,
          inclinationDeg,
          List.of());
    }

    static Shell synchronous(
        Constellation system,
        int first,
        double eccentricity,
        double inclinationDeg,
        Integer... longitudesDeg) {
      return new Shell(
          system,
          first,
          longitudesDeg.length,
          1,
          SYNCHRONOUS_KILOMETERS,
          eccentricity,
          inclinationDeg,
          List.of(longitudesDeg));
    }

    boolean isSynchronous() {
      return !longitudesDeg.isEmpty();
    }

    /** BeiDou broadcasts a geostationary orbit as one inclined by 5° in a frame tilted by 5°. */
    boolean isTilted() {
      return inclinationDeg == 5;
    }

    Spacecraft.Slot slot(int plane, int place) {
      double planeDeg = 360.0 * plane / planes;
      if (isSynchronous()) {
        return new Spacecraft.Slot(this, longitudesDeg.get(plane) - planeDeg, planeDeg);
      }
      // Walker's pattern, turned so that no two constellations share a node.
      double nodeDeg = planeDeg + 25 * constellation.index();
      return new Spacecraft.Slot(this, nodeDeg, (360.0 * place + planeDeg) / perPlane);
    }
  }

  private static final List<Shell> SHELLS =
      List.of(
          Shell.medium(Constellation.GPS, 1, 6, 5, 26_560, 0.008, 55),
          Shell.medium(Constellation.GLONASS, 1, 3, 8, 25_510, 0.001, 64.8),
          Shell.medium(Constellation.GALILEO, 1, 3, 8, 29_600, 0.0003, 56),
          Shell.synchronous(Constellation.BEIDOU, 1, 0, 5, 140, 80, 110),
          Shell.synchronous(Constellation.BEIDOU, 6, 0.004, 55, 118, 118, 118),
          Shell.medium(Constellation.BEIDOU, 19, 3, 8, 27_906, 0.0007, 55),
          Shell.synchronous(Constellation.QZSS, 2, 0.075, 41, 139, 139, 139));

  private Fleet() {}

  /** Every satellite of these systems, in the order of their names. */
  static List<Spacecraft> of(Set<Constellation> systems, GpsTime start) {
    List<Spacecraft> fleet = new ArrayList<>();
    for (Shell shell : SHELLS) {
      int count = systems.contains(shell.constellation) ? shell.planes * shell.perPlane : 0;
      for (int i = 0; i < count; i++) {
        Satellite satellite = Satellite.of(shell.constellation, shell.firstNumber + i);
        fleet.add(
            new Spacecraft(satellite, shell.slot(i / shell.perPlane, i % shell.perPlane), start));
      }
    }
    return fleet;
  }
}
