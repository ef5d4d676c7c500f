package dev.sigmawatch.format.rtcm;

import dev.sigmawatch.gnss.BySatellite;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.SatelliteSet;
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

  /** Each satellite's first signal, from which the others follow. */
  private final BySatellite<CarrierHistory> tracked = new BySatellite<>();

  private final SatelliteSet present = new SatelliteSet();
  private List<SatelliteObservations> satellites = List.of();
  private int usualCount;

  /** A clock of our own that only goes forward, whatever the time tags do. */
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
    present.clear();
    satellites = new ArrayList<>(usualCount);
  }

  /** Hands over the epoch's satellites, and keeps no hold on them. */
  List<SatelliteObservations> finish() {
    List<SatelliteObservations> all = satellites;
    usualCount = all.size();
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
    if (present.add(satellite)) {
      satellites.add(
          new SatelliteObservations(satellite, channel, new ArrayList<>(expectedSignals)));
    }
    // It is the last one, unless its signals are spread over several messages.
    int place = satellites.size() - 1;
    while (!satellites.get(place).satellite().equals(satellite)) {
      place--;
    }
    satellites.get(place).observations().add(observation);
  }
}
