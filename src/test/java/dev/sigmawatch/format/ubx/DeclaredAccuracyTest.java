package dev.sigmawatch.format.ubx;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.format.Crc24q;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.Decoding;
import dev.sigmawatch.format.rtcm.RtcmEncoder;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.Ephemerides;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.orbit.SatelliteView;
import dev.sigmawatch.orbit.SignalStatus;
import dev.sigmawatch.orbit.Sky;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.SimulatedStream;
import dev.sigmawatch.simulation.Simulator;
import dev.sigmawatch.simulation.StreamFormat;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The alert flag and the accuracy index, set at the bit positions of the interface documents. */
class DeclaredAccuracyTest {
  private static final GpsTime NOON = Ephemerides.START.plusSeconds(3.5 * 86_400);
  private static final int ALERT_PLACE = 32 + 2 + 17;

  private static Ephemeris orbit(String name) {
    return Ephemerides.of(Satellite.parse(name), NOON, 0);
  }

  private static byte[] ubx(String name) {
    return new UbxEncoder().ephemeris(orbit(name), NOON);
  }

  /** The SFRBX message of one page, with a field changed and its check bits made good. */
  private static byte[] edited(byte[] frames, int number, int place, int width, int value) {
    int length = frames[4] + 8;
    ByteBuffer payload = UbxMessage.RXM_SFRBX.newPayload(length - 16);
    payload.put(frames, number * length + 6, length - 8);
    int[] page = new int[(length - 16) / 4];
    payload.position(8).asIntBuffer().get(page);
    for (int i = 0; i < width; i++) {
      BitField.setBit(page, place + i, value >> (width - 1 - i));
    }
    Broadcast broadcast = Broadcast.of(UbxSystem.of(frames[6]).constellation).get(0);
    payload.asIntBuffer().put(broadcast.withCheckBits(page));
    return UbxMessage.RXM_SFRBX.frame(payload);
  }

  private static byte[] withField(byte[] frames, int number, int place, int width, int value) {
    byte[] page = edited(frames, number, place, width, value);
    byte[] all = frames.clone();
    System.arraycopy(page, 0, all, number * page.length, page.length);
    return all;
  }

  /** GLONASS orbits have no date of their own. */
  private static byte[] date() {
    SimulatedStream stream = new SimulatedStream(new Simulator(new Scenario()), StreamFormat.UBX);
    Epoch any = new Decoding().feed(stream.next()).end().epochs.get(0);
    return new UbxEncoder().epoch(new Epoch(NOON, any.satellites(), false, any.smoothing()));
  }

  private static boolean isUsable(String name, byte[]... parts) {
    OrbitStore store = new OrbitStore();
    new Decoding(DecoderOptions.forRecording(null, NOON))
        .feed(date(), Decoding.join(List.of(parts)))
        .end()
        .ephemerides
        .forEach(store::add);
    SatelliteView view =
        new Sky(store).look(Satellite.parse(name), NOON, new Ecef(6_378_137, 0, 0));
    return view.healthy();
  }

  @ParameterizedTest
  @CsvSource({"G07", "J02"})
  void theAlertFlagOfAnySubframeCountsAtOnce(String name) {
    byte[] clean = ubx(name);
    assertThat(isUsable(name, clean)).isTrue();
    assertThat(isUsable(name, withField(clean, 2, ALERT_PLACE, 1, 1))).isFalse();
    byte[] subframe4 = edited(clean, 0, ALERT_PLACE, 5, 0b10_100);
    assertThat(isUsable(name, clean, subframe4)).isFalse();
    assertThat(isUsable(name, subframe4, clean)).as("lowered before the ephemeris").isTrue();
    assertThat(isUsable(name, withField(clean, 2, ALERT_PLACE + 1, 1, 1)))
        .as("anti-spoofing")
        .isTrue();
  }

  @Test
  void theAlertFlagOfCnavCountsForL2AndL5() {
    assertThat(SignalStatus.ofCnav(0, true).flags())
        .isEqualTo(SignalStatus.band(2) | SignalStatus.band(5));
  }

  @ParameterizedTest
  @CsvSource({"G07,0,78,7", "J02,0,78,7", "C21,0,52,7", "R05,3,52,10"})
  void ubxGivesTheIndex(String name, int page, int place, int worstUsed) {

    assertThat(isUsable(name, withField(ubx(name), page, place, 4, worstUsed))).isTrue();
    assertThat(isUsable(name, withField(ubx(name), page, place, 4, worstUsed + 1))).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"G07,28,7", "J02,456,7", "C21,31,7", "R05,264,10"})
  void rtcmGivesTheIndex(String name, int place, int worstUsed) {

    assertThat(isUsable(name, rtcm(name, place, worstUsed))).isTrue();
    assertThat(isUsable(name, rtcm(name, place, worstUsed + 1))).isFalse();
  }

  private static byte[] rtcm(String name, int place, int index) {
    byte[] frame = new RtcmEncoder(0, 7).ephemeris(orbit(name), NOON);
    for (int i = 0; i < 4; i++) {
      int bit = 24 + place + i;
      frame[bit / 8] |= (byte) ((index >> (3 - i) & 1) << (7 - bit % 8));
    }
    int crc = Crc24q.of(frame, 0, frame.length - 3);
    ByteBuffer.wrap(frame, frame.length - 3, 3).put((byte) (crc >> 16)).putShort((short) crc);
    return frame;
  }
}
