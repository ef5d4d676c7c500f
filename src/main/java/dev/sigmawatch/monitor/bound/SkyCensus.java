package dev.sigmawatch.monitor.bound;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.track.Track;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Says why the satellites of an epoch fix no position, and how long a warm-up will last. */
final class SkyCensus {
  private static final int AXES = 3;

  private SkyCensus() {}

  /**
   * Adds at least one reason.
   *
   * @param defective whether pairs are wanting for a defect of the data, and not for want of a band
   */
  static void explain(
      List<Track> tracks,
      boolean hasPosition,
      boolean defective,
      Predicate<Track> hasOrbit,
      Set<Reason> reasons) {
    if (tracks.isEmpty()) {
      reasons.add(Reason.TOO_FEW_SATELLITES);
      return;
    }
    Predicate<Track> warming = track -> track.state() == SatelliteState.WARMING;
    if (tracks.stream().anyMatch(warming)
        && suffice(tracks, warming.or(track -> track.state() == SatelliteState.OK))) {
      reasons.add(Reason.WARMING_UP);
      return;
    }
    Predicate<Track> single = track -> track.state() == SatelliteState.SINGLE_FREQUENCY;
    Predicate<Track> aboveMask = track -> track.state() != SatelliteState.BELOW_MASK;
    Predicate<Track> paired = aboveMask.and(single.negate());
    Predicate<Track> orbitless = hasOrbit.negate().and(track -> track.angles() == null);
    // Old satellites lack a second open signal, so the data is single-frequency only if most lack
    // it.
    boolean fewPairs =
        !suffice(tracks, paired)
            && tracks.stream().filter(single).count() > 3 * tracks.stream().filter(paired).count();
    Predicate<Track> candidates = fewPairs ? aboveMask : paired;
    boolean fewOrbits =
        tracks.stream().anyMatch(candidates.and(orbitless))
            && !suffice(tracks, candidates.and(orbitless.negate()));
    if (fewPairs) {
      reasons.add(defective ? Reason.TOO_FEW_SATELLITES : Reason.SINGLE_FREQUENCY);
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

  /** Whether these are as many as the unknowns: three axes, and a clock for each constellation. */
  private static boolean suffice(List<Track> tracks, Predicate<Track> counts) {
    boolean[] hasClock = new boolean[Constellation.COUNT];
    int spare = 0;
    for (Track track : tracks) {
      if (counts.test(track)) {
        int clock = track.constellation().index();
        spare += hasClock[clock] ? 1 : 0;
        hasClock[clock] = true;
      }
    }
    return spare >= AXES;
  }

  /**
   * The time until enough of the warming satellites have their next sample; NaN if they never will.
   */
  static double warmUpLeftSeconds(List<Track> tracks) {
    // A constellation's first satellite serves its clock. The others serve the axes.
    double[] forClocks = new double[Constellation.COUNT];
    double[] forAxes = new double[AXES];
    Arrays.fill(forClocks, Double.POSITIVE_INFINITY);
    Arrays.fill(forAxes, Double.POSITIVE_INFINITY);
    for (Track track : tracks) {
      boolean ok = track.state() == SatelliteState.OK;
      if (ok || (track.state() == SatelliteState.WARMING && track.rawCode().isMeasured())) {
        double seconds =
            keepSooner(
                forClocks,
                track.constellation().index(),
                ok ? 0 : track.rawCode().sampler().secondsUntilDue());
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
}
