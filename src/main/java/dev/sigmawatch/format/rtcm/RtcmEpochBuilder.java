package dev.sigmawatch.format.rtcm;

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
  private final @Nullable SatelliteHistory[] tracked = new SatelliteHistory[Satellite.COUNT];
  private List<SatelliteObservations> satellites = new ArrayList<>();

  /** A clock of our own that only goes forward, whatever the time tags do. */
  private long nowMillis;

  private static final class SatelliteHistory {
    final @Nullable CarrierHistory[] signals = new CarrierHistory[MsmSystem.MAX_SIGNALS];
    long epochMillis = -1;
    List<Observation> observations = List.of();
  }

  RtcmEpochBuilder(ToIntFunction<Satellite> channelsElsewhere) {
    this.channelsElsewhere = channelsElsewhere;
    Arrays.fill(channels, SatelliteObservations.NO_CHANNEL);
  }

  /** Starts the next epoch, and returns the list that will hold its satellites. */
  List<SatelliteObservations> begin(int stepMillis, boolean restart) {
    // No lock time can show continuity across a step backwards, so it counts as a long gap.
    nowMillis += stepMillis > 0 ? stepMillis : TimeTags.DAY_MILLIS;
    if (restart) {
      Arrays.fill(tracked, null);
    }
    satellites = new ArrayList<>(satellites.size());
    return satellites;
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
    @Nullable CarrierHistory[] signals = tracked(satellite).signals;
    CarrierHistory history = signals[place];
    if (history == null) {
      history = new CarrierHistory();
      signals[place] = history;
    }
    if (history.epochMillis == nowMillis) {
      return null;
    }
    history.epochMillis = nowMillis;
    return history;
  }

  void add(Satellite satellite, int channel, int expectedSignals, Observation observation) {
    SatelliteHistory state = tracked(satellite);
    if (state.epochMillis != nowMillis) {
      state.epochMillis = nowMillis;
      state.observations = new ArrayList<>(expectedSignals);
      satellites.add(new SatelliteObservations(satellite, channel, state.observations));
    }
    state.observations.add(observation);
  }

  private SatelliteHistory tracked(Satellite satellite) {
    SatelliteHistory state = tracked[satellite.index()];
    if (state == null) {
      state = new SatelliteHistory();
      tracked[satellite.index()] = state;
    }
    return state;
  }
}
