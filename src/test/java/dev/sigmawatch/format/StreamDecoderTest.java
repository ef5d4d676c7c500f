package dev.sigmawatch.format;

import static dev.sigmawatch.format.rtcm.Streams.START;
import static dev.sigmawatch.gnss.Constellation.GPS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.format.rtcm.RtcmEncoder;
import dev.sigmawatch.format.rtcm.Streams;
import dev.sigmawatch.format.ubx.UbxEncoder;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.testing.Needs;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StreamDecoderTest {
  static final byte[] SENTENCE = ascii("$GNGGA,,,,,,0,00,99.99,,,,,,*56\r\n");

  private final Decoding stream = new Decoding();
  private final RtcmEncoder rtcm = new RtcmEncoder(0, 7);
  private final UbxEncoder ubx = new UbxEncoder();

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }

  private static Epoch at(int second) {
    return Streams.epoch(START.plusSeconds(second), GPS);
  }

  private static Decoding live() {
    return new Decoding(
        new DecoderOptions(null, () -> null, START, true, null, DecoderOptions.NO_CHANNELS));
  }

  private List<Integer> seconds() {
    return stream.epochs.stream()
        .map(epoch -> (int) (epoch.time().secondsOfWeek() - START.secondsOfWeek()))
        .toList();
  }

  @Test
  void framesAndDamageAreCounted() {
    byte[] damaged = rtcm.epoch(at(0));
    damaged[10] ^= 1;
    byte[] empty = HexFormat.of().parseHex("D3000047EA4B");
    stream.feed(damaged, empty, SENTENCE, rtcm.epoch(at(1)), ubx.epoch(at(2))).end();

    StreamCounts counts = stream.decoder.counts();
    assertThat(counts.goodFrames()).isEqualTo(4);
    assertThat(counts.checksumFailures()).isEqualTo(1);
    assertThat(counts.skippedBytes()).isEqualTo(damaged.length);
    assertThat(counts.messages())
        .map(StreamCounts.MessageCount::name)
        .containsExactly("RTCM3 1077", "UBX 02-15", "NMEA GGA");
  }

  @Test
  void reservedBitsDoNotMakeAFrameBad() {
    byte[] frame = rtcm.epoch(at(0));
    frame[1] |= 0x40;
    Bits.put(frame, (frame.length - 3) * 8, 24, Crc24q.of(frame, 0, frame.length - 3));
    assertThat(stream.feed(frame).epochs).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"D303FF", "B56202150040", "B5620215FFFF", "2447504747412C"})
  void aFalseHeaderHoldsBackOneFrameAtMost(String header) {
    stream.feed(HexFormat.of().parseHex(header), rtcm.epoch(at(0)), rtcm.epoch(at(1)));
    assertThat(seconds()).containsExactly(0, 1);
    assertThat(stream.decoder.pendingBytes()).isZero();
  }

  @Test
  void aFrameInsideAnotherIsOnlyPayload() {
    byte[] inner = rtcm.epoch(at(0));
    byte[] payload = new byte[inner.length + 20];
    System.arraycopy(inner, 0, payload, 4, inner.length);
    for (byte value : RtcmEncoder.frame(payload)) {
      stream.feed(new byte[] {value});
    }
    assertThat(stream.epochs).isEmpty();
    assertThat(stream.decoder.counts().goodFrames()).isEqualTo(1);
  }

  @Test
  void aConnectionThatEndsInMidFrameDoesNotSpoilTheNext() {
    stream.feed(rtcm.epoch(at(0)), Arrays.copyOf(rtcm.epoch(at(1)), 20)).end();
    stream.feed(rtcm.epoch(at(2)));
    assertThat(seconds()).containsExactly(0, 2);
    assertThat(stream.decoder.counts().checksumFailures()).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anEpochInRawxAndMsmCountsOnceAndRawxDatesTheMsmThatOutlastsIt(boolean rawxFirst) {
    for (int second = 0; second < 20; second++) {
      byte[] rawx = second < 10 && second != 5 ? ubx.epoch(at(second)) : new byte[0];
      byte[] msm = rtcm.epoch(at(second));
      stream.feed(rawxFirst ? rawx : msm, rawxFirst ? msm : rawx);
    }
    assertThat(seconds()).doesNotHaveDuplicates().startsWith(0, 1, 2, 3, 4, 6).endsWith(17, 18, 19);
    assertThat(stream.epochs).filteredOn(Epoch::restart).hasSize(rawxFirst ? 1 : 2);
    assertThat(stream.epochs.get(stream.epochs.size() - 1).time()).isEqualTo(START.plusSeconds(19));
  }

  @Test
  void anOverrunLinkIsReported() {
    stream.read(Needs.recording("ubx/20210809-115907-ubx-nmea-data.ubx"));
    assertThat(stream.noticeKeys()).containsExactly("link.losing_data");
    assertThat(stream.decoder.counts().checksumFailures()).isBetween(600L, 700L);
  }

  @Test
  void aTextHeaderAndALoggersCommentsAreNoLoss() {
    stream.feed(ascii("# Capture of a receiver at Tromsø, $Id$\n".repeat(500)));
    IntStream.range(0, 300).forEach(i -> stream.feed(rtcm.epoch(at(i)), ascii("\r\n# 12:00\r\n")));
    assertThat(stream.end().epochs).hasSize(300);
    assertThat(stream.notices).isEmpty();
  }

  @Test
  void bytesWithoutFramesAreExplainedAndNotKept() {
    byte[] noise = new byte[1_000_000];
    new Random(1).nextBytes(noise);
    Decoding live = live().feed(noise);
    assertThat(live.noticeKeys()).containsExactly("link.no_frames");
    assertThat(live.decoder.pendingBytes()).isLessThan(Frames.MAX_BYTES);
    assertThat(stream.feed(ascii("<html>")).end().noticeKeys()).containsExactly("link.no_frames");
  }

  @Test
  void aReceiverThatSendsOnlyNmeaIsExplained() {
    Decoding live = live();
    IntStream.range(0, 200).forEach(i -> live.feed(SENTENCE));
    assertThat(live.noticeKeys()).containsExactly("link.nmea_only");
  }
}
