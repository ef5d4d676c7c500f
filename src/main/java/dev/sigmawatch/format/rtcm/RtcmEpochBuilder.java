package dev.sigmawatch.format.rtcm;

import dev.sigmawatch.gnss.BySatellite;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Merges the messages of an epoch by satellite, and keeps what lasts from one epoch to the next.
 */
final class RtcmEpochBuilder {
  private final ToIntFunction<Satellite> channelsElsewhere;
  private final int[] channels = new int[Satellite.MAX_NUMBER + 1];

  /** For each satellite, the head of a linked list of its signals' histories. */
  private final BySatellite<CarrierHistory> tracked = new BySatellite<>();

  private final BySatellite<SatelliteObservations> present = new BySatellite<>();
  private List<SatelliteObservations> satellites = List.of();
  private int usualCount;

  /** Elapsed time that only increases, even when the time tags step back. */
  private long nowMillis;

  RtcmEpochBuilder(ToIntFunction<Satellite> channelsElsewhere) {
    this.channelsElsewhere = channelsElsewhere;
    Arrays.fill(channels, SatelliteObservations.NO_CHANNEL);
  }

  /** Starts the next epoch. */
  void begin(int stepMillis, boolean restart) {
    // No lock time can show continuity across a step backwards, so it counts as a long gap.
    nowMillis += stepMillis > 0 ? stepMillis : TimeTags.DAY_MILLIS;
    if (restart) {
      tracked.clear();
    }
    satellites = new ArrayList<>(usualCount);
  }

  /** Returns the epoch's satellites, and keeps no reference to them. */
  List<SatelliteObservations> finish() {
    List<SatelliteObservations> all = satellites;
    usualCount = all.size();
    present.clear();
    satellites = List.of();
    return all;
  }

  long nowMillis() {
    return nowMillis;
  }

  void learnChannel(Satellite satellite, int channel) {
    if (channel != SatelliteObservations.NO_CHANNEL) {
      channels[satellite.number()] = channel;
    }
  }

  int channel(Satellite satellite) {
    if (satellite.constellation() != Constellation.GLONASS) {
      return SatelliteObservations.NO_CHANNEL;
    }
    int own = channels[satellite.number()];
    return own != SatelliteObservations.NO_CHANNEL ? own : channelsElsewhere.applyAsInt(satellite);
  }

  /**
   * The history of the signal at a place in the MSM signal mask; null if this epoch has it already.
   */
  @Nullable CarrierHistory claim(Satellite satellite, int place) {
    CarrierHistory history = tracked.get(satellite);
    while (history != null && history.place != place) {
      history = history.next;
    }
    if (history == null) {
      history = new CarrierHistory(place, tracked.get(satellite));
      tracked.put(satellite, history);
    }
    if (history.epochMillis == nowMillis) {
      return null;
    }
    history.epochMillis = nowMillis;
    return history;
  }

  void add(Satellite satellite, int channel, int expectedSignals, Observation observation) {
    SatelliteObservations observed = present.get(satellite);
    if (observed == null) {
      observed = new SatelliteObservations(satellite, channel, new ArrayList<>(expectedSignals));
      present.put(satellite, observed);
      satellites.add(observed);
    }
    observed.observations().add(observation);
  }

  /**
   * What is remembered of one signal of one satellite, to tell whether its carrier is continuous.
   */
  static final class CarrierHistory {
    /** The signal's place in the MSM signal mask. */
    final int place;

    /** Another signal of the same satellite. */
    final @Nullable CarrierHistory next;

    /** The last epoch that held this signal, valid or not. */
    long epochMillis = -1;

    /** Legacy messages only: the last phase minus L1 code, with {@link #unwrapMeters} added. */
    double phaseMinusCodeMeters;

    /** Legacy messages only: the sum of the rollovers undone during this arc. */
    double unwrapMeters;

    private long phaseMillis = -1;
    private int lockMillis;
    private boolean halfCycle;
    private boolean legacy;

    CarrierHistory(int place, @Nullable CarrierHistory next) {
      this.place = place;
      this.next = next;
    }

    boolean hasPhase() {
      return phaseMillis >= 0;
    }

    /** Records a valid phase, and says whether the carrier may have slipped since the last one. */
    boolean slipped(long nowMillis, LockScale scale, int indicator, boolean halfCycleUnresolved) {
      int atLeast = scale.minimumMillis(indicator);
      long gap = nowMillis - phaseMillis;
      boolean fell = atLeast < lockMillis && scale.limitMillis(indicator) <= lockMillis;
      // At the second epoch of an arc the lock time equals the gap, but its indicator is rounded
      // down and looks shorter.
      boolean tooShort = atLeast < gap && (lockMillis > 0 || scale.limitMillis(indicator) <= gap);
      boolean resolved = halfCycle && !halfCycleUnresolved;
      // Legacy and MSM phases differ by whole cycles.
      boolean otherFamily = legacy != (scale == LockScale.LEGACY);
      boolean slipped = hasPhase() && (fell || tooShort || resolved || otherFamily);
      phaseMillis = nowMillis;
      lockMillis = atLeast;
      halfCycle = halfCycleUnresolved;
      legacy = scale == LockScale.LEGACY;
      return slipped;
    }
  }
}
