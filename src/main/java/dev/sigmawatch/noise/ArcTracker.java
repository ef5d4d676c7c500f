package dev.sigmawatch.noise;

import dev.sigmawatch.gnss.BySatellite;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.SignalPair;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Follows the arcs of all of a station's satellites: picks their pairs and finds their breaks. */
public final class ArcTracker {
  /** How long a pair may be missing before another takes its place. */
  private static final double PAIR_HOLD_SECONDS = 60;

  /**
   * How long a better pair must be steadily present before it ends a sampled arc. Receivers often
   * acquire one band late, and a whole pass should not stay on the second choice for that.
   */
  private static final double PAIR_RETURN_SECONDS = 600;

  private final BySatellite<Arc> arcs = new BySatellite<>();
  private final ToIntFunction<Satellite> knownChannel;
  private PairPreference preference;

  private long slips;

  /** {@code knownChannel} gives the GLONASS channel where the observations do not. */
  public ArcTracker(PairPreference preference, ToIntFunction<Satellite> knownChannel) {
    this.preference = preference;
    this.knownChannel = knownChannel;
  }

  public void setPreference(PairPreference preference) {
    this.preference = preference;
  }

  /** Ends every arc. */
  public void restart() {
    arcs.clear();
  }

  public long slips() {
    return slips;
  }

  /** The satellite's arc if its pair is complete at this time, which must be the latest epoch's. */
  public @Nullable Arc completeArc(Satellite satellite, GpsTime time) {
    Arc arc = arcs.get(satellite);
    return arc != null && arc.isComplete(time) ? arc : null;
  }

  /** Whether the satellite offers any listed pair, be it the arc's or another. */
  public boolean hasPair(SatelliteObservations observed) {
    return preference.best(observed) != null;
  }

  /**
   * Takes an epoch that is later than the last, with the longest gap that an arc survives in each
   * system.
   */
  public void advance(Epoch epoch, ToDoubleFunction<Constellation> maxGapSeconds) {

    Constellation system = null;
    double gapSeconds = 0;
    for (SatelliteObservations observed : epoch.satellites()) {
      if (observed.satellite().constellation() != system) {
        system = observed.satellite().constellation();
        gapSeconds = maxGapSeconds.applyAsDouble(system);
      }
      follow(epoch.time(), observed, gapSeconds);
    }
  }

  private void follow(GpsTime time, SatelliteObservations observed, double maxGapSeconds) {
    Constellation constellation = observed.satellite().constellation();
    int channel = observed.glonassChannel();
    if (channel == SatelliteObservations.NO_CHANNEL && constellation == Constellation.GLONASS) {
      channel = knownChannel.applyAsInt(observed.satellite());
    }
    Arc arc = arcs.get(observed.satellite());
    if (arc != null) {
      arc.checkContinuity(time, channel, maxGapSeconds);
      arc.advance(time, observed);
      if (!arc.isComplete(time)
          && arc.secondsWithoutPair(time) <= Math.max(PAIR_HOLD_SECONDS, maxGapSeconds)) {
        return;
      }
      slips += arc.hasSlipped() ? 1 : 0;
    }
    SignalPair best = preference.best(observed);
    if (arc != null && arc.isUnbroken() && keeps(arc, time, best)) {
      return;
    }
    if (best == null) {
      arcs.remove(observed.satellite());
      return;
    }
    Arc fresh = new Arc(new PairKey(constellation, best), time, channel, arc);
    arcs.put(observed.satellite(), fresh);
    fresh.advance(time, observed);
  }

  /** Whether an unbroken arc goes on, given the best pair available. */
  private boolean keeps(Arc arc, GpsTime time, @Nullable SignalPair best) {
    boolean outranked = best != null && !arc.isOn(best);
    double outrankedSeconds = arc.secondsOutranked(time, outranked);
    if (best == null || !outranked) {
      return true;
    }
    boolean calibratedWins =
        !preference.isCalibrated(arc.key())
            && preference.isCalibrated(new PairKey(arc.key().constellation(), best));
    return arc.isComplete(time)
        && arc.isPinned()
        && !calibratedWins
        && outrankedSeconds < PAIR_RETURN_SECONDS;
  }
}
