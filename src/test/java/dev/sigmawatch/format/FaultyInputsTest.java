package dev.sigmawatch.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.config.ConfigFile;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.StationMonitor;
import dev.sigmawatch.monitor.StationSetup;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.pipeline.StationFeed;
import dev.sigmawatch.recording.Recordings;
import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small inputs made after bug reports, through the commands. */
class FaultyInputsTest {
  private static Outcome withOrbits(String command, Path file) {
    return Outcome.ofCommand(command, file, "--nav", Needs.faultyInput("orbits.nav"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "virtual-station.rtcm3.gz; declares a virtual station",
        "qzss-l1cb.rtcm3.gz; 1E+2L (2)",
        "rinex212-letter-codes.obs; 1C+2W (3)",
        "rinex212-letter-codes.obs; 1C+2C (2)",
        "glonass-header-channels-wrong.obs; disagree on the GLONASS channel of R03, R09",
        "types-count-too-low.obs; 1C+5Q (2)",
        "satellite-count-one-high.obs; 20, every 30 s",
        "satellite-count-one-high.obs; line 31: the epoch's count is 17",
        "v2-blank-last-line-trimmed.obs; 3, every 30 s",
        "sbf-beside-rtcm.bin; 60, every 1 s",
        "mixed-rates.rtcm3; GLONASS, Galileo, BeiDou, QZSS every 10 s",
        "staggered-systems.rtcm3; GPS, GLONASS, Galileo, BeiDou, QZSS every 2 s, in turns",
        "interval-75ms.ubx; every 0.075 s"
      })
  void inspectSays(String name, String wanted) {
    assertThat(withOrbits("inspect", Needs.faultyInput(name)).out())
        .contains(wanted)
        .doesNotContain("truncated", "losing data", "skipped to");
  }

  @ParameterizedTest
  @CsvSource({"septentrio.sbf,SBF", "login-page.rnx.gz,web page"})
  void isRefusedByNameAsObservationsAndAsOrbits(String name, String cause) {
    Path file = Needs.faultyInput(name);
    Outcome.assertRefused(Outcome.ofCommand("inspect", file), cause);
    Outcome.assertRefused(
        Outcome.ofCommand("replay", Needs.faultyInput("good.obs"), "--nav", file), cause);
  }

  @ParameterizedTest
  @CsvSource({
    "galileo-no-accuracy,E",
    "galileo-e1-out-newer-fnav,E",
    "glonass-almanac-unhealthy,R"
  })
  void aFlaggedSystemEndsUnhealthyAndNoOtherDoes(String name, char letter) {
    List<String> states =
        lastStates(
            Needs.faultyInput(name + ".rtcm3.gz"), MonitorSettings.DEFAULTS, new ArrayList<>());
    assertThat(states)
        .filteredOn(one -> one.charAt(0) == letter)
        .anyMatch(one -> one.endsWith("unhealthy"))
        .allMatch(one -> one.matches(".* (unhealthy|below_mask)"));
    assertThat(states)
        .filteredOn(one -> one.charAt(0) != letter)
        .noneMatch(one -> one.endsWith("unhealthy"));
  }

  /** As in "G07 ok". */
  private static List<String> lastStates(
      Path file, MonitorSettings settings, List<Notice> notices) {
    StationMonitor monitor =
        new StationMonitor(
            StationSetup.forRecording(settings, IntegritySettings.DEFAULTS, List.of(), null),
            NoiseModel.DEFAULT,
            new OrbitStore(),
            notices::add);
    try (Recordings recordings =
        Recordings.open(
            List.of(file), List.of(), DecoderOptions.forRecording(null, Decoding.NOW), false)) {
      recordings.read(new StationFeed(monitor, report -> {}, notices::add), fraction -> {});
    }
    return monitor.report().satellites().stream()
        .map(one -> one.satellite() + " " + one.state().wireName())
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"1C+5Q,unhealthy,1", "1C+2L,warming,0"})
  void aRealGpsSatelliteIsUnhealthyOnL5AloneAndThatIsSaid(
      String pair, String state, int warnings, @TempDir Path folder) throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("c.yaml"), "monitor: {signal_pairs: {gps: [" + pair + "]}}");
    List<Notice> notices = new ArrayList<>();
    assertThat(
            lastStates(
                Needs.recording("ubx/gnss_1730.ubx"), ConfigFile.read(config).monitor(), notices))
        .contains("G10 " + state, "G23 " + state, "G32 " + state);
    assertThat(notices).filteredOn(one -> one.text().contains("uses L5")).hasSize(warnings);
  }

  @Test
  void mixedRatesAreAvailableWithoutABreakOnceWarm() {
    List<Boolean> available =
        Outcome.ofCommand("replay", Needs.faultyInput("mixed-rates.rtcm3"), "--json")
            .out()
            .lines()
            .filter(line -> line.contains("\"type\":\"status\""))
            .map(line -> line.contains("\"state\":\"available\""))
            .dropWhile(state -> !state)
            .toList();
    assertThat(available).hasSize(10).containsOnly(true);
  }

  @Test
  void wrongHeaderChannelsChangeNoResult() {
    assertThat(statusLines("glonass-header-channels-wrong.obs"))
        .contains("R03")
        .isEqualTo(statusLines("good.obs"));
  }

  /** Without the fields that differ from run to run. */
  private static String statusLines(String name) {
    return Outcome.ofCommand(
            "replay", Needs.faultyInput(name), "--nav", Needs.faultyInput("orbits.nav"), "--json")
        .out()
        .replaceAll("\"(run_id|sent_unix_ms|data_age_ms|valid_for_ms|crc)\":[^,}]*", "");
  }

  @Test
  void oneStrayOrbitDoesNotOverruleTheHeader(@TempDir Path folder) throws IOException {
    String orbits = Files.readString(Needs.faultyInput("orbits.nav"));
    String record =
        orbits
            .substring(orbits.indexOf("R03 "))
            .lines()
            .limit(4)
            .reduce("", (all, line) -> all + line + "\n");
    String stray = record.replaceFirst("(?m)^((?:.*\n){2}.{61}).*$", "$1 1.000000000000D+00");
    assertThat(stray).isNotEqualTo(record);
    Path merged = Files.writeString(folder.resolve("merged.nav"), orbits + stray);
    assertThat(Outcome.ofCommand("inspect", Needs.faultyInput("good.obs"), "--nav", merged).out())
        .contains("R03")
        .doesNotContain("disagree");
  }
}
