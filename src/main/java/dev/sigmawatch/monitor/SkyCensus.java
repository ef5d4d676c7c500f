package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.Constellation;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Says why the satellites of an epoch give no protection levels. */
final class SkyCensus {
  private static final int AXES = 3;

  private SkyCensus() {}

  /** Adds at least one reason why these satellites give no levels. */
  static void explain(
      List<SatelliteReport> satellites,
      boolean hasPosition,
      Predicate<SatelliteReport> hasOrbit,
      Set<Reason> reasons) {
    if (suffice(
            satellites,
            report ->
                report.state() == SatelliteState.OK || report.state() == SatelliteState.WARMING)
        && satellites.stream().anyMatch(report -> report.state() == SatelliteState.WARMING)) {
      reasons.add(Reason.WARMING_UP);
      return;
    }
    Predicate<SatelliteReport> single = report -> report.state() == SatelliteState.SINGLE_FREQUENCY;
    Predicate<SatelliteReport> aboveMask = report -> report.state() != SatelliteState.BELOW_MASK;
    Predicate<SatelliteReport> orbitless = hasOrbit.negate().and(report -> report.angles() == null);
    // Old satellites lack a second open signal, so the data is single-frequency only if nearly all
    // do.
    Predicate<SatelliteReport> paired = aboveMask.and(single.negate());
    boolean fewPairs =
        !suffice(satellites, paired)
            && satellites.stream().filter(single).count()
                > 3 * satellites.stream().filter(paired).count();
    Predicate<SatelliteReport> candidates = fewPairs ? aboveMask : paired;
    boolean fewOrbits =
        satellites.stream().anyMatch(candidates.and(orbitless))
            && !suffice(satellites, candidates.and(orbitless.negate()));
    if (fewPairs) {
      reasons.add(Reason.SINGLE_FREQUENCY);
    }
    if (!hasPosition) {
      reasons.add(Reason.NO_POSITION);
    }
    if (fewOrbits) {
      reasons.add(Reason.NO_ORBITS);
    }
    if (hasPosition && !fewPairs && !fewOrbits) {
      reasons.add(Reason.TOO_FEW_SATELLITES);
    }
  }

  /** The time until enough of the warming satellites have their next sample; NaN if none does. */
  static double warmUpLeftSeconds(
      List<SatelliteReport> reports, List<MonitoredSatellite> satellites) {
    // A constellation's first satellite serves its clock. The others serve the axes.
    double[] forClocks = new double[Constellation.COUNT];
    double[] forAxes = new double[AXES];
    Arrays.fill(forClocks, Double.POSITIVE_INFINITY);
    Arrays.fill(forAxes, Double.POSITIVE_INFINITY);
    for (int i = 0; i < reports.size(); i++) {
      SatelliteState state = reports.get(i).state();
      double seconds = state == SatelliteState.OK ? 0 : satellites.get(i).secondsUntilSample();
      if ((state == SatelliteState.OK || state == SatelliteState.WARMING)
          && !Double.isNaN(seconds)) {
        int clock = reports.get(i).satellite().constellation().index();
        seconds = keepSooner(forClocks, clock, seconds);
        for (int axis = 0; axis < AXES; axis++) {
          seconds = keepSooner(forAxes, axis, seconds);
        }
      }
    }
    return Double.isFinite(forAxes[AXES - 1]) ? forAxes[AXES - 1] : Double.NaN;
  }

  /** Leaves the shorter of two waits in a place, and returns the longer. */
  private static double keepSooner(double[] waits, int place, double seconds) {
    double held = waits[place];
    waits[place] = Math.min(held, seconds);
    return Math.max(held, seconds);
  }

  /** Whether these are as many as the unknowns: three axes and a clock for each constellation. */
  private static boolean suffice(
      List<SatelliteReport> satellites, Predicate<SatelliteReport> counts) {
    boolean[] hasClock = new boolean[Constellation.COUNT];
    int spare = 0;
    for (SatelliteReport report : satellites) {
      if (counts.test(report)) {
        int clock = report.satellite().constellation().index();
        spare += hasClock[clock] ? 1 : 0;
        hasClock[clock] = true;
      }
    }
    return spare >= AXES;
  }
}
