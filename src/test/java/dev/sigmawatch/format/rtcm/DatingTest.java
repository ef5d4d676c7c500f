package dev.sigmawatch.format.rtcm;

import static dev.sigmawatch.format.rtcm.Streams.START;
import static dev.sigmawatch.format.rtcm.Streams.message;
import static dev.sigmawatch.format.rtcm.Streams.orbit;
import static dev.sigmawatch.gnss.Constellation.GLONASS;
import static dev.sigmawatch.gnss.Constellation.GPS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.Decoding;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.GlonassEphemeris;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DatingTest {
  private static final int DAY = 86_400;
  private static final int WEEK = 7 * DAY;
  private static final GpsTime TB = START.plusSeconds(900 + 18);

  private static byte[] gps(GpsTime time) {
    return message(GPS, time, true);
  }

  private static byte[] orbits(GpsTime toe, String... satellites) {
    return Decoding.join(List.of(satellites).stream().map(name -> orbit(name, toe, toe)).toList());
  }

  private static byte[] glonassOrbit(GpsTime tb) {
    GlonassEphemeris.Rate still = new GlonassEphemeris.Rate(0, 0, 0);
    Ecef position = new Ecef(25.5e6, 0, 0);
    return new RtcmEncoder(0, 7)
        .ephemeris(
            new GlonassEphemeris(Satellite.of(GLONASS, 5), tb, -3, 0, position, still, still, 0, 0),
            tb);
  }

  private static Decoding live(GpsTime now, GpsTime hint) {
    return new Decoding(
        new DecoderOptions(null, () -> hint, now, true, null, DecoderOptions.NO_CHANNELS));
  }

  private static GpsTime lastTime(Decoding stream) {
    return stream.epochs.get(stream.epochs.size() - 1).time();
  }

  private static List<GpsTime> orbitTimes(Decoding stream) {
    return stream.ephemerides.stream().map(Ephemeris::referenceTime).toList();
  }

  @Test
  void withNoEvidenceOnlyTheTimeOfWeekIsKnownAndAGlonassOrbitIsHeld() {
    Decoding stream = new Decoding().feed(glonassOrbit(TB), gps(START)).end();
    assertThat(lastTime(stream).isDated()).isFalse();
    assertThat(lastTime(stream).secondsOfWeek()).isEqualTo(START.secondsOfWeek());
    assertThat(stream.ephemerides).isEmpty();

    stream.feed(orbits(START, "G01", "G02"), gps(START.plusSeconds(1)));
    assertThat(lastTime(stream)).isEqualTo(START.plusSeconds(1));
    assertThat(orbitTimes(stream)).containsExactly(START, START, TB);
  }

  @Test
  void theDateOptionOutranksEphemeridesButTheirDissentIsReported() {
    Decoding stream =
        new Decoding(DecoderOptions.forRecording(LocalDate.of(2024, 5, 16), Decoding.NOW));
    stream.feed(orbits(START, "G01", "G02", "G03"), gps(START));
    assertThat(lastTime(stream)).isEqualTo(START.plusSeconds(WEEK));
    assertThat(stream.notices).singleElement().asString().contains("2024-05-07", "--date");
  }

  @Test
  void ownEphemeridesOutrankOrbitsFromElsewhere() {
    GpsTime hint = START.plusSeconds(-3 * WEEK + DAY);
    Decoding stream =
        new Decoding(
            new DecoderOptions(
                null, () -> hint, Decoding.NOW, false, null, DecoderOptions.NO_CHANNELS));
    assertThat(lastTime(stream.feed(gps(START)))).isEqualTo(START.plusSeconds(-3 * WEEK));
    stream.feed(orbits(START, "G01", "E02"), gps(START.plusSeconds(1)));
    assertThat(lastTime(stream)).isEqualTo(START.plusSeconds(1));
  }

  @ParameterizedTest
  @ValueSource(ints = {-WEEK, WEEK, -5 * DAY, 40 * WEEK})
  void aStaleOrWrongWeekEphemerisMisdatesNothingEvenThroughTheHint(int offset) {
    GpsTime[] hint = {null};
    Decoding stream =
        new Decoding(
            new DecoderOptions(
                null, () -> hint[0], Decoding.NOW, false, null, DecoderOptions.NO_CHANNELS));
    stream.feed(orbits(START.plusSeconds(offset), "E09"));
    hint[0] = START.plusSeconds(offset);
    for (int second = 0; second < 100; second++) {
      stream.feed(gps(START.plusSeconds(second)));
      if (second % 20 == 10) {
        stream.feed(orbits(START, "G" + (1 + second / 20)));
      }
    }
    stream.feed(orbits(START.plusSeconds(offset), "E10", "E11"), gps(START.plusSeconds(100)));
    assertThat(stream.epochs)
        .map(Epoch::time)
        .filteredOn(GpsTime::isDated)
        .hasSizeGreaterThan(60)
        .allMatch(time -> time.week() == START.week());
  }

  @Test
  void aSingleEphemerisDatesAStreamOnceNothingHasContradictedIt() {
    Decoding stream = new Decoding().feed(orbits(START, "C01"), gps(START));
    assertThat(lastTime(stream).isDated()).isFalse();
    stream.feed(gps(START.plusSeconds(30)));
    assertThat(lastTime(stream)).isEqualTo(START.plusSeconds(30));
  }

  @Test
  void tenBitWeeksAreTheLatestThatAreNotInTheFuture() {
    GpsTime old = START.plusSeconds(-800.0 * WEEK);
    Decoding stream = new Decoding().feed(orbits(old, "G01", "J02"), gps(old));
    assertThat(lastTime(stream)).isEqualTo(old);
  }

  @Test
  void aHostClockThatWasNeverSetDoesNotMisdateALiveStream() {
    Decoding stream = live(GpsTime.ofCalendar(LocalDateTime.of(1970, 1, 1, 0, 1)), null);
    stream.feed(gps(START.plusSeconds(-600)), glonassOrbit(TB), gps(START));
    assertThat(stream.ephemerides).isEmpty();
    stream.feed(orbits(START, "G01", "G02"), gps(START.plusSeconds(1)));
    assertThat(lastTime(stream)).isEqualTo(START.plusSeconds(1));
  }

  @Test
  void aLiveStreamThatMatchesTheHostClockIgnoresAnOldNavigationFile() {
    Decoding stream = live(START.plusSeconds(-2), START.plusSeconds(-WEEK));
    stream.feed(gps(START), glonassOrbit(TB));
    assertThat(lastTime(stream)).isEqualTo(START);
    assertThat(orbitTimes(stream)).containsExactly(TB);
  }

  @Test
  void aRecordingOnALiveSourceTakesItsDateFromItsEphemerides() {
    Decoding stream = live(Decoding.NOW, null).feed(gps(START), glonassOrbit(TB));
    assertThat(lastTime(stream).week()).isEqualTo(Decoding.NOW.week());
    stream.feed(orbits(START, "G01", "G02"), gps(START.plusSeconds(1)));
    assertThat(lastTime(stream)).isEqualTo(START.plusSeconds(1));
    assertThat(orbitTimes(stream)).containsExactly(START, START, TB);
  }

  @Test
  void aLiveStreamFindsItsWeekAgainAfterALongOutage() {
    GpsTime later = START.plusSeconds(3 * WEEK + 5 * DAY);
    Decoding own = live(START, null).feed(orbits(START, "G01", "G02"), gps(START));
    own.feed(orbits(later, "G01", "G02"), gps(later));
    assertThat(lastTime(own)).isEqualTo(later);

    GpsTime[] hint = {START};
    Decoding hinted =
        new Decoding(
            new DecoderOptions(null, () -> hint[0], START, true, null, DecoderOptions.NO_CHANNELS));
    hinted.feed(gps(START));
    hint[0] = later;
    assertThat(lastTime(hinted.feed(gps(later)))).isEqualTo(later);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 30, 130})
  void aFileThatStartsAgainKeepsItsDates(int hours) {
    Decoding stream = new Decoding();
    for (int loop = 0; loop < 2; loop++) {
      for (int hour = 0; hour <= hours; hour++) {
        GpsTime time = START.plusSeconds(hour * 3600);
        assertThat(lastTime(stream.feed(orbits(time, "G01", "G02"), gps(time)))).isEqualTo(time);
      }
    }
  }

  @Test
  void orbitsAtTheTurnOfAWeekAreDatedWhicheverWeekTheyName() {
    GpsTime turn = GpsTime.of(START.week() + 1, 0);
    GpsTime before = turn.plusSeconds(-600);
    Decoding stream = new Decoding();
    stream.feed(orbit("G01", turn, before), orbit("G02", turn, before), gps(before));
    stream.feed(orbit("G03", turn, turn), gps(turn.plusSeconds(-1)), gps(turn));
    stream.feed(orbit("E01", before, turn), orbit("G04", turn, before), gps(turn.plusSeconds(1)));
    assertThat(lastTime(stream)).isEqualTo(turn.plusSeconds(1));
    assertThat(orbitTimes(stream)).containsExactly(turn, turn, turn, before, turn);
  }

  @Test
  void aStreamOfOrbitsAloneKeepsTimeByThemForWeeks() {
    Decoding stream = live(START, null);
    for (int hours = 0; hours < 24 * 21; hours += 2) {
      GpsTime toe = START.plusSeconds(hours * 3600);
      GpsTime sent = toe.plusSeconds(-3600);
      stream.ephemerides.clear();
      stream.feed(glonassOrbit(TB.plusSeconds(hours * 3600)));
      stream.feed(orbit("G01", toe, sent), orbit("G02", toe, sent));
      assertThat(orbitTimes(stream))
          .containsExactlyInAnyOrder(toe, toe, TB.plusSeconds(hours * 3600));
    }
  }

  @Test
  void anOldGlonassOrbitIsNotPutInTheFuture() {
    GpsTime old = TB.plusSeconds(-14 * 3600);
    Decoding stream = live(START, null).feed(gps(START), glonassOrbit(old));
    assertThat(orbitTimes(stream)).containsExactly(old);
  }

  @ParameterizedTest
  @ValueSource(ints = {2009, 2014, 2016, 2024})
  void theLeapSecondsOfAnUndatedStreamComeFromItsOwnTags(int year) {
    GpsTime time = GpsTime.ofCalendar(LocalDateTime.of(year, 3, 3, 20, 59, 59));
    Decoding stream = new Decoding();
    for (int second = 0; second < 30; second++) {
      stream.feed(message(GLONASS, time.plusSeconds(second), false), gps(time.plusSeconds(second)));
    }
    assertThat(stream.epochs).hasSize(30);
    assertThat(stream.epochs.subList(2, 30)).allMatch(epoch -> epoch.satellites().size() == 2);
    assertThat(stream.notices).isEmpty();
  }

  @Test
  void aWrongLeapSecondSettingIsOverruledAndReported() {
    Decoding stream =
        new Decoding(
            new DecoderOptions(null, () -> null, START, true, 17, DecoderOptions.NO_CHANNELS));
    for (int second = 0; second < 3; second++) {
      GpsTime time = START.plusSeconds(second);
      stream.feed(message(GPS, time, false), message(GLONASS, time, true));
    }
    assertThat(stream.epochs).map(epoch -> epoch.satellites().size()).containsExactly(1, 1, 2);
    assertThat(stream.noticeKeys()).containsExactly("rtcm.leap_seconds");
  }

  @Test
  void aLeapSecondCostsGpsNothingAndGlonassTwoEpochs() {
    GpsTime time = GpsTime.ofCalendar(LocalDateTime.of(2017, 1, 1, 0, 0, 10));
    Decoding stream = live(time, null);
    for (int second = 0; second < 20; second++) {
      GpsTime now = time.plusSeconds(second);
      stream.feed(message(GPS, now, false), message(GLONASS, now, true));
      assertThat(lastTime(stream)).isEqualTo(now);
    }
    assertThat(stream.epochs).filteredOn(epoch -> epoch.satellites().size() < 2).hasSize(2);
  }

  @Test
  void glonassAloneIsTimedByTheTableAcrossMoscowMidnight() {
    GpsTime time = GpsTime.ofCalendar(LocalDateTime.of(2013, 6, 8, 21, 0, 10));
    Decoding stream =
        new Decoding(DecoderOptions.forRecording(LocalDate.of(2013, 6, 7), Decoding.NOW));
    for (int second = 0; second < 12; second++) {
      stream.feed(message(GLONASS, time.plusSeconds(second), true));
    }
    assertThat(stream.epochs).hasSize(11);
    assertThat(lastTime(stream)).isEqualTo(time.plusSeconds(11));
  }
}
