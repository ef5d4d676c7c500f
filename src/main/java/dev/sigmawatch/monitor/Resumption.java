package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.noise.Arc;
import dev.sigmawatch.noise.EpochCadence;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Carries one observable's constants across a break in the data: a gap, a restart, or an epoch with
 * a wrong or repeated time tag. A satellite goes on without warming up only where it is proved that
 * its carrier held: by the receiver's lock time, by the geometry-free phase, and by the gate.
 */
final class Resumption {
  /** Less than one cycle on any carrier, and more than the ionosphere mostly moves in a break. */
  private static final double GEOMETRY_FREE_CEILING_METERS = 0.15;

  private static final int PATIENCE_EPOCHS = 10;

  private final double longestBreakSeconds;
  private final double gateSigmas;

  /** The arcs that wait for their satellite's next epoch. */
  private final Map<Satellite, SavedArc> waiting = new HashMap<>();

  private int epochsSinceBreak;

  /** An arc that may go on, and by how many whole milliseconds the receiver's clock has stepped. */
  private record Proof(MonitoredSatellite satellite, SavedArc arc, long clockSteps) {}

  Resumption(MonitorSettings settings) {
    // After a longer break the last test is no longer recent.
    longestBreakSeconds = settings.samplePeriodSeconds();
    gateSigmas = settings.gateSigmas();
  }

  void add(SavedArc arc) {
    waiting.put(Objects.requireNonNull(arc.key().satellite()), arc);
    epochsSinceBreak = 0;
  }

  Collection<SavedArc> waiting() {
    return waiting.values();
  }

  void forget(Satellite satellite) {
    waiting.remove(satellite);
  }

  void forget() {
    waiting.clear();
  }

  /** Gives their constants back to those satellites of an epoch that have their proof. */
  void resume(List<MonitoredSatellite> inView, GpsTime time, LatchKeeper latches) {
    if (waiting.isEmpty()) {
      return;
    }
    int locked = 0;
    List<Proof> proofs = new ArrayList<>();
    for (MonitoredSatellite satellite : inView) {
      SavedArc arc = satellite.isMeasured() ? waiting.get(satellite.satellite()) : null;
      double seconds = arc == null ? Double.NaN : time.secondsSince(arc.seen());
      // An epoch that is far off or old may be a stray, so the arc waits for the next.
      if (arc == null
          || seconds < EpochCadence.TAG_TOLERANCE_SECONDS
          || seconds > longestBreakSeconds) {
        continue;
      }
      waiting.remove(satellite.satellite());
      if (!latches.isLatched(satellite.satellite())
          && satellite.arc().key().signals().equals(arc.signals())
          && satellite.arc().lockSeconds() >= seconds) {
        locked++;
        prove(satellite, arc, seconds, proofs);
      }
    }
    adopt(proofs, locked);
    // One stray tag must not end the wait, and a satellite that has set must not prolong it.
    if (++epochsSinceBreak >= PATIENCE_EPOCHS) {
      waiting.values().removeIf(arc -> time.secondsSince(arc.seen()) > longestBreakSeconds);
    }
  }

  private void prove(
      MonitoredSatellite satellite, SavedArc arc, double seconds, List<Proof> proofs) {
    double limitMeters =
        Math.min(Arc.geometryFreeLimitMeters(seconds), GEOMETRY_FREE_CEILING_METERS);
    double meters = satellite.meters() - arc.constant().meters();
    long steps = Math.round(meters / Signal.METERS_PER_MILLISECOND);
    double sigmaMeters =
        Math.sqrt(
            satellite.sigmaMeters() * satellite.sigmaMeters()
                + arc.constant().varianceSquareMeters());
    if (Math.abs(satellite.arc().geometryFreeMeters() - arc.geometryFreeMeters()) <= limitMeters
        && Math.abs(meters - steps * Signal.METERS_PER_MILLISECOND) <= gateSigmas * sigmaMeters) {
      proofs.add(new Proof(satellite, arc, steps));
    }
  }

  /**
   * Most of the satellites that claim a lock must agree. Another receiver claims one on all, and a
   * few of its phases may fit by chance.
   */
  private static void adopt(List<Proof> proofs, int locked) {
    for (Proof proof : proofs) {
      long sharing = proofs.stream().filter(other -> other.clockSteps == proof.clockSteps).count();
      if (2 * sharing > locked && (proof.clockSteps == 0 || sharing >= 2)) {
        proof.satellite.resume(
            proof.arc.constant(), proof.clockSteps * Signal.METERS_PER_MILLISECOND);
      }
    }
  }
}
