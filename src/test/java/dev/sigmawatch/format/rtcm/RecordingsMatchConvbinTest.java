package dev.sigmawatch.format.rtcm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.format.Bits;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.Decoding;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Smoothing;
import dev.sigmawatch.testing.Convbin;
import dev.sigmawatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordingsMatchConvbinTest {
  @TempDir Path folder;

  /**
   * Where the date of a recording is unknown, the start is a day that fits its tags. We lack two
   * kinds of GLONASS value: phases before the first 1020 names the channel, which convbin gets by
   * reading the file twice, and a lone 1012 that opens a stream. Convbin lacks the two epochs whose
   * closing messages are lost.
   */
  @ParameterizedTest
  @CsvSource({
    "dropped-packets-STR24.rtcm3, 2018-07-12T23:37, 1312, 1312, 1608, true",
    "week-rollover-STR17.rtcm3, 2018-07-14T23:50, 1126, 1126, 0, true",
    "base_all.rtcm3, 2026-06-26T16:00, 5734, 5733, 0, true",
    "switch-legacy-msm-legacy-msm.rtcm, 2018-05-23T13:47, 421, 420, 32, false",
    "testglo.rtcm3, 2009-12-18T23:07, 186, 186, 0, true",
    "GMSD7_20121014.rtcm3, 2012-10-13T23:59, 257, 257, 0, true",
    "missing-gps.rtcm, 2018-05-23T08:29, 50, 50, 0, false",
    "mixed-msm-legacy.rtcm, 2018-05-24T09:03, 34, 34, 0, false",
    "20221213-010900.rtcm, 2022-12-13T01:09, 60, 60, 0, true",
    "pygpsdata-rtcm3.log, 2022-02-08T08:42, 158, 158, 0, false",
    "ublox-zed-f9t-rtcm3.log, 2019-10-17T08:13, 26, 26, 0, false"
  })
  void codePhaseAndOrbitsAreConvbins(
      String name,
      LocalDateTime start,
      int epochs,
      int sharedEpochs,
      int missing,
      boolean hasOrbits)
      throws IOException {
    Path file = Needs.recording("rtcm/" + name);
    Convbin convbin = Convbin.ofRtcm3(withoutBadTags(file), start, folder);
    Decoding ours =
        new Decoding(DecoderOptions.forRecording(start.toLocalDate(), Decoding.NOW)).read(file);

    ConvbinComparison comparison = ConvbinComparison.of(ours.epochs, convbin.epochs());
    assertThat(ours.epochs.size()).isEqualTo(epochs);
    assertThat(ours.decoder.counts().malformed()).isZero();
    assertThat(comparison.differences).isEmpty();
    assertThat(comparison.missing.keySet()).allMatch(type -> type.startsWith("R"));
    assertThat(comparison.missing.values().stream().mapToInt(count -> count).sum())
        .isEqualTo(missing);
    assertThat(comparison.sharedEpochs.size()).isEqualTo(sharedEpochs);
    assertThat(ConvbinComparison.matchOrbits(ours.ephemerides, convbin.orbits()) > 0)
        .isEqualTo(hasOrbits);
  }

  @ParameterizedTest
  @CsvSource({
    "dropped-packets-STR24.rtcm3, 2018-07-12",
    "week-rollover-STR17.rtcm3, 2018-07-14",
    "base_all.rtcm3, 2026-06-26",
    "testglo.rtcm3, 2009-12-18",
    "GMSD7_20121014.rtcm3, 2012-10-13",
    "20221213-010900.rtcm, 2022-12-13"
  })
  void ephemeridesGiveTheDateThatTheOptionWould(String name, LocalDate date) {
    Path file = Needs.recording("rtcm/" + name);
    Decoding given = new Decoding(DecoderOptions.forRecording(date, Decoding.NOW)).read(file);
    Decoding found = new Decoding().read(file);

    List<Epoch> dated = found.epochs.stream().filter(epoch -> epoch.time().isDated()).toList();
    int undated = found.epochs.size() - dated.size();
    assertThat(undated).isLessThan(60);
    assertThat(dated.equals(given.epochs.subList(undated, given.epochs.size()))).isTrue();
    assertThat(found.ephemerides).containsExactlyInAnyOrderElementsOf(given.ephemerides);
  }

  @Test
  void beidouStampedInGpsTimeIsLeftOutAndExplained() {
    Decoding decoded =
        new Decoding(DecoderOptions.forRecording(LocalDate.of(2012, 10, 13), Decoding.NOW))
            .read(Needs.recording("rtcm/GMSD7_20121014.rtcm3"));
    assertThat(decoded.epochs)
        .allSatisfy(
            epoch ->
                assertThat(Streams.systems(epoch))
                    .containsExactly(Constellation.GPS, Constellation.GLONASS, Constellation.QZSS));
    assertThat(decoded.noticeKeys()).contains("rtcm.bad_tags.C");
  }

  @Test
  void beidouSurvivesTheNegativeTagsThatStartAWeek() {
    assertThat(read("week-rollover-STR17.rtcm3").epochs)
        .allMatch(epoch -> Streams.systems(epoch).size() == 5);
  }

  @Test
  void eachChangeOfStationIsOneRestart() {
    Decoding decoded = read("switch-legacy-msm-legacy-msm.rtcm");
    assertThat(decoded.epochs).filteredOn(Epoch::restart).hasSize(3);
    assertThat(decoded.noticeKeys()).containsExactly("rtcm.station_change");
  }

  @Test
  void smoothingAndEquipmentArePassedOn() {
    assertThat(read("ublox-zed-f9t-rtcm3.log").epochs)
        .allMatch(
            epoch -> epoch.smoothing().intervals().containsValue(Smoothing.Interval.UNLIMITED));
    assertThat(read("20221213-010900.rtcm").equipment.get(0).receiver()).isEqualTo("NOV OEM729");
  }

  /**
   * One bad time tag makes convbin drop all that came before it in the epoch. It gets a copy in
   * which the message before each such one closes the epoch instead. We read the original.
   */
  private Path withoutBadTags(Path file) throws IOException {
    String name = file.getFileName().toString();
    List<byte[]> kept = new ArrayList<>();
    for (byte[] frame : Streams.frames(Files.readAllBytes(file))) {
      long type = Bits.unsigned(frame, 24, 12);
      boolean badBeidou =
          type == 1127 && (name.startsWith("GMSD7") || Bits.unsigned(frame, 48, 30) > 604_800_000);
      if (badBeidou || (type == 1104 && name.startsWith("missing-gps"))) {
        kept.add(Streams.edit(kept.remove(kept.size() - 1), last -> Bits.put(last, 54, 1, 0)));
      } else {
        kept.add(frame);
      }
    }
    return Files.write(folder.resolve(name), Decoding.join(kept));
  }

  private static Decoding read(String name) {
    return new Decoding().read(Needs.recording("rtcm/" + name));
  }
}
