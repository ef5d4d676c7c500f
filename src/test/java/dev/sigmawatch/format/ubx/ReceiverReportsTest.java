package dev.sigmawatch.format.ubx;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.format.Decoded;
import dev.sigmawatch.format.ReceiverMessage;
import dev.sigmawatch.format.ReceiverMessage.LookAnglesMessage;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.testing.Collected;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ReceiverReportsTest {
  private static final Ecef DELFT = new Ecef(3_924_687.70, 301_132.77, 5_001_910.78);

  private final List<String> sky = new ArrayList<>();
  private final Collected collected =
      new Collected() {
        @Override
        public void accept(ReceiverMessage message) {
          super.accept(message);
          if (message instanceof LookAnglesMessage found) {
            describe(found.satellite(), found.angles(), found.healthy());
          }
        }

        private void describe(Satellite satellite, LookAngles angles, boolean healthy) {
          long azimuthDeg = Math.round(angles.azimuthDeg());
          sky.add(
              satellite
                  + " "
                  + azimuthDeg
                  + " "
                  + Math.round(angles.elevationDeg())
                  + " "
                  + healthy);
        }
      };
  private final UbxDecoder decoder = new UbxDecoder(collected, UbxBytes.OPTIONS);

  private static ByteBuffer payload(int length) {
    return ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static ByteBuffer withDelft(int length, int offset) {
    return payload(length)
        .position(offset)
        .putInt(392_468_770)
        .putInt(30_113_277)
        .putInt(500_191_078);
  }

  private Decoded feed(int messageClass, int id, ByteBuffer payload) {
    byte[] bytes = new byte[payload.limit()];
    payload.get(0, bytes);
    return decoder.decode(messageClass, id, bytes, 0, bytes.length);
  }

  @Test
  void aSurveyCountsOnlyOnceItIsValid() {
    feed(0x01, 0x3B, withDelft(40, 12).put(37, (byte) 1));
    feed(0x0D, 0x04, withDelft(28, 4).put(25, (byte) 1));
    assertThat(collected.positions).isEmpty();

    feed(0x01, 0x3B, withDelft(40, 12).put(36, (byte) 1));
    feed(0x0D, 0x04, withDelft(28, 4).put(24, (byte) 1));
    assertThat(collected.positions).containsExactly(DELFT, DELFT);
  }

  @Test
  void aReceiverWithoutAFixGivesNoPosition() {
    feed(0x01, 0x01, payload(20));
    feed(0x01, 0x01, withDelft(20, 4).putInt(16, -1));
    feed(0x01, 0x02, payload(28));
    feed(0x01, 0x13, withDelft(28, 8).put(23, (byte) 1));
    ByteBuffer pvt = payload(92).putInt(24, 43_875_000).putInt(28, 519_861_000);
    feed(0x01, 0x07, pvt.put(20, (byte) 3));
    feed(0x01, 0x07, pvt.put(20, (byte) 2).put(21, (byte) 1));
    assertThat(collected.positions).isEmpty();

    feed(0x01, 0x07, pvt.put(20, (byte) 5));
    assertThat(collected.positions).singleElement().matches(p -> p.distanceMeters(DELFT) < 100);
  }

  @Test
  void theFourPositionMessagesOfARealReceiverAgree() throws IOException {
    List<Ecef> positions = UbxBytes.recording("20210809-115907-ubx-nmea-data.ubx").positions;

    // POSECEF, POSLLH, HPPOSECEF and HPPOSLLH.
    assertThat(positions).hasSize(687 + 692 + 690 + 705);
    assertThat(positions).allMatch(position -> position.distanceMeters(positions.get(0)) < 10);
  }

  @Test
  void theWrittenPositionIsReadBack() {
    byte[] frame = new UbxEncoder().position(DELFT, GpsTime.of(2400, 1));

    assertThat(UbxBytes.decode(frame).positions).containsExactly(DELFT);
  }

  @Test
  void lookAnglesNeedAnOrbitAndAKnownHealth() {
    int[][] satellites = {
      // gnssId, svId, elevation, azimuth, flags
      {0, 7, 41, 213, 0x110},
      {2, 14, -3, 360, 0x220},
      {0, 8, 41, 213, 0x100},
      {0, 9, 0, 0, 0x010},
      {0, 10, -91, 0, 0x110},
      {1, 123, 30, 160, 0x110}
    };
    ByteBuffer payload = payload(8 + 12 * satellites.length).put(5, (byte) satellites.length);
    payload.position(8);
    for (int[] s : satellites) {
      payload.put((byte) s[0]).put((byte) s[1]).put((byte) 40).put((byte) s[2]);
      payload.putShort((short) s[3]).putShort((short) 0).putInt(s[4]);
    }

    feed(0x01, 0x35, payload);

    assertThat(sky).containsExactly("G07 213 41 true", "E14 0 -3 false");
    assertThat(feed(0x01, 0x35, payload.limit(70))).isEqualTo(Decoded.MALFORMED);
  }

  @Test
  void theVersionMessageNamesTheReceiver() {
    ByteBuffer payload = payload(100).put(0, ascii("EXT CORE 1.00 (0fa0ae)"));
    payload
        .put(30, ascii("00190000"))
        .put(40, ascii("FWVER=HPG 1.32"))
        .put(70, ascii("MOD=ZED-F9P"));

    feed(0x0A, 0x04, payload);
    feed(0x0A, 0x04, payload.limit(40));

    assertThat(collected.equipment)
        .extracting(Equipment::receiver)
        .containsExactly("u-blox ZED-F9P HPG 1.32", "u-blox EXT CORE 1.00 (0fa0ae)");
  }

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }

  @Test
  void noPayloadOfAnyLengthThrows() {
    Random random = new Random(3);
    for (UbxMessage message : UbxMessage.values()) {
      for (int length = 1; length < 2000; length++) {
        byte[] bytes = new byte[length % 200 + 1];
        // Small values pass more of the checks than uniform ones.
        for (int i = 0; i < bytes.length; i++) {
          bytes[i] = (byte) random.nextInt(random.nextBoolean() ? 11 : 256);
        }
        Decoded result = decoder.decode(message.messageClass, message.id, bytes, 0, bytes.length);
        assertThat(result == Decoded.MALFORMED || bytes.length >= message.minimumBytes).isTrue();
      }
    }
  }
}
