package dev.sigmawatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.format.rtcm.RtcmEncoder;
import dev.sigmawatch.format.ubx.UbxEncoder;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.Simulator;
import dev.sigmawatch.simulation.StreamFormat;
import dev.sigmawatch.testing.Outcome;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Signals that cannot be monitored get the same cause from replay and inspect. */
class OddSignalsTest {
  private static final Predicate<Satellite> ALL = satellite -> true;
  private static final Predicate<Satellite> GALILEO =
      satellite -> satellite.constellation() == Constellation.GALILEO;
  private static final String NOTHING_MISSING = "Nothing is missing";

  @TempDir private Path folder;

  /** Ten minutes of GPS and Galileo. */
  private Path record(StreamFormat format, int intervalSeconds, UnaryOperator<Epoch> edit)
      throws IOException {
    Simulator simulator =
        new Simulator(
            new Scenario()
                .start(Scenario.DEFAULT_START.plusSeconds(600))
                .systems(List.of(Constellation.GPS, Constellation.GALILEO))
                .satellites(14)
                .intervalSeconds(intervalSeconds));
    UbxEncoder ubx = new UbxEncoder();
    RtcmEncoder rtcm = new RtcmEncoder(1, 7);
    boolean isUbx = format == StreamFormat.UBX;
    GpsTime start = simulator.time();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes(
        isUbx ? ubx.position(simulator.position(), start) : rtcm.position(simulator.position()));
    for (Ephemeris orbit : simulator.ephemerides()) {
      bytes.writeBytes(isUbx ? ubx.ephemeris(orbit, start) : rtcm.ephemeris(orbit, start));
    }
    for (int seconds = 0; seconds < 600; seconds += intervalSeconds) {
      Epoch epoch = edit.apply(simulator.next());
      bytes.writeBytes(isUbx ? ubx.epoch(epoch) : rtcm.epoch(epoch));
    }
    return Files.write(folder.resolve("station.log"), bytes.toByteArray());
  }

  private static UnaryOperator<Epoch> each(
      Predicate<Satellite> which, UnaryOperator<Observation> edit) {
    return epoch ->
        epoch.withSatellites(
            epoch.satellites().stream()
                .map(
                    one ->
                        which.test(one.satellite())
                            ? new SatelliteObservations(
                                one.satellite(),
                                one.glonassChannel(),
                                one.observations().stream().map(edit).toList())
                            : one)
                .toList());
  }

  private static Observation scaled(Observation one, double factor) {
    return new Observation(
        one.signal(),
        one.codeMeters(),
        one.phaseCycles() * factor,
        one.cn0DbHz(),
        one.slip(),
        false);
  }

  private static Observation flagged(Observation one, boolean slip, boolean halfCycle) {
    return new Observation(
        one.signal(), one.codeMeters(), one.phaseCycles(), one.cn0DbHz(), slip, halfCycle);
  }

  private static String run(String command, Path file) {
    Outcome outcome = Outcome.ofCommand(command, file, "--date", "2025-01-06");
    assertThat(outcome.status()).isZero();
    return outcome.out();
  }

  private static void assertStopsTheStation(Path file, String cause) {
    for (String command : List.of("replay", "inspect")) {
      assertThat(run(command, file))
          .contains(cause)
          .doesNotContain(
              NOTHING_MISSING,
              "single-frequency",
              "single_frequency",
              "no_orbits",
              "--position",
              "elevation mask");
    }
  }

  private static void assertStationGoesOn(Path file, String cause) {
    assertThat(run("replay", file))
        .startsWith("No alarm, available for 6")
        .containsIgnoringCase(cause)
        .doesNotContain("--position");
    assertThat(run("inspect", file)).contains(cause, NOTHING_MISSING);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 30})
  void aReversedPhaseIsNamed(int seconds) throws IOException {
    assertStopsTheStation(
        record(StreamFormat.UBX, seconds, each(ALL, one -> scaled(one, -1))),
        "wrong sign on GPS 1C");
    assertStationGoesOn(
        record(StreamFormat.UBX, seconds, each(GALILEO, one -> scaled(one, -1))),
        "wrong sign on Galileo 1C");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 30})
  void aPhaseInCyclesOfAnotherBandIsNamed(int seconds) throws IOException {
    UnaryOperator<Observation> shifted =
        one ->
            scaled(
                one,
                switch (one.signal().band()) {
                  case 2 -> 1176.45 / 1227.60;
                  case 5 -> 1207.14 / 1176.45;
                  default -> 1;
                });
    assertStopsTheStation(
        record(StreamFormat.UBX, seconds, each(ALL, shifted)),
        "does not fit the wavelength of its label on GPS 2");
    assertStationGoesOn(
        record(StreamFormat.UBX, seconds, each(GALILEO, shifted)),
        "on Galileo 5Q (in cycles of band 7)");
  }

  @ParameterizedTest
  @CsvSource({"-18, '18 s early, as UTC is'", "1, 1 s late", "-300, 300 s early"})
  void wrongTimeTagsAreNamed(int seconds, String words) throws IOException {
    Path file =
        record(
            StreamFormat.RTCM3,
            30,
            epoch ->
                new Epoch(
                    epoch.time().plusSeconds(seconds),
                    epoch.satellites(),
                    false,
                    epoch.smoothing()));
    assertStopsTheStation(file, "the time tags are " + words);
    assertThat(run("replay", file)).doesNotContain("position_mismatch");
  }

  @Test
  void lockTimesThatDoNotGrowAreNamed() throws IOException {
    assertStationGoesOn(
        record(StreamFormat.RTCM3, 30, each(ALL, one -> flagged(one, true, false))),
        "lock times of GPS, Galileo do not keep up with the time tags");
  }

  @ParameterizedTest
  @EnumSource(names = {"RTCM3", "UBX"})
  void anUnresolvedHalfCycleIsNamed(StreamFormat format) throws IOException {
    UnaryOperator<Observation> edit = one -> flagged(one, one.slip(), one.signal().band() != 1);
    assertStopsTheStation(record(format, 30, each(ALL, edit)), "stays unresolved on GPS 2");
    assertStationGoesOn(record(format, 30, each(GALILEO, edit)), "stays unresolved on Galileo 5Q");
  }

  @ParameterizedTest
  @EnumSource(names = {"RTCM3", "UBX"})
  void aMissingPhaseIsNamed(StreamFormat format) throws IOException {
    assertStopsTheStation(
        record(format, 30, each(ALL, Observation::withoutPhase)), "no carrier phase on GPS 1C");
    assertStationGoesOn(
        record(format, 30, each(GALILEO, Observation::withoutPhase)),
        "no carrier phase on Galileo 1C");
  }

  @Test
  void glonassWithoutItsChannelsIsNotSaidToLackItsPhase() {
    Path file = folder.resolve("msm4.log");
    Outcome.ofCommand(
        "simulate",
        "--format",
        "msm4",
        "--no-orbits",
        "--systems",
        "GR",
        "--duration",
        "1m",
        "--out",
        file);
    assertThat(run("inspect", file))
        .contains("GLONASS needs its frequency channels")
        .doesNotContain("no carrier phase");
  }

  @Test
  void emptyEpochsAreNamed() throws IOException {
    assertStopsTheStation(
        record(StreamFormat.RTCM3, 30, epoch -> epoch.withSatellites(List.of())),
        "the epochs hold no satellites");
  }

  @Test
  void aDriftOfAllCodesIsNoDefect() throws IOException {
    Path file =
        record(
            StreamFormat.UBX,
            30,
            epoch -> {
              double meters = 0.02 * epoch.time().secondsSince(Scenario.DEFAULT_START);
              return each(ALL, one -> one.withCode(one.codeMeters() + meters)).apply(epoch);
            });
    assertThat(run("replay", file)).startsWith("No alarm, available for 6");
    assertThat(run("inspect", file)).contains(NOTHING_MISSING).doesNotContain("carrier phase");
  }

  @Test
  void aPhaseThatIsMendedIsUsedAgain() throws IOException {
    GpsTime mended = Scenario.DEFAULT_START.plusSeconds(720);
    Path file =
        record(
            StreamFormat.UBX,
            30,
            epoch ->
                each(ALL, one -> scaled(one, epoch.time().compareTo(mended) < 0 ? -1 : 1))
                    .apply(epoch));
    assertThat(run("replay", file)).startsWith("No alarm, available for").contains("wrong sign");
  }
}
