package dev.sigmawatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.format.rinex.RinexText;
import dev.sigmawatch.format.rtcm.RtcmEncoder;
import dev.sigmawatch.format.ubx.UbxEncoder;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Smoothing;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.Simulator;
import dev.sigmawatch.testing.Outcome;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Input as odd converters and base stations write it, through replay and inspect. */
class OddRecordsTest {
  private static final Ecef SITE = Scenario.DEFAULT_POSITION;

  @TempDir private Path folder;
  private final List<Epoch> epochs = new ArrayList<>();

  /** What the two commands printed, with each run of blanks and line ends as one blank. */
  private record Printed(String replay, String inspect) {
    String figures() {
      return replay.substring(replay.indexOf("Figure Value"), replay.indexOf(" VPL "));
    }

    void assertBothSay(String cause) {
      assertThat(List.of(replay, inspect)).allSatisfy(text -> assertThat(text).contains(cause));
    }
  }

  @BeforeEach
  void simulate() throws IOException {
    Simulator simulator =
        new Simulator(
            new Scenario()
                .intervalSeconds(30)
                .satellites(14)
                .systems(List.of(Constellation.GPS, Constellation.GALILEO)));
    RtcmEncoder encoder = new RtcmEncoder(1, 7);
    ByteArrayOutputStream orbits = new ByteArrayOutputStream();
    for (int i = 0; i < 40; i++) {
      simulator
          .ephemerides()
          .forEach(orbit -> orbits.writeBytes(encoder.ephemeris(orbit, simulator.time())));
      epochs.add(simulator.next());
    }
    Files.write(folder.resolve("orbits"), orbits.toByteArray());
  }

  @Test
  void aRecordForEachSystemIsOneEpoch() throws IOException {
    assertThat(
            run(
                rinex(
                    "",
                    epoch ->
                        record(only(epoch, Constellation.GPS))
                            + record(only(epoch, Constellation.GALILEO)))))
        .isEqualTo(cleanRinex());
  }

  @Test
  void aRepeatedRecordCountsOnce() throws IOException {
    assertThat(run(rinex("", epoch -> record(epoch).repeat(2)))).isEqualTo(cleanRinex());
  }

  @Test
  void aRecordThatContradictsTheOneBeforeIsNamed() throws IOException {
    Printed printed =
        run(
            rinex(
                "", epoch -> record(epoch) + start(epoch, 14) + rows(epochs.get(0), type -> true)));
    printed.assertBothSay("two records have one time tag and different values");
    assertThat(printed.figures()).isEqualTo(cleanRinex().figures());
  }

  /** The bits choose the first row's types: one band, or the codes. */
  @ParameterizedTest
  @ValueSource(ints = {0b0011, 0b0101})
  void theRowsOfASatelliteAreMerged(int first) throws IOException {
    IntPredicate inFirst = type -> (first >> type & 1) != 0;
    Function<Epoch, String> rows = epoch -> rows(epoch, inFirst) + rows(epoch, inFirst.negate());
    Printed clean = cleanRinex();
    assertThat(
            run(
                rinex(
                    "", epoch -> start(epoch, 2 * epoch.satellites().size()) + rows.apply(epoch))))
        .isEqualTo(clean);
    assertThat(
            run(rinex("", epoch -> start(epoch, epoch.satellites().size()) + rows.apply(epoch)))
                .figures())
        .isEqualTo(clean.figures());
  }

  @Test
  void aRowThatContradictsAnotherIsNamed() throws IOException {
    run(rinex(
            "",
            epoch ->
                start(epoch, epoch.satellites().size() + epochs.get(0).satellites().size())
                    + rows(epoch, type -> true)
                    + rows(epochs.get(0), type -> true)))
        .assertBothSay("has more than one row in an epoch");
  }

  @Test
  void decimalCommasAreRead() throws IOException {
    assertThat(run(rinex("", OddRecordsTest::record).replace('.', ','))).isEqualTo(cleanRinex());
  }

  @Test
  void twoHeaderPositionsAreNamedAndCostNoSample() throws IOException {
    Printed printed = run(rinex(position(east(3700)), OddRecordsTest::record));
    printed.assertBothSay("the header has two positions");
    assertThat(printed.figures()).isEqualTo(cleanRinex().figures());
    assertThat(printed.replay()).doesNotContain("position_mismatch", "one station's files");
  }

  @Test
  void aRepeatedHeaderPositionIsNoFault() throws IOException {
    assertThat(run(rinex(position(SITE), OddRecordsTest::record))).isEqualTo(cleanRinex());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 12})
  void aWanderingPositionIsNamedAndMonitored(double meters) throws IOException {
    RtcmEncoder encoder = new RtcmEncoder(1, 7);
    Printed printed =
        run(
            stream(
                i ->
                    List.of(encoder.position(east(i % 2 * meters)), encoder.epoch(epochs.get(i)))));
    printed.assertBothSay("position keeps changing, as during a survey-in");
    assertThat(printed.replay())
        .contains("No alarm, available for 8")
        .doesNotContain("another station");
  }

  @Test
  void aMountpointThatSwitchesBasesIsNoSurveyIn() throws IOException {
    RtcmEncoder encoder = new RtcmEncoder(1, 7);
    Printed printed =
        run(
            stream(
                i -> List.of(encoder.position(east(i % 2 * 200)), encoder.epoch(epochs.get(i)))));
    printed.assertBothSay("comes from another station");
    assertThat(printed.replay()).doesNotContain("Monitoring goes on");
  }

  @Test
  void aRoversFixDoesNotOverrideTheBase() throws IOException {
    Printed clean = withFix(east(5));
    Printed printed = withFix(east(6600));
    printed.assertBothSay("two positions that disagree");
    assertThat(printed.figures()).isEqualTo(clean.figures());
    assertThat(clean.replay()).doesNotContain("two positions");
  }

  private Printed withFix(Ecef fix) throws IOException {
    RtcmEncoder encoder = new RtcmEncoder(1, 7);
    return run(
        stream(
            i ->
                List.of(
                    encoder.position(SITE),
                    new UbxEncoder().position(fix, epochs.get(i).time()),
                    encoder.epoch(epochs.get(i)))));
  }

  @ParameterizedTest
  @EnumSource(names = {"GPS", "GALILEO"})
  void smoothingCostsOnlyTheSystemThatDeclaresIt(Constellation smoothed) throws IOException {
    Constellation other = smoothed == Constellation.GPS ? Constellation.GALILEO : Constellation.GPS;
    Smoothing declared = Smoothing.NONE.with(smoothed, Smoothing.Interval.UP_TO_4_MIN);
    Printed printed = rtcm(epoch -> new Epoch(epoch.time(), epoch.satellites(), false, declared));
    printed.assertBothSay("2 to 4 min for " + smoothed.label());
    assertThat(printed.inspect()).doesNotContain("smoothed_code");
    String alone = rtcm(epoch -> only(epoch, other)).replay();
    assertThat(printed.replay())
        .contains(alone.substring(alone.indexOf("Tested samples"), alone.indexOf("Carrier slips")))
        .contains("No alarm, available for 8")
        .doesNotContain("smoothed_code");
  }

  @Test
  void aSmoothedSystemIsStillCalibrated() throws IOException {
    Simulator simulator =
        new Simulator(
            new Scenario()
                .intervalSeconds(30)
                .satellites(14)
                .systems(List.of(Constellation.GPS, Constellation.GALILEO)));
    Smoothing declared = Smoothing.NONE.with(Constellation.GALILEO, Smoothing.Interval.UP_TO_4_MIN);
    RtcmEncoder encoder = new RtcmEncoder(1, 7);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int i = 0; i < 480; i++) {
      simulator
          .ephemerides()
          .forEach(orbit -> bytes.writeBytes(encoder.ephemeris(orbit, simulator.time())));
      Epoch epoch = simulator.next();
      bytes.writeBytes(encoder.epoch(new Epoch(epoch.time(), epoch.satellites(), false, declared)));
    }
    Path input = Files.write(folder.resolve("input"), bytes.toByteArray());
    Path model = folder.resolve("model.yaml");
    assertThat(Outcome.ofCommand("calibrate", input, "--out", model).status()).isZero();
    assertThat(Outcome.ofCommand("replay", input, "--model", model).out())
        .containsPattern("Galileo 1C\\+5Q +[1-9].* calibrated");
  }

  private Printed rtcm(Function<Epoch, Epoch> edit) throws IOException {
    RtcmEncoder encoder = new RtcmEncoder(1, 7);
    return run(
        stream(i -> List.of(encoder.position(SITE), encoder.epoch(edit.apply(epochs.get(i))))));
  }

  @Test
  void aRawxMessageForEachSystemIsOneEpoch() throws IOException {
    UbxEncoder gps = new UbxEncoder();
    UbxEncoder galileo = new UbxEncoder();
    byte[] bytes =
        stream(
            i ->
                List.of(
                    gps.epoch(only(epochs.get(i), Constellation.GPS)),
                    galileo.epoch(only(epochs.get(i), Constellation.GALILEO))));
    Printed printed = run(bytes);
    printed.assertBothSay("the following epochs are merged");
    assertThat(printed.replay())
        .contains("Epochs 40 at 30 s", "GPS 1C+", "Galileo 1C+", "No alarm, available for 8");
  }

  @Test
  void aLogSavedAsTextIsRefusedWithThatCause() throws IOException {
    UbxEncoder encoder = new UbxEncoder();
    Path log =
        Files.writeString(
            folder.resolve("log"),
            new String(stream(i -> List.of(encoder.epoch(epochs.get(i)))), StandardCharsets.UTF_8));
    for (String command : List.of("inspect", "replay")) {
      Outcome.assertRefused(Outcome.ofCommand(command, log), "saved or transferred as text");
    }
  }

  private Printed cleanRinex() throws IOException {
    Printed clean = run(rinex("", OddRecordsTest::record));
    assertThat(clean.replay()).contains("No alarm, available for 8", "GPS 1C+2W", "Galileo 1C+5Q");
    return clean;
  }

  private Printed run(String text) throws IOException {
    return run(text.getBytes(StandardCharsets.UTF_8));
  }

  private Printed run(byte[] bytes) throws IOException {
    Files.write(folder.resolve("input"), bytes);
    return new Printed(print("replay"), print("inspect"));
  }

  private String print(String command) {
    Outcome outcome =
        Outcome.ofCommand(
            command,
            folder.resolve("input"),
            "--nav",
            folder.resolve("orbits"),
            "--date",
            "2025-01-06");
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return outcome.out().replaceAll("\\s+", " ");
  }

  private byte[] stream(IntFunction<List<byte[]>> framesOfEpoch) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int i = 0; i < epochs.size(); i++) {
      framesOfEpoch.apply(i).forEach(bytes::writeBytes);
    }
    return bytes.toByteArray();
  }

  private String rinex(String moreHeader, Function<Epoch, String> records) {
    return RinexText.version("3.04", "OBSERVATION DATA", "M")
        + position(SITE)
        + moreHeader
        + RinexText.record("G    4 C1C L1C C2W L2W", "SYS / # / OBS TYPES")
        + RinexText.record("E    4 C1C L1C C5Q L5Q", "SYS / # / OBS TYPES")
        + RinexText.END
        + epochs.stream().map(records).collect(Collectors.joining());
  }

  private static String position(Ecef at) {
    return RinexText.record(
        Text.format("%14.4f%14.4f%14.4f", at.xMeters(), at.yMeters(), at.zMeters()),
        "APPROX POSITION XYZ");
  }

  private static String record(Epoch epoch) {
    return start(epoch, epoch.satellites().size()) + rows(epoch, type -> true);
  }

  private static String start(Epoch epoch, int count) {
    LocalDateTime tag = epoch.time().toCalendar();
    return Text.format("> %1$tY %1$tm %1$td %1$tH %1$tM %1$tS.0000000  0%2$3d", tag, count) + "\n";
  }

  private static String rows(Epoch epoch, IntPredicate types) {
    StringBuilder rows = new StringBuilder();
    for (SatelliteObservations observed : epoch.satellites()) {
      double[] values = new double[4];
      for (int type = 0; type < values.length; type++) {
        Observation signal = observed.observations().get(type / 2);
        double value = type % 2 == 0 ? signal.codeMeters() : signal.phaseCycles();
        values[type] = types.test(type) ? value : Double.NaN;
      }
      rows.append(observed.satellite()).append(RinexText.values(values));
    }
    return rows.toString();
  }

  private static Epoch only(Epoch epoch, Constellation system) {
    return new Epoch(
        epoch.time(),
        epoch.satellites().stream()
            .filter(one -> one.satellite().constellation() == system)
            .toList(),
        epoch.restart(),
        epoch.smoothing());
  }

  /** At the simulated longitude of 135 degrees. */
  private static Ecef east(double meters) {
    double each = meters / Math.sqrt(2);
    return new Ecef(SITE.xMeters() - each, SITE.yMeters() - each, SITE.zMeters());
  }
}
