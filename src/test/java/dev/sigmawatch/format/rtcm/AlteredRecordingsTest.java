package dev.sigmawatch.format.rtcm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.format.Bits;
import dev.sigmawatch.format.Decoding;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AlteredRecordingsTest {
  private static List<byte[]> frames(String name) throws IOException {
    return Streams.frames(Files.readAllBytes(Needs.recording("rtcm/" + name)));
  }

  private static Decoding decode(List<byte[]> frames) {
    return new Decoding().feed(Decoding.join(frames)).end();
  }

  /** Every code, by time of week, satellite and signal. */
  private static Map<String, Double> codes(Decoding decoded) {
    Map<String, Double> codes = new HashMap<>();
    for (Epoch epoch : decoded.epochs) {
      for (SatelliteObservations satellite : epoch.satellites()) {
        for (Observation observation : satellite.observations()) {
          String key =
              epoch.time().secondsOfWeek() + " " + satellite.satellite() + observation.signal();
          codes.put(key, observation.codeMeters());
        }
      }
    }
    return codes;
  }

  @ParameterizedTest
  @CsvSource({"testglo.rtcm3", "20221213-010900.rtcm", "pygpsdata-rtcm3.log", "missing-gps.rtcm"})
  void lostFramesNeverPutAValueInTheWrongEpoch(String name) throws IOException {
    List<byte[]> frames = frames(name);
    Map<String, Double> whole = codes(decode(frames));
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      Decoding lossy = decode(frames.stream().filter(frame -> random.nextInt(5) > 0).toList());
      Map<String, Double> codes = codes(lossy);
      assertThat(codes.size()).isGreaterThan(whole.size() * 2 / 3);
      assertThat(
              codes.keySet().stream()
                  .filter(key -> !codes.get(key).equals(whole.get(key)))
                  .limit(3))
          .as("seed %d", seed)
          .isEmpty();
      assertThat(lossy.noticeKeys()).noneMatch(key -> key.startsWith("rtcm."));
    }
  }

  @Test
  void legacyMessagesCutDownToL1GiveTheSameL1() throws IOException {
    List<byte[]> frames = frames("testglo.rtcm3");
    Map<String, Double> expected = codes(decode(frames));
    expected.keySet().removeIf(key -> !key.endsWith("1C"));
    List<byte[]> single = frames.stream().map(AlteredRecordingsTest::withoutL2).toList();
    assertThat(codes(decode(single))).isNotEmpty().isEqualTo(expected);
  }

  /** Makes a 1002 of a 1004 and a 1010 of a 1012, which lack the last 51 bits of each satellite. */
  private static byte[] withoutL2(byte[] frame) {
    Bits.Reader in = new Bits.Reader(frame, 3, frame.length - 6);
    int type = in.unsigned(12);
    if (type != 1004 && type != 1012) {
      return frame;
    }
    int headBits = type == 1004 ? 52 : 49;
    int tailBits = type == 1004 ? 34 : 39;
    long head = in.unsignedLong(headBits);
    Bits.Writer out = new Bits.Writer().put(12, type - 2).put(headBits, head);
    for (int i = 0; i < (head >> 4 & 31); i++) {
      out.put(40, in.unsignedLong(40)).put(tailBits, in.unsignedLong(tailBits));
      in.skip(51);
    }
    return RtcmEncoder.frame(out.toBytes());
  }
}
