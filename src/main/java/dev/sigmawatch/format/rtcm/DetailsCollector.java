package dev.sigmawatch.format.rtcm;

import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.format.ReceiverMessage.RtcmDetailsMessage;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.RtcmDetails;
import dev.sigmawatch.gnss.Satellite;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/** Keeps the {@link RtcmDetails} of a stream, and delivers them before an epoch if they changed. */
final class DetailsCollector implements ReceiverListener {
  private final ReceiverListener listener;
  private int stationId;
  private Map<Constellation, Integer> headerFlags = Map.of();
  private Map<Integer, byte[]> stationMessages = Map.of();
  private Map<Satellite, Map<Integer, byte[]>> orbitMessages = Map.of();
  private boolean changed;

  DetailsCollector(ReceiverListener listener) {
    this.listener = listener;
  }

  @Override
  public void accept(ReceiverMessage message) {
    if (changed && message instanceof EpochMessage) {
      changed = false;
      listener.accept(
          new RtcmDetailsMessage(
              new RtcmDetails(stationId, headerFlags, stationMessages, orbitMessages)));
    }
    listener.accept(message);
  }

  void onHeader(MessageHeader header, Constellation constellation) {
    Integer known = headerFlags.get(constellation);
    // A stream with both families is described by its MSM, which say more.
    if (known != null && MessageHeader.isLegacy(header.type)) {
      return;
    }
    if (known == null || known != header.flags || stationId != header.stationId) {
      stationId = header.stationId;
      headerFlags = with(headerFlags, constellation, header.flags);
      changed = true;
    }
  }

  void onStationMessage(int type, byte[] payload) {
    if (!Arrays.equals(stationMessages.get(type), payload)) {
      stationMessages = with(stationMessages, type, payload);
      changed = true;
    }
  }

  void onOrbitMessage(Satellite satellite, int type, byte[] payload) {
    Map<Integer, byte[]> own = orbitMessages.getOrDefault(satellite, Map.of());
    if (!Arrays.equals(own.get(type), payload)) {
      orbitMessages = with(orbitMessages, satellite, with(own, type, payload));
      changed = true;
    }
  }

  /** Forgets what described the station before this one. */
  void forgetStation() {
    headerFlags = Map.of();
    stationMessages = Map.of();
    changed = true;
  }

  private static <K extends Comparable<K>, V> Map<K, V> with(Map<K, V> map, K key, V value) {
    Map<K, V> copy = new TreeMap<>(map);
    copy.put(key, value);
    return copy;
  }
}
