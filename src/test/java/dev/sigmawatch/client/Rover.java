package dev.sigmawatch.client;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.KeplerEphemeris;
import dev.sigmawatch.orbit.Orbits;
import dev.sigmawatch.simulation.Simulator;
import dev.sigmawatch.testing.HatchFilter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;

/**
 * A simulated GPS and Galileo receiver that solves its position from a client's answer. It has no
 * model of the troposphere or of group delays, and knows nothing of the station.
 */
final class Rover {
  private static final double LIGHT = 299_792_458;
  private static final double EARTH_RAD_PER_SECOND = 7.2921151467e-5;

  private final Simulator simulator;
  private final double epochsPerTimeConstant;
  private final Map<String, HatchFilter> filters = new HashMap<>();

  /** Every ephemeris received, by satellite and IOD. */
  private final Map<String, Ephemeris> ephemerides = new HashMap<>();

  /** One epoch's smoothed codes, by satellite, of the filters that have settled. */
  record Codes(GpsTime time, Map<String, Double> meters) {}

  Rover(Simulator simulator, double epochsPerTimeConstant) {
    this.simulator = simulator;
    this.epochsPerTimeConstant = epochsPerTimeConstant;
  }

  Codes next() {
    for (Ephemeris one : simulator.ephemerides()) {
      ephemerides.put(one.satellite() + " " + ((KeplerEphemeris) one).issue(), one);
    }
    Epoch epoch = simulator.next();
    Map<String, Double> settled = new HashMap<>();
    for (SatelliteObservations observed : epoch.satellites()) {
      String id = observed.satellite().toString();
      SignalPair pair =
          new SignalPair(
              observed.observations().get(0).signal(), observed.observations().get(1).signal());
      HatchFilter filter =
          filters.computeIfAbsent(id, unused -> new HatchFilter(pair, epochsPerTimeConstant));
      filter.add(observed);
      if (filter.age() >= 2) {
        settled.put(id, filter.meters());
      }
    }
    return new Codes(epoch.time(), settled);
  }

  /** Weighted least squares from the Earth's centre, with a clock for each constellation. */
  Ecef solve(Codes codes, List<ClientSatellite> satellites) {
    List<Character> systems =
        satellites.stream().map(one -> one.id().charAt(0)).distinct().toList();
    double[] state = new double[3 + systems.size()];
    for (int iteration = 0; iteration < 6; iteration++) {
      double[][] design = new double[satellites.size()][state.length];
      double[] misfits = new double[satellites.size()];
      for (int row = 0; row < misfits.length; row++) {
        ClientSatellite one = satellites.get(row);
        Ephemeris orbit =
            Objects.requireNonNull(ephemerides.get(one.id() + " " + one.iod()), "no such IOD");
        double code = codes.meters.get(one.id());
        GpsTime sent = codes.time.plusSeconds(-code / LIGHT);
        double satelliteClock = Orbits.clockOffsetSeconds(orbit, sent);
        Ecef at = Orbits.position(orbit, sent.plusSeconds(-satelliteClock));
        double[] line = {at.xMeters() - state[0], at.yMeters() - state[1], at.zMeters() - state[2]};
        double distance = MatrixUtils.createRealVector(line).getNorm();
        double sagnac =
            EARTH_RAD_PER_SECOND * (at.xMeters() * state[1] - at.yMeters() * state[0]) / LIGHT;
        int clock = 3 + systems.indexOf(one.id().charAt(0));
        double scale = Math.sqrt(one.weight());
        for (int axis = 0; axis < 3; axis++) {
          design[row][axis] = -scale * line[axis] / distance;
        }
        design[row][clock] = scale;
        double predicted = distance + sagnac - LIGHT * satelliteClock + state[clock];
        misfits[row] = scale * (code + one.correctionMeters() - predicted);
      }
      state =
          new QRDecomposition(MatrixUtils.createRealMatrix(design))
              .getSolver()
              .solve(MatrixUtils.createRealVector(misfits))
              .add(MatrixUtils.createRealVector(state))
              .toArray();
    }
    return new Ecef(state[0], state[1], state[2]);
  }
}
