package dev.sigmawatch.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.format.rtcm.RtcmEncoder;
import dev.sigmawatch.format.rtcm.Streams;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.recording.NoObservations;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.SplittableRandom;
import java.util.zip.CRC32;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForeignFramesTest {
  /** The start of a header, random bytes and the CRC, which is derived here from that of zip. */
  private static byte[] frame(String header, int covered, int seed) {
    byte[] bytes = new byte[covered + 4];
    new SplittableRandom(seed).nextBytes(bytes);
    ByteBuffer frame =
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).put(HexFormat.of().parseHex(header));
    CRC32 ofFrame = new CRC32();
    ofFrame.update(bytes, 0, covered);
    CRC32 ofZeros = new CRC32();
    ofZeros.update(new byte[covered]);
    return frame.putInt(covered, (int) (ofFrame.getValue() ^ ofZeros.getValue())).array();
  }

  @ParameterizedTest
  @CsvSource({
    "aa44121c2b0000002c01,328,NovAtel 43,NovAtel binary",
    "aa441328b605,52,NovAtel 1462,NovAtel binary",
    "aa44b5000c002c01,324,Unicore 12,Unicore binary"
  })
  void areNamedAloneAndAreNoDamageBesideRtcm(
      String header, int covered, String message, String format) {
    Decoding alone =
        new Decoding(
            new DecoderOptions(
                null, () -> null, Decoding.NOW, true, null, DecoderOptions.NO_CHANNELS));
    Decoding mixed = new Decoding();
    RtcmEncoder encoder = new RtcmEncoder(0, 7);
    for (int second = 0; second < 40; second++) {
      byte[] foreign = frame(header, covered, second);
      alone.feed(foreign);
      for (byte single : foreign) {
        mixed.feed(new byte[] {single});
      }
      mixed.feed(
          encoder.epoch(Streams.epoch(Streams.START.plusSeconds(second), Constellation.GPS)));
    }
    assertThat(alone.notices).singleElement().matches(notice -> notice.text().contains(format));
    assertThat(NoObservations.ofStream(alone.decoder.counts())).contains(format, "RTCM3");
    assertThat(mixed.end().epochs).hasSize(40);
    assertThat(mixed.noticeKeys()).noneMatch(key -> key.startsWith("link."));
    assertThat(mixed.decoder.counts().skippedBytes()).isZero();
    assertThat(mixed.decoder.counts().messages())
        .anyMatch(count -> count.name().equals(message) && count.frames() == 40);
  }
}
