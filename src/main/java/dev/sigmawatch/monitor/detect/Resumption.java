package dev.sigmawatch.monitor.detect;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.SavedArc;
import dev.sigmawatch.monitor.track.ChannelTrack;
import dev.sigmawatch.monitor.track.Latches;
import dev.sigmawatch.noise.Arc;
import dev.sigmawatch.noise.EpochCadence;
import dev.sigmawatch.noise.SavedConstant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Carries one channel's constants across a break in the data: a gap, a restart, or an epoch with a
 * wrong or repeated time tag. A satellite goes on without warming up only if the receiver's lock
 * time, the geometry-free phase and the gate all show that its carrier held.
 */
final class Resumption {
  /** Less than one cycle on any carrier, and more than the ionosphere mostly moves in a break. */
  private static final double GEOMETRY_FREE_CEILING_METERS = 0.15;

  private static final int PATIENCE_EPOCHS = 10;

  private final String name;

  /** After a longer break the last test is no longer recent. */
  private final double longestBreakSeconds;

  private final double gateSigmas;

  /** The arcs that wait for their satellite's next epoch. */
  private final Map<Satellite, SavedArc> waiting = new TreeMap<>();

  private int epochsSinceBreak;

  /** An arc that may go on, and by how many whole milliseconds the receiver's clock has stepped. */
  private record Proof(ChannelTrack satellite, SavedArc arc, long clockSteps) {}

  /** {@code name} marks the channel's arcs in saved state. */
  Resumption(String name, MonitorSettings settings) {
    this.name = name;
    longestBreakSeconds = settings.samplePeriodSeconds();
    gateSigmas = settings.gateSigmas();
  }

  /** The arcs that still wait, and those of these satellites that are tested and unbroken. */
  List<SavedArc> resumable(List<ChannelTrack> satellites, String modelId, GpsTime confirmed) {
    Map<Satellite, SavedArc> arcs = new TreeMap<>(waiting);
    for (ChannelTrack satellite : satellites) {
      SavedConstant constant = satellite.isTested() ? satellite.sampler().save() : null;
      GpsTime seen = constant == null ? null : satellite.track().arc().lastUnbroken();
      if (constant != null && seen != null && confirmed.secondsSince(seen) <= longestBreakSeconds) {
        Arc arc = satellite.track().arc();
        arcs.put(
            satellite.satellite(),
            new SavedArc(
                new DetectorKey(name, satellite.satellite()),
                modelId,
                arc.key().signals(),
                seen.compareTo(confirmed) < 0 ? seen : confirmed,
                arc.geometryFreeMeters(),
                constant));
      }
    }
    return List.copyOf(arcs.values());
  }

  /** Replaces the waiting arcs by those of these that are the channel's. */
  void await(List<SavedArc> arcs) {
    waiting.clear();
    epochsSinceBreak = 0;
    for (SavedArc arc : arcs) {
      if (arc.key().detector().equals(name)) {
        waiting.put(Objects.requireNonNull(arc.key().satellite()), arc);
      }
    }
  }

  void forget(Satellite satellite) {
    waiting.remove(satellite);
  }

  /** Gives their constants back to those satellites of an epoch whose carriers have held. */
  void resume(List<ChannelTrack> inView, GpsTime time, Latches latches) {
    if (waiting.isEmpty()) {
      return;
    }
    int locked = 0;
    List<Proof> proofs = new ArrayList<>();
    for (ChannelTrack satellite : inView) {
      SavedArc saved = satellite.isMeasured() ? waiting.get(satellite.satellite()) : null;
      double seconds = saved == null ? Double.NaN : time.secondsSince(saved.seen());
      // An epoch that is old or far ahead may have a wrong tag, so the arc waits for the next.
      if (saved == null
          || seconds < EpochCadence.TAG_TOLERANCE_SECONDS
          || seconds > longestBreakSeconds) {
        continue;
      }
      waiting.remove(satellite.satellite());
      Arc arc = satellite.track().arc();
      if (!latches.isLatched(satellite.satellite())
          && arc.key().signals().equals(saved.signals())
          && arc.lockSeconds() >= seconds) {
        locked++;
        prove(satellite, saved, seconds, proofs);
      }
    }
    adopt(proofs, locked);
    // One wrong tag must not end the wait, and a satellite that has set must not prolong it.
    if (++epochsSinceBreak >= PATIENCE_EPOCHS) {
      waiting.values().removeIf(arc -> time.secondsSince(arc.seen()) > longestBreakSeconds);
    }
  }

  private void prove(ChannelTrack satellite, SavedArc saved, double seconds, List<Proof> proofs) {
    double limitMeters =
        Math.min(Arc.geometryFreeLimitMeters(seconds), GEOMETRY_FREE_CEILING_METERS);
    double meters = satellite.meters() - saved.constant().meters();
    long steps = Math.round(meters / Signal.METERS_PER_MILLISECOND);
    double sigmaMeters =
        Math.sqrt(
            satellite.sigmaMeters() * satellite.sigmaMeters()
                + saved.constant().varianceSquareMeters());
    if (Math.abs(satellite.track().arc().geometryFreeMeters() - saved.geometryFreeMeters())
            <= limitMeters
        && Math.abs(meters - steps * Signal.METERS_PER_MILLISECOND) <= gateSigmas * sigmaMeters) {
      proofs.add(new Proof(satellite, saved, steps));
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
