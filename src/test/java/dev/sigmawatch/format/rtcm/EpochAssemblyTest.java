package dev.sigmawatch.format.rtcm;

import static dev.sigmawatch.format.rtcm.Streams.START;
import static dev.sigmawatch.format.rtcm.Streams.edit;
import static dev.sigmawatch.format.rtcm.Streams.message;
import static dev.sigmawatch.gnss.Constellation.BEIDOU;
import static dev.sigmawatch.gnss.Constellation.GALILEO;
import static dev.sigmawatch.gnss.Constellation.GLONASS;
import static dev.sigmawatch.gnss.Constellation.GPS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.format.Bits;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.Decoding;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class EpochAssemblyTest {
  private static final List<Constellation> FOUR = List.of(GPS, GLONASS, GALILEO, BEIDOU);

  private Decoding stream = dated();

  private static Decoding dated() {
    return new Decoding(
        DecoderOptions.forRecording(START.toCalendar().toLocalDate(), Decoding.NOW));
  }

  private static GpsTime at(double seconds) {
    return START.plusSeconds(seconds);
  }

  private void send(double seconds, List<Constellation> systems, Constellation closer) {
    systems.forEach(system -> stream.feed(message(system, at(seconds), system == closer)));
  }

  private List<Integer> seconds() {
    return stream.epochs.stream().map(epoch -> (int) epoch.time().secondsSince(START)).toList();
  }

  private List<Integer> sizes() {
    return stream.epochs.stream().map(epoch -> epoch.satellites().size()).toList();
  }

  @Test
  void anEpochIsDeliveredWithTheLastByteOfItsClosingMessage() {
    byte[] bytes = new RtcmEncoder(0, 4).epoch(Streams.epoch(START, GPS, GALILEO));
    stream.decoder.feed(bytes, 0, bytes.length - 1);
    assertThat(stream.epochs).isEmpty();
    assertThat(stream.decoder.hasPendingEpoch()).isTrue();
    stream.decoder.feed(bytes, bytes.length - 1, 1);
    assertThat(sizes()).containsExactly(2);
    assertThat(stream.decoder.hasPendingEpoch()).isFalse();
  }

  @Test
  void aLostClosingMessageCostsOnlyItself() {
    send(0, FOUR, BEIDOU);
    send(1, FOUR.subList(0, 3), BEIDOU);
    send(2, FOUR, BEIDOU);
    send(3, FOUR.subList(0, 2), BEIDOU);
    stream.decoder.flush();
    send(3, FOUR.subList(2, 4), BEIDOU);
    send(4, FOUR, BEIDOU);
    assertThat(seconds()).containsExactly(0, 1, 2, 3, 4);
    assertThat(sizes()).containsExactly(4, 3, 4, 2, 4);
  }

  @Test
  void aStreamThatNeverClosesItsEpochsLosesNothingEvenIfJoinedMidway() {
    send(0, FOUR.subList(1, 4), null);
    IntStream.range(1, 5).forEach(second -> send(second, FOUR, null));
    stream.end();
    assertThat(sizes()).containsExactly(3, 4, 4, 4, 4);
  }

  @Test
  void aMessageThatIsNotReadStillClosesTheEpoch() {
    stream.feed(message(GPS, START, false));
    stream.feed(edit(message(GPS, at(99_999), true), sbas -> Bits.put(sbas, 0, 12, 1107)));
    assertThat(seconds()).containsExactly(0);
  }

  @Test
  void aRelayThatClosesEveryMessageIsSeenThroughAfterOneEpoch() {
    for (int second = 0; second < 100; second++) {
      for (Constellation system : FOUR) {
        stream.feed(message(system, at(second), true));
      }
      assertThat(stream.epochs).hasSize(second + 1);
    }
    assertThat(sizes().subList(1, 100)).containsOnly(4);
  }

  @ParameterizedTest
  @EnumSource(names = {"GPS", "GLONASS", "GALILEO", "BEIDOU"})
  void oneSystemsBadTagsHarmNoOtherWhereverItComes(Constellation bad) {
    for (int place = 0; place < 4; place++) {
      for (double offset : new double[] {-40, 0.5, 3600, 200_000}) {
        stream = dated();
        List<Constellation> order = new ArrayList<>(FOUR);
        order.remove(bad);
        order.add(place, bad);
        for (int second = 0; second < 6; second++) {
          for (Constellation system : order) {
            GpsTime tag = at(second + (system == bad ? offset : 0));
            stream.feed(message(system, tag, system == order.get(3)));
          }
        }
        assertThat(seconds()).containsExactly(0, 1, 2, 3, 4, 5);
        assertThat(sizes()).containsOnly(3);
        assertThat(stream.noticeKeys()).containsExactly("rtcm.bad_tags." + bad.letter());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {14, -3, 86_400})
  void ofTwoSystemsTheOneThatKeepsItsBeatIsBelieved(int offset) {
    for (int second = 0; second < 8; second++) {
      stream.feed(message(GPS, at(second + (second >= 3 ? offset : 0)), false));
      stream.feed(message(GALILEO, at(second), true));
    }
    assertThat(seconds()).containsExactly(0, 1, 2, 3, 4, 5, 6, 7);
  }

  @Test
  void aSystemWithBadTagsThatClosesEpochsOfItsOwnIsLeftOut() {
    for (int second = 0; second < 8; second++) {
      send(second, List.of(GPS, GALILEO), GALILEO);
      stream.feed(message(BEIDOU, at(second + 14), true));
    }
    assertThat(seconds()).containsExactly(0, 1, 2, 3, 4, 5, 6, 7);
  }

  @ParameterizedTest
  @CsvSource({"2,1", "5,1", "5,4", "1,0.5", "30,10"})
  void systemsOnAlternateSecondsAreAllDeliveredFromTheSecondRound(int interval, double offset) {
    for (int round = 0; round < 8; round++) {
      send(round * interval, List.of(GPS, GALILEO), GALILEO);
      send(round * interval + offset, List.of(GLONASS, BEIDOU), BEIDOU);
    }
    assertThat(sizes()).hasSize(15).containsOnly(2);
    assertThat(stream.notices).isEmpty();
  }

  @Test
  void beidouOnItsOwnTimeScaleIsNoTurnOfItsOwnInSlowData() {
    for (int second = 0; second < 240; second += 30) {
      send(second, List.of(GPS, GALILEO), GALILEO);
      stream.feed(message(BEIDOU, at(second + 14), true));
    }
    assertThat(sizes()).hasSize(8).containsOnly(2);
  }

  @Test
  void theLastSystemLeftIsFollowedEvenIfItsTagsJumped() {
    send(0, List.of(GPS, GALILEO), GALILEO);
    IntStream.range(50, 56).forEach(second -> send(second, List.of(BEIDOU), BEIDOU));
    assertThat(seconds()).containsExactly(0, 53, 54, 55);
  }

  @Test
  void tagsThatAllGoBackwardsOrJumpADayAreFollowedAndBreakTheArcs() {
    List<Integer> tags = List.of(10, 11, 5, 6, 86_407, 86_408, 9);
    tags.forEach(second -> send(second, FOUR, BEIDOU));
    assertThat(seconds()).isEqualTo(tags);
    assertThat(sizes()).containsOnly(4);
    assertThat(stream.epochs)
        .map(epoch -> Streams.first(epoch).slip())
        .containsExactly(false, false, true, false, true, false, true);
  }

  @Test
  void anEpochThatComesTwiceCountsOnceAndAStoppedClockIsExplained() {
    List.of(0, 0, 1, 1).forEach(second -> send(second, FOUR, BEIDOU));
    assertThat(seconds()).containsExactly(0, 1);
    assertThat(stream.notices).isEmpty();

    IntStream.range(0, 7).forEach(copy -> send(1, FOUR, BEIDOU));
    send(2, FOUR, BEIDOU);
    assertThat(seconds()).containsExactly(0, 1, 1, 1, 1, 2);
    assertThat(stream.epochs.subList(2, 5)).allMatch(Epoch::restart);
    assertThat(stream.noticeKeys()).containsExactly("rtcm.tags_stopped");
  }

  @Test
  void msmIsPreferredToLegacyAndOneLostMessageDoesNotChangeFamily() {
    for (int second = 0; second < 12; second++) {
      stream.feed(Streams.legacy(at(second), true, 22e6, 0, 0, 127));
      if (second != 6 && second < 9) {
        stream.feed(message(GPS, at(second), true));
      }
    }
    stream.end();
    assertThat(seconds()).containsExactly(0, 1, 2, 3, 4, 5, 7, 8, 11);
  }

  @Test
  void aNewStationIdOrPositionIsARestartButWanderIsNot() {
    RtcmEncoder encoder = new RtcmEncoder(0, 7);
    List<byte[]> between =
        List.of(
            encoder.position(new Ecef(6_378_000, 0, 0)),
            encoder.position(new Ecef(6_378_000.03, 0.02, 0)),
            Streams.withAntennaHeight(encoder.position(new Ecef(6_378_002, 0, 0)), 2),
            encoder.position(new Ecef(0, 0, 0)),
            encoder.position(new Ecef(6_378_000, 1, 0)),
            encoder.position(new Ecef(6_378_000, 1, 0)));
    for (int second = 0; second < 6; second++) {
      stream.feed(between.get(second), message(GPS, at(second), true));
    }
    stream.feed(edit(message(GPS, at(6), true), payload -> Bits.put(payload, 12, 12, 9)));
    assertThat(stream.epochs)
        .map(Epoch::restart)
        .containsExactly(false, false, false, false, true, false, true);
    assertThat(stream.positions).hasSize(4);
  }

  @Test
  void systemsMergedFromStreamsWithDifferentIdsAreOneStation() {
    for (int second = 0; second < 3; second++) {
      stream.feed(edit(message(GPS, at(second), false), payload -> Bits.put(payload, 12, 12, 9)));
      stream.feed(message(BEIDOU, at(second), true));
    }
    assertThat(stream.epochs).hasSize(3).noneMatch(Epoch::restart);
  }

  @Test
  void legacyMessagesThatAConverterGaveAnotherIdAreOneStationToo() {
    for (int second = 0; second < 4; second++) {
      stream.feed(edit(message(GPS, at(second), false), payload -> Bits.put(payload, 12, 12, 9)));
      stream.feed(Streams.legacy(at(second), true, 22e6, 0, 0, 127));
    }
    assertThat(stream.epochs).hasSize(4).noneMatch(Epoch::restart);
  }

  @ParameterizedTest
  @ValueSource(ints = {1001, 1003, 1071, 1073})
  void messagesWithoutWholeMillisecondsAreExplained(int type) {
    byte[] frame = edit(message(GPS, START, true), payload -> Bits.put(payload, 0, 12, type));
    stream.feed(frame, frame, frame);
    assertThat(stream.epochs).isEmpty();
    assertThat(stream.decoder.counts().unsupported()).isEqualTo(3);
    assertThat(stream.notices).singleElement().asString().contains("" + type, "MSM4 (1074)");
  }

  @Test
  void impossibleMessagesAreCountedAndSkipped() {
    byte[] good = message(GPS, START, true);
    stream.feed(
        edit(good, tooManyCells -> Bits.put(tooManyCells, 121, 32, -1)),
        edit(good, beyondTheWeek -> Bits.put(beyondTheWeek, 24, 30, 700_000_000)),
        RtcmEncoder.frame(Arrays.copyOfRange(good, 3, good.length - 5)),
        good);
    assertThat(stream.decoder.counts().malformed()).isEqualTo(3);
    assertThat(seconds()).containsExactly(0);
  }
}
