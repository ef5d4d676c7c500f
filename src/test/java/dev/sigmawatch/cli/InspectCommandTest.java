package dev.sigmawatch.cli;

import static dev.sigmawatch.format.rinex.RinexText.epochs;
import static dev.sigmawatch.format.rinex.RinexText.header;
import static dev.sigmawatch.format.rinex.RinexText.navigationDay;
import static dev.sigmawatch.testing.Outcome.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import dev.sigmawatch.testing.ScriptedCaster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InspectCommandTest {
  @TempDir private Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void aRealDayWithItsOrbitsLacksNothing() {
    Outcome outcome =
        Outcome.ofCommand(
            "inspect",
            Needs.recording("rinex/NYA100NOR_S_20241240000_01D_30S_MO.crx.gz"),
            "--nav",
            Needs.recording("rinex/NYA100NOR_S_20241240000_01D_GN.rnx.gz"));
    assertThat(outcome.status()).isZero();
    assertThat(outcome.out())
        .contains(
            "2880, every 30 s\n",
            "2024-05-03 23:59:30 GPS",
            "ASH701073.1     SNOW",
            "1C+2W (31)",
            "Galileo has no orbits",
            "Nothing is missing");
  }

  @ParameterizedTest
  @CsvSource({
    "ubx/ublox-neo-m8t.log, single_frequency:",
    "ubx/20210809-115907-ubx-nmea-data.ubx, link is losing data",
    "rtcm/pygpsdata-rtcm3.log, no_orbits:",
    "rtcm/missing-gps.rtcm, GLONASS needs its frequency channels",
    "rtcm/ublox-zed-f9t-rtcm3.log, smoothed_code:",
    "ubx/pygpsdata_testobsnavdata.log, '), computed'",
    "rtcm/testglo.rtcm3, The longest unbroken stretch lasts 185 s"
  })
  void saysWhatStandsInTheWay(String name, String finding) {
    Outcome outcome = Outcome.ofCommand("inspect", Needs.recording(name));
    assertThat(outcome.status()).isZero();
    assertThat(outcome.out()).contains(finding);
  }

  @Test
  void csvLeavesUnknownValuesEmpty() throws IOException {
    Path csv = folder.resolve("out.csv");
    Outcome.ofCommand(
        "inspect",
        write("o", header() + epochs(1, 1).replace("110000001.000 ", "110000001.0001")),
        "--csv",
        csv);
    assertThat(Files.readAllLines(csv))
        .hasSize(5)
        .startsWith(
            "gps_week,gps_tow_s,satellite,signal,code_m,phase_cycles,cn0_dbhz,slip",
            "2312,259260.000,G05,1C,21000001.0000,110000001.0000,,1");
    Outcome.ofCommand("inspect", Needs.recording("rtcm/pygpsdata-rtcm3.log"), "--csv", csv);
    assertThat(Files.readAllLines(csv).get(1)).startsWith(",");
  }

  @Test
  void csvNeverReplacesAnInput() throws IOException {
    Path file = write("o", header() + epochs(0, 1));
    assertRefused(Outcome.ofCommand("inspect", folder, "--csv", file), "one of the inputs");
    assertThat(file).hasContent(header() + epochs(0, 1));
  }

  @Test
  void aNavigationFileIsDescribedAndRefused() throws IOException {
    Outcome outcome = Outcome.ofCommand("inspect", write("n", navigationDay(1)));
    assertRefused(outcome, "only navigation data");
    assertThat(outcome.out()).contains("RINEX 3.04 navigation", "2024-05-01 22:00:00 GPS");
  }

  @Test
  void theChosenStationSuppliesPositionAndOrbitsAndOptionsOutrankIt() throws IOException {
    Path file = write("o", header() + epochs(0, 1));
    write("n", navigationDay(1));
    Path config =
        write(
            "config.yaml",
            """
            stations:
              - {id: north, source: "tcp://127.0.0.1:1"}
              - {id: south, source: "tcp://127.0.0.1:2", position: [6378137, 0, 0], ephemeris: [n]}
            """);
    assertRefused(
        Outcome.ofCommand("inspect", file, "--config", config), "--station: north, south");
    assertRefused(
        Outcome.ofCommand("inspect", file, "--config", config, "--station", "west"),
        "no station 'west'");
    assertThat(Outcome.ofCommand("inspect", file, "--config", config, "--station", "south").out())
        .contains("6378137.000,0.000,0.000", "RINEX 3.04 navigation");
    assertThat(
            Outcome.ofCommand(
                    "inspect",
                    file,
                    "--config",
                    config,
                    "--station",
                    "south",
                    "--position",
                    "-6378137,0,0")
                .out())
        .contains("-6378137.000,0.000,0.000");
  }

  @Test
  void badOptionsGetOneLine() throws IOException {
    Path file = write("o", header() + epochs(0, 1));
    assertRefused(Outcome.ofCommand("inspect", file, "--position", "50.8,4.4"), "ECEF metres");
    assertRefused(Outcome.ofCommand("inspect", file, "--date", "01/02/2024"), "YYYY-MM-DD");
    assertRefused(Outcome.ofCommand("inspect", file, "--nav", file), "holds no orbits");
    Outcome uri = Outcome.ofCommand("inspect", file, "--nav", "ntrip://me:secret@127.0.0.1:1/A");
    assertRefused(uri, "URI");
    assertThat(uri.err()).doesNotContain("secret");
  }

  @Test
  void listensToACasterAndReportsARefusalAtOnce() throws IOException {
    byte[] log = Files.readAllBytes(Needs.recording("rtcm/testglo.rtcm3"));
    try (ScriptedCaster caster = new ScriptedCaster()) {
      CompletableFuture<Outcome> heard =
          CompletableFuture.supplyAsync(
              () ->
                  Outcome.ofCommand(
                      "inspect", caster.uri(), "--seconds", 4, "--date", "2009-12-18"));
      caster.accept().answer(ScriptedCaster.ICY).send(log);
      assertThat(heard.join().out()).contains("186, every 1 s", "RTCM3 1004: 186");
      CompletableFuture<Outcome> refused =
          CompletableFuture.supplyAsync(
              () -> Outcome.ofCommand("inspect", caster.uri(), "--seconds", 3600));
      caster.accept().answer(ScriptedCaster.UNAUTHORIZED);
      assertRefused(refused.join(), "401");
      assertThat(refused.join().err()).doesNotContain("next try");
    }
  }
}
