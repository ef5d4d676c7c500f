package dev.sigmawatch.gnss;

import java.util.Map;

/**
 * What an RTCM3 stream has said that the monitor does not need and a relay must pass on. It never
 * changes, and a part that a later one has kept is the same object.
 *
 * @param headerFlags DF411, DF412 and DF417 as five bits: clock steering, external clock and
 *     smoothing type
 * @param stationMessages the latest payload of each of 1005 to 1008, 1033 and 1230, by type
 * @param orbitMessages the latest payload of each type of ephemeris, by satellite and type
 */
public record RtcmDetails(
    int stationId,
    Map<Constellation, Integer> headerFlags,
    Map<Integer, byte[]> stationMessages,
    Map<Satellite, Map<Integer, byte[]>> orbitMessages) {

  /** For a source that is not RTCM3. */
  public static final RtcmDetails NONE = new RtcmDetails(0, Map.of(), Map.of(), Map.of());

  /** Clock steering unknown, external clock unknown, and no divergence-free smoothing. */
  public static final int UNKNOWN_FLAGS = 0b10_11_0;
}
