package dev.sigmawatch.cli;

import static dev.sigmawatch.testing.Outcome.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunCommandTest {
  private static final String STATION = "stations: [{id: a, source: 'tcp://127.0.0.1:1'}]\n";

  @TempDir Path folder;

  private Outcome check(String yaml) throws IOException {
    Path config = Files.writeString(folder.resolve("config.yaml"), "state_dir: state\n" + yaml);
    return Outcome.ofCommand("run", "--check", "--config", config);
  }

  @Test
  void checkAcceptsAGoodConfigurationAndLeavesTheStateFolderAlone() throws IOException {
    assertThat(check(STATION))
        .isEqualTo(new Outcome(0, "The configuration is valid: 1 station.\n", ""));
    assertThat(folder.resolve("state")).doesNotExist();
  }

  @Test
  void aMissedBudgetIsRefusedWithTheBufferRatioThatMendsItUnlessWaived() throws IOException {
    assertRefused(check(STATION + "integrity: {buffer_ratio: 1.2}"), "1.46");
    assertThat(check(STATION + "integrity: {buffer_ratio: 1.46}").status()).isZero();
    assertThat(
            check(STATION + "integrity: {buffer_ratio: 1.2, accept_unmet_budget: true}").status())
        .isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "stations: [{source: 'tcp://127.0.0.1:1', model: absent.yaml}]",
        "stations: [{source: 'tcp://127.0.0.1:1', ephemeris: [absent.yaml]}]",
        "stations: [{source: 'tcp://127.0.0.1:1'}]~http: {token_file: absent.yaml}",
        "stations: [{source: 'tcp://127.0.0.1:1'}]~guidance: {tls: {cert_file: absent.yaml, key_file: absent.yaml}}"
      })
  void checkOpensTheFilesThatTheConfigurationNames(String yaml) throws IOException {
    assertRefused(check(yaml.replace('~', '\n')), "absent.yaml");
  }

  @Test
  void badUsageGetsOneLine() throws IOException {
    assertRefused(Outcome.ofCommand("run"), "--source URI or --config FILE");
    assertRefused(check(""), "lists no station");
    assertRefused(
        Outcome.ofCommand("run", "--source", "tcp://127.0.0.1:1", "--http", "host:99999"),
        "--http");
    check("stations: [{source: 'tcp://127.0.0.1:1'}, {source: 'tcp://127.0.0.1:2'}]");
    assertRefused(
        Outcome.ofCommand(
            "run", "--check", "--config", folder.resolve("config.yaml"), "--model", "m"),
        "--station");
  }

  @Test
  void aMissedBudgetBindsOnlyAStationThatHasNoPredictionAndWillMakeNone() throws IOException {
    String stations =
        "integrity: {mtbs: 3600}\nstations:\n- {id: a, source: 'tcp://127.0.0.1:1', model: '"
            + model(3)
            + "'}\n- {id: b, source: 'tcp://127.0.0.1:2', ";
    assertThat(check(stations + "auto_calibrate: true}").status()).isZero();
    assertThat(check(stations + "model: '" + model(3) + "'}").status()).isZero();
    assertRefused(check(stations + "auto_calibrate: false}"), "binds station b");
    assertRefused(
        check(stations + "auto_calibrate: true, model: '" + model(2) + "'}"), "binds station b");
  }

  private static Path model(int version) {
    return Path.of("src/test/resources/model-version-" + version + ".yaml").toAbsolutePath();
  }
}
