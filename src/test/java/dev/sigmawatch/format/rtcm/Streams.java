package dev.sigmawatch.format.rtcm;

import dev.sigmawatch.format.Bits;
import dev.sigmawatch.format.Crc24q;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.gnss.Smoothing;
import dev.sigmawatch.orbit.KeplerEphemeris;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Small RTCM3 streams, and ways to spoil them. */
public final class Streams {
  /** A Tuesday. */
  public static final GpsTime START = GpsTime.ofCalendar(LocalDateTime.of(2024, 5, 7, 10, 0));

  static final Signal L1 = Signal.of("1C");
  static final double RANGE_METERS = 21_000_000;

  private Streams() {}

  /** One satellite with one signal in each constellation. */
  public static Epoch epoch(GpsTime time, Constellation... systems) {
    List<SatelliteObservations> satellites = new ArrayList<>();
    for (Constellation system : systems) {
      Signal signal = system == Constellation.BEIDOU ? Signal.of("2I") : L1;
      int channel = system == Constellation.GLONASS ? -3 : SatelliteObservations.NO_CHANNEL;
      double cycles = RANGE_METERS / signal.wavelengthMeters(system, channel);
      Observation observation = new Observation(signal, RANGE_METERS, cycles, 45, false, false);
      satellites.add(
          new SatelliteObservations(Satellite.of(system, 5), channel, List.of(observation)));
    }
    return new Epoch(time, satellites, false, Smoothing.NONE);
  }

  /** A GPS epoch of one satellite. */
  static Epoch epochOf(double seconds, Observation... observations) {
    SatelliteObservations satellite =
        new SatelliteObservations(
            Satellite.of(Constellation.GPS, 5),
            SatelliteObservations.NO_CHANNEL,
            List.of(observations));
    return new Epoch(START.plusSeconds(seconds), List.of(satellite), false, Smoothing.NONE);
  }

  /** One constellation's MSM7 with a full lock time. */
  static byte[] message(Constellation system, GpsTime time, boolean last) {
    RtcmEncoder encoder = new RtcmEncoder(0, 7);
    encoder.epoch(epoch(time.plusSeconds(-1e6), system));
    return edit(
        encoder.epoch(epoch(time, system)), payload -> Bits.put(payload, 54, 1, last ? 0 : 1));
  }

  /** A 1004 of satellite 5, with phases in metres from the L1 code. */
  public static byte[] legacy(
      GpsTime time, boolean last, double codeMeters, double l1Meters, double l2Meters, int lock) {
    Bits.Writer out = new Bits.Writer().put(12, 1004).put(12, 0);
    out.put(30, Math.round(time.secondsOfWeek() * 1000)).flag(!last).put(5, 1).put(4, 0);
    out.put(6, 5).put(1, 0).put(24, Math.round(codeMeters % 299_792.458 / 0.02));
    out.put(20, Math.round(l1Meters * 2000)).put(7, lock);
    out.put(8, (long) (codeMeters / 299_792.458)).put(8, 180);
    out.put(2, 3).put(14, 0).put(20, Math.round(l2Meters * 2000)).put(7, lock).put(8, 160);
    return RtcmEncoder.frame(out.toBytes());
  }

  /** The good RTCM3 frames among these bytes. */
  public static List<byte[]> frames(byte[] bytes) {
    List<byte[]> frames = new ArrayList<>();
    for (int at = 0; at + 3 < bytes.length; at++) {
      int length = (int) Bits.unsigned(bytes, at * 8 + 14, 10) + 6;
      if (bytes[at] == (byte) 0xD3
          && at + length <= bytes.length
          && Crc24q.of(bytes, at, length) == 0) {
        frames.add(Arrays.copyOfRange(bytes, at, at + length));
        at += length - 1;
      }
    }
    return frames;
  }

  /** Changes the payload of a frame and mends its CRC. */
  static byte[] edit(byte[] frame, Consumer<byte[]> change) {
    byte[] payload = Arrays.copyOfRange(frame, 3, frame.length - 3);
    change.accept(payload);
    return RtcmEncoder.frame(payload);
  }

  /** The ephemeris message of a plain circular orbit. */
  static byte[] orbit(String satellite, GpsTime toe, GpsTime sent) {
    KeplerEphemeris orbit =
        new KeplerEphemeris(
            Satellite.parse(satellite),
            toe,
            1,
            0,
            new KeplerEphemeris.Elements(5153, 0, 0, 0, 0, 0, 1, 0, 0),
            new KeplerEphemeris.Harmonics(0, 0, 0, 0, 0, 0),
            new KeplerEphemeris.Clock(toe, 0, 0, 0));
    return new RtcmEncoder(0, 7).ephemeris(orbit, sent);
  }

  static Set<Constellation> systems(Epoch epoch) {
    Set<Constellation> systems = EnumSet.noneOf(Constellation.class);
    epoch.satellites().forEach(satellite -> systems.add(satellite.satellite().constellation()));
    return systems;
  }

  static Observation first(Epoch epoch) {
    return epoch.satellites().get(0).observations().get(0);
  }

  /** Turns the frame of a message 1005 into a 1006, which adds the antenna's height. */
  static byte[] withAntennaHeight(byte[] frame, double heightMeters) {
    byte[] payload = Arrays.copyOfRange(frame, 3, frame.length - 1);
    Bits.put(payload, 0, 12, 1006);
    Bits.put(payload, (payload.length - 2) * 8, 16, Math.round(heightMeters * 10_000));
    return RtcmEncoder.frame(payload);
  }
}
