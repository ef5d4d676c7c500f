package dev.sigmawatch.recording;

import static dev.sigmawatch.format.rinex.RinexText.epochs;
import static dev.sigmawatch.format.rinex.RinexText.header;
import static dev.sigmawatch.format.rinex.RinexText.navigationDay;
import static dev.sigmawatch.recording.Packing.gzip;
import static dev.sigmawatch.recording.Packing.join;
import static dev.sigmawatch.recording.Packing.utf8;
import static dev.sigmawatch.recording.Packing.zip;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.Decoding;
import dev.sigmawatch.format.ReceiverMessage;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.format.rtcm.RtcmEncoder;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.recording.Recordings.FileDigest;
import dev.sigmawatch.recording.Recordings.ReadSummary;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.SimulatedStream;
import dev.sigmawatch.simulation.Simulator;
import dev.sigmawatch.simulation.StreamFormat;
import dev.sigmawatch.testing.Collected;
import dev.sigmawatch.testing.Needs;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordingsTest {
  /** Saturday 2024-05-04, 22:00: two hours before the end of a GPS week. */
  private static final GpsTime SATURDAY = GpsTime.of(2312, 6 * 86_400 + 22 * 3600);

  private Shelf shelf;

  @BeforeEach
  void makeShelf(@TempDir Path folder) {
    shelf = new Shelf(folder);
  }

  /** Five epochs of RTCM3 that cannot tell their week. */
  private static byte[] undated(GpsTime start) {
    Simulator simulator = new Simulator(new Scenario().start(start).satellites(6));
    SimulatedStream stream = new SimulatedStream(simulator, StreamFormat.RTCM3).withoutOrbits();
    return join(stream.next(), stream.next(), stream.next(), stream.next(), stream.next());
  }

  private static List<GpsTime> startsOfFiles(Collected found) {
    List<GpsTime> starts = new ArrayList<>();
    for (int i = 0; i < found.epochs.size(); i += 5) {
      starts.add(found.epochs.get(i).time());
    }
    return starts;
  }

  private static DecoderOptions dated(int day) {
    return DecoderOptions.forRecording(LocalDate.of(2024, 5, day), Decoding.NOW);
  }

  @Test
  void aFolderIsReadInTimeOrderWithEachEpochOnce() throws IOException {
    Collected whole = shelf.read(utf8(header() + epochs(0, 40)));
    shelf.put("days/a", header() + epochs(30, 10));
    shelf.put(
        "days/b.zip", zip(utf8(header() + epochs(20, 10)), gzip(utf8(header() + epochs(8, 14)))));
    shelf.put("days/deeper/c", header().replace("893.6", "895.1") + epochs(2, 3));
    shelf.put("days/d", header() + epochs(0, 10));
    shelf.put("days/copy of d", header() + epochs(0, 10));
    shelf.put("days/.hidden", header() + epochs(50, 1));
    shelf.put("days/notes.txt", "antenna cleared of snow");
    Files.createSymbolicLink(shelf.folder().resolve("days/loop"), shelf.folder().resolve("days"));
    Collected found = Shelf.read(shelf.folder().resolve("days"));
    assertThat(found.epochs).isEqualTo(whole.epochs);
    assertThat(found.positions).isEqualTo(whole.positions);
    assertThat(found.notices)
        .extracting(Notice::key)
        .containsExactly("skipped_files", "repeated_epochs");
    assertThat(found.notices.get(0).text()).contains("notes.txt");
  }

  @Test
  void eachFileThatWasReadIsListedWithItsDigestAsStored() throws Exception {
    byte[] archive = zip(utf8(header() + epochs(0, 2)), utf8(navigationDay(1)));
    byte[] orbits = gzip(utf8(navigationDay(2)));
    byte[] piped = gzip(utf8(header() + epochs(2, 2)));
    shelf.put("days/notes.txt", "antenna cleared of snow");
    Path zip = shelf.put("days/a.zip", archive);
    Path nav = shelf.put("nav.gz", orbits);
    InputStream standardInput = System.in;
    System.setIn(new ByteArrayInputStream(piped));
    try (Recordings recordings =
        Recordings.open(
            List.of(zip.getParent(), Path.of("-")), List.of(nav), Shelf.OPTIONS, false)) {
      assertThat(recordings.filesRead())
          .containsExactly(
              digest(zip, archive, false),
              digest("standard input", piped, false),
              digest(nav, orbits, true));
    } finally {
      System.setIn(standardInput);
    }
  }

  private static FileDigest digest(Object name, byte[] bytes, boolean orbitsOnly) throws Exception {
    String sha256 = HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
    return new FileDigest(name.toString(), bytes.length, sha256, orbitsOnly);
  }

  @Test
  void anotherSiteRestartsAndIsPointedOut() throws IOException {
    Collected found =
        Shelf.read(
            shelf.put("a", header() + epochs(0, 2)),
            shelf.put("b", header().replace("307045.9", "309045.9") + epochs(2, 2)));
    assertThat(found.epochs).extracting(Epoch::restart).containsExactly(false, false, true, false);
    assertThat(found.notices).singleElement().matches(each -> each.text().contains("2.0 km"));
  }

  @Test
  void orbitsComeShortlyBeforeTheEpochsThatNeedThem() throws IOException {
    for (int day = 1; day <= 10; day++) {
      shelf.put("n" + (99 - day), navigationDay(day));
      for (int hour = 0; hour < 24; hour += 6) {
        shelf.put("o" + day + "-" + hour, header() + epochs((day - 1) * 1440 + hour * 60, 1));
      }
    }
    List<Double> hoursAhead = new ArrayList<>();
    Collected found =
        new Collected() {
          @Override
          public void accept(ReceiverMessage message) {
            super.accept(message);
            if (message instanceof EpochMessage next) {
              GpsTime latest = ephemerides.get(ephemerides.size() - 1).referenceTime();
              hoursAhead.add(latest.secondsSince(next.epoch().time()) / 3600);
            }
          }
        };
    Shelf.read(found, Shelf.OPTIONS, shelf.folder());
    assertThat(hoursAhead).hasSize(40).allMatch(hours -> hours >= 4 && hours <= 6);
    assertThat(found.ephemerides).extracting(Ephemeris::referenceTime).hasSize(120).isSorted();
  }

  @Test
  void aWrongTimeTagDoesNotUseUpTheOrbits() throws IOException {
    Path glitch = shelf.put("o", header() + epochs(0, 1) + epochs(20_000, 1) + epochs(1200, 1));
    assertThat(Shelf.read(glitch, shelf.put("n", navigationDay(1))).ephemerides)
        .extracting(Ephemeris::referenceTime)
        .contains(GpsTime.of(2312, 3 * 86_400 + 20 * 3600));
  }

  @Test
  void orbitsOfAnotherDayArePointedOut() throws IOException {
    Collected found =
        Shelf.read(shelf.put("o", header() + epochs(0, 2)), shelf.put("n", navigationDay(9)));
    assertThat(found.notices)
        .singleElement()
        .matches(each -> each.text().contains("from about 2024-05-09"));
  }

  @Test
  void aLogCutIntoPiecesEqualsTheWhole() throws IOException {
    byte[] log =
        Arrays.copyOf(
            Files.readAllBytes(Needs.recording("rtcm/dropped-packets-STR24.rtcm3")), 200_000);
    Collected whole = shelf.read(log);
    for (int from = 0; from < log.length; from += 20_000) {
      shelf.put("pieces/" + from * 7 % 110_001, Arrays.copyOfRange(log, from, from + 20_000));
    }
    assertThat(whole.epochs).hasSizeGreaterThan(150).allMatch(each -> each.time().week() == 2009);
    assertThat(Shelf.read(shelf.folder().resolve("pieces")).epochs).isEqualTo(whole.epochs);
  }

  @Test
  void aLogGivenTwiceCountsOnce() {
    for (String name :
        List.of("rtcm/testglo.rtcm3", "rtcm/mixed-msm-legacy.rtcm", "ubx/ublox-neo-m8t.log")) {
      Path log = Needs.recording(name);
      assertThat(Shelf.read(log, log).epochs).as(name).isEqualTo(Shelf.read(log).epochs);
    }
  }

  @Test
  void undatedFilesAreOrderedAcrossTheEndOfTheWeek() throws IOException {
    List<GpsTime> starts = new ArrayList<>();
    for (int hour = 0; hour < 5; hour++) {
      starts.add(SATURDAY.plusSeconds(hour * 3600));
      shelf.put("capture" + hour * 3 % 5, undated(starts.get(hour)));
    }
    assertThat(startsOfFiles(Shelf.read(new Collected(), dated(4), shelf.folder())))
        .isEqualTo(starts);
    assertThat(startsOfFiles(Shelf.read(shelf.folder())))
        .isSorted()
        .hasSize(5)
        .noneMatch(GpsTime::isDated);
    shelf.put("orbits", navigationDay(4));
    assertThat(startsOfFiles(Shelf.read(shelf.folder()))).isEqualTo(starts);
  }

  @Test
  void undatedFilesOfMoreThanAWeekKeepTheirGivenOrder() throws IOException {
    List<GpsTime> starts = new ArrayList<>();
    for (int day = 0; day < 10; day++) {
      starts.add(SATURDAY.plusSeconds(day * 86_400));
      shelf.put("day" + day, undated(starts.get(day)));
    }
    assertThat(startsOfFiles(Shelf.read(new Collected(), dated(4), shelf.folder())))
        .isEqualTo(starts);
  }

  @Test
  void aCaptureIsDatedByItsHeader() throws IOException {
    GpsTime later = SATURDAY.plusSeconds(20 * 86_400);
    shelf.put("a", join(utf8("SIGMAWATCH-CAPTURE 1 " + later.toUtc() + " ref1\n"), undated(later)));
    shelf.put(
        "b", join(utf8("SIGMAWATCH-CAPTURE 1 " + SATURDAY.toUtc() + "\n"), undated(SATURDAY)));
    assertThat(startsOfFiles(Shelf.read(shelf.folder()))).containsExactly(SATURDAY, later);
    assertRefused(
        shelf.put("c", "SIGMAWATCH-CAPTURE 2 2024-05-04T22:00:00Z\n"), "capture of version 2");
  }

  @Test
  void standardInputIsReadOnceOrKeptForASecondPass() throws IOException {
    InputStream original = System.in;
    try {
      System.setIn(new ByteArrayInputStream(gzip(utf8(header() + epochs(0, 3)))));
      assertThat(Shelf.read(Path.of("-"), shelf.put("n", navigationDay(1))).epochs).hasSize(3);
      System.setIn(new ByteArrayInputStream(undated(SATURDAY)));
      try (Recordings twice =
          Recordings.open(List.of(Path.of("-")), List.of(), Shelf.OPTIONS, true)) {
        List<Double> fractions = new ArrayList<>();
        ReadSummary first = twice.read(new Collected(), fractions::add);
        assertThat(first.epochs()).isEqualTo(5);
        assertThat(fractions).endsWith(1.0);
        assertThat(twice.read(new Collected(), fraction -> {})).isEqualTo(first);
      }
      System.setIn(new ByteArrayInputStream(utf8("hello")));
      assertRefused(
          Path.of("-"),
          "standard input is not RINEX and holds no RTCM3 or UBX frame in its 5 bytes");
    } finally {
      System.setIn(original);
    }
  }

  @Test
  void eachInputWithoutObservationsGivesItsTrueReason() throws IOException {
    assertRefused(Files.createDirectory(shelf.folder().resolve("bare")), "no file to read");
    assertRefused(shelf.folder().resolve("absent"), "no such file");
    assertRefused(shelf.put("f", ""), "is empty");
    assertRefused(shelf.put("f", "<html>404</html>"), "web page");
    assertRefused(shelf.put("f", "404 Not Found"), "no RTCM3 or UBX frame");
    assertRefused(shelf.put("f", header().replace(' ', '\u00A0')), "other than plain blanks");
    assertRefused(shelf.put("f", header().strip()), "are shifted");
    assertRefused(shelf.put("f", navigationDay(1)), "only navigation data");
    assertRefused(shelf.put("f", navigationDay(1).replace("G05", "I05")), "with no orbit of GPS");
    assertRefused(shelf.put("f", header()), "no complete epoch");
    assertRefused(shelf.put("f", header().replace("OBSERVATION", "METEOROLOGI")), "of type M");
    assertRefused(
        shelf.put("f", new byte[] {(byte) 0xFD, '7', 'z', 'X', 'Z', 0}), "packed with xz");
    assertRefused(shelf.put("f", Arrays.copyOf(gzip(utf8(header())), 30)), "truncated");
    assertRefused(
        shelf.put("f", new RtcmEncoder(1, 4).position(new Ecef(6378137, 0, 0))), "only RTCM3 1005");
    // Message 1073, GPS MSM3.
    assertRefused(
        shelf.put("f", RtcmEncoder.frame(Arrays.copyOf(new byte[] {0x43, 0x10}, 22))),
        "MSM1 to MSM3");
  }

  private static void assertRefused(Path input, String cause) {
    assertThatThrownBy(() -> Shelf.read(input))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void navigationDaysJoinedOutOfOrderStillGiveTheirOrbits() throws IOException {
    Path observations = shelf.put("o", header() + epochs(0, 2));
    Path joined = shelf.put("joined", navigationDay(4).repeat(20) + navigationDay(1));
    assertThat(Shelf.read(observations, joined).ephemerides)
        .isNotEmpty()
        .isEqualTo(Shelf.read(observations, shelf.put("n", navigationDay(1))).ephemerides);
  }

  @Test
  void aReplacedNavigationFileIsReadAgainAndABadOneOnlyWarns() throws IOException {
    Path file = shelf.put("brdc", navigationDay(1));
    Collected found = new Collected();
    NavFiles files =
        NavFiles.load(List.of(file), Shelf.OPTIONS, found.ephemerides::add, found.notices::add);
    files.refresh();
    assertThat(found.ephemerides).hasSize(12);
    Files.move(shelf.put("next", navigationDay(2)), file, StandardCopyOption.REPLACE_EXISTING);
    files.refresh();
    assertThat(found.ephemerides).hasSize(24);
    shelf.put("brdc", "log in first");
    files.refresh();
    files.refresh();
    assertThat(found.notices)
        .filteredOn(Notice::warning)
        .singleElement()
        .matches(each -> each.text().contains("is not RINEX"));
    shelf.put("brdc", gzip(Files.readAllBytes(Needs.recording("rtcm/testglo.rtcm3"))));
    files.refresh();
    assertThat(found.ephemerides).hasSizeGreaterThan(30);
  }
}
