package dev.sigmawatch.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.publish.TlsFiles;
import dev.sigmawatch.source.HostPort;
import dev.sigmawatch.source.Secret;
import dev.sigmawatch.source.SourceUri;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigFileTest {
  private static final Path EXAMPLE = Path.of("config", "sigmawatch.yaml");

  @TempDir Path folder;

  private Config read(String yaml) throws IOException {
    return ConfigFile.read(Files.writeString(folder.resolve("c.yaml"), yaml));
  }

  @Test
  void aFileWithoutValuesGivesTheDefaults() throws IOException {
    assertThat(read("# nothing yet\n")).isEqualTo(Config.defaults());
    assertThat(read("---\nmonitor:\nstations:\n")).isEqualTo(Config.defaults());
  }

  @Test
  void theExampleLoadsAndShowsTheTrueDefaults() throws IOException {
    Config shipped = ConfigFile.read(EXAMPLE);
    assertThat(shipped.stations()).extracting(StationConfig::id).containsExactly("ref1");
    assertThat(shipped.monitor()).isEqualTo(MonitorSettings.DEFAULTS);

    String withDefaults =
        Files.readString(EXAMPLE).replaceAll("(?m)^( *)#([a-z_]+: [^#\\n]+)$", "$1$2");
    assertThat(withDefaults).contains("\n  buffer_ratio:");
    assertThat(read(withDefaults)).isEqualTo(shipped);
  }

  @Test
  void everyExampleInTheExampleIsValid() throws IOException {
    Config config = read(Files.readString(EXAMPLE).replaceAll("(?m)^( *)#([a-z]|- |  )", "$1$2"));

    StationConfig first = config.stations().get(0);
    assertThat(first.model()).isEqualTo(folder.resolve("ref1-model.yaml"));
    assertThat(first.position()).isEqualTo(new Ecef(4027894.006, 307045.600, 4919474.910));
    assertThat(first.ephemeris().files()).containsExactly(folder.resolve("brdc.rnx"));
    assertThat(config.stations().get(1).source())
        .isEqualTo(
            new SourceUri.Ntrip(
                true,
                new HostPort("caster.example.org", 443),
                "BASE",
                "me@example.org",
                new Secret.InFile(folder.resolve("ref2.password")),
                folder.resolve("caster-ca.pem"),
                2,
                false));
    assertThat(config.ephemeris().streams())
        .hasToString("[ntrip://caster.example.org:2101/ORBITS]");
    assertThat(config.monitor().signalPairs().get(Constellation.GPS)).hasToString("[1C+2L, 1C+2W]");
    assertThat(config.guidance().allow()).hasSize(2);
    assertThat(config.guidance().tls())
        .isEqualTo(
            new TlsFiles(
                folder.resolve("server.pem"),
                folder.resolve("server.key"),
                folder.resolve("clients-ca.pem")));
    assertThat(config.http().token()).isEqualTo(new Secret.InFile(folder.resolve("http.token")));
    assertThat(config.leapSeconds()).isEqualTo(18);
    assertThat(first.approaches()).containsExactly(Approach.standard("rwy27", 270));
  }

  @Test
  void eachNumberReachesItsSetting() throws IOException {
    Config config =
        read(
            """
            monitor: {elevation_mask_deg: 015, sample_period_s: 120, design_fault_ratio: 3,
              false_alarm_per_sample: 1E-5, head_start: .5, fast: off, station: Warn, gate: 5, carrier: exclude,
              smoothing_s: 30}
            integrity: {buffer_ratio: 2, fault_free_risk: 1e-7, monitor_risk: '2e-7', mtbs: 1000,
              accept_unmet_budget: yes, max_clock_offset_s: null, vertical_alert_limit_m: 10,
              horizontal_alert_limit_m: 40}
            guidance: {listen: "[::1]:1", max_clients: 3}
            http: {listen: 8080}
            metrics: {per_satellite: false}
            recording: {max_size_mb: 1.5}
            state_dir: state
            """);

    assertThat(config.monitor())
        .isEqualTo(
            new MonitorSettings(
                15,
                120,
                3,
                1e-5,
                0.5,
                Response.OFF,
                Response.WARN,
                Response.EXCLUDE,
                Map.of(),
                5,
                30));
    assertThat(config.integrity())
        .isEqualTo(new IntegritySettings(2, 1e-7, 2e-7, 1000.0, true, null, 10.0, 40.0));
    assertThat(config.guidance().listen()).isEqualTo(new ListenAddress("::1", 1));
    assertThat(config.guidance().maxClients()).isEqualTo(3);
    assertThat(config.http().listen()).hasToString("127.0.0.1:8080");
    assertThat(config.perSatelliteMetrics()).isFalse();
    assertThat(config.recording()).isEqualTo(new Config.Recording(true, null, 1_500_000));
    assertThat(config.stateDir()).isEqualTo(folder.resolve("state"));
  }

  @Test
  void aStationWithoutAnIdIsNamedAfterItsMountpointOrPlace() throws IOException {
    Config config =
        read(
            "stations:\n- source: tcp://a:1\n- source: ntrip://b/BASE\n- {id: 0012, source: 'tcp://c:1'}");
    assertThat(config.stations())
        .extracting(StationConfig::id)
        .containsExactly("ref1", "BASE", "0012");
  }

  @Test
  void thousandsOfStationsAreRead() throws IOException {
    StringBuilder yaml = new StringBuilder("stations:\n");
    for (int i = 0; i < 5000; i++) {
      yaml.append("  - source: ntrip://caster/M").append(i).append('\n');
    }
    assertThat(read(yaml.toString()).stations()).hasSize(5000);
  }

  @Test
  void theStateFolderIsSystemdsElseTheUsers() {
    assertThat(
            Config.defaultStateDir(
                Map.of("STATE_DIRECTORY", "/var/lib/a:/var/lib/b", "HOME", "/h")))
        .hasToString("/var/lib/a");
    assertThat(Config.defaultStateDir(Map.of("HOME", "/h")))
        .hasToString("/h/.local/state/sigmawatch");
  }

  /** In the first column | stands for a line end. No refusal may repeat the password "hunter2". */
  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '^',
      textBlock =
          """
          monitor:|  elevation_mask: 5 => :2: unknown key 'elevation_mask' in monitor; did you mean 'elevation_mask_deg'?
          |monitr: {} => :2: unknown key 'monitr'; did you mean 'monitor'?
          metrics: {colour: red} => the keys here are per_satellite
          monitor:|  fast: warn|  fast: off => :3: 'fast' is already set on line 2
          monitor:|  head_start: 1 => :2: monitor.head_start: '1' is out of range; use 0 to 0.99
          monitor: {head_start: .nan} => is not a number
          monitor: {head_start: NaN} => is not a number
          monitor: {sample_period_s: 1e99} => out of range
          monitor: {sample_period_s: 200x} => '200x' is not a duration
          monitor: {sample_period_s: 2h} => out of range
          integrity:|  buffer_ratio: 1,5 => use a decimal point
          integrity:|  max_clock_offset_s: => the value is missing
          integrity: {mtbs: often} => neither exp nor a number of hours
          integrity: {accept_unmet_budget: maybe} => neither true nor false
          monitor: {fast: false} => not one of off, warn, exclude
          monitor: {signal_pairs: {gps: [1C+1W]}} => different bands
          monitor: {signal_pairs: {gps: [1C+7Q]}} => a band that GPS does not have
          monitor: {signal_pairs: {navic: [1C+5A]}} => unknown constellation
          guidance: {listen: 'host:99999'} => expected HOST:PORT
          guidance: {allow: [example.org]} => expected an IP address
          guidance: {allow: []} => an empty list is ambiguous
          guidance: {max_clients: 2.5} => not a whole number
          guidance: {tls: {cert_file: a}} => guidance.tls.key_file: this setting is required
          http: {token: hunter2} => did you mean 'token_file'?
          http: {token_env: hunter2} => the name of an environment variable
          http: {token_env: A, token_file: b} => keep one
          stations:|- id: a => :2: stations.source: this setting is required
          stations:|  id: a => expected a list
          stations:|- {id: ../a, source: 'tcp://h:1'} => use up to 64 letters
          stations:|- {id: a, source: 'tcp://h:1'}|- {id: A, source: 'tcp://h:2'} => :3: stations.id: 'A' is taken by the station on line 2
          stations:|- {source: 'tcp://h:1', gga: true} => applies only to an ntrip://
          stations:|- {source: 'ntrip://h/M', ca_file: a} => needs TLS
          stations:|- {source: 'tcp://h:1', position: [52, 4]} => needs three
          stations:|- source: ntrip://u:hunter2@h:2101 => :2: stations.source: the source needs a mountpoint
          stations:|- source: "ntrip://u:hunter2@h/M => :2: not valid YAML: a quotation mark is never closed
          stations:|- source: ntrip://u:hunter2: x@h/M => :2: not valid YAML
          stations:|- ntrip://u:hunter2@h/M => expected 'key: value' lines
          stations:|- ntrip://u:hunter2@h/M: x => unknown key (not shown)
          stations:|- source: *hunter2 => aliases
          stations:|- source: !hunter2 x => tags
          leap_seconds: ntrip://u:hunter2@h/M => (not shown) is not a number
          monitor:|\tfast: off => :2: the line is indented with a tab
          ```yaml|state_dir: a|``` => :1: remove the Markdown fence
          state_dir: a|---|state_dir: b => :3: a second YAML document
          a: [[[[[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]]]] => nested deeper than the limit
          """)
  void aMistakeIsRefusedWithItsLine(String yaml, String message) {
    assertThatThrownBy(() -> read(yaml.replace('|', '\n')))
        .isInstanceOf(BadInputException.class)
        .hasNoCause()
        .hasMessageMatching(".*c\\.yaml:\\d+: .*")
        .hasMessageContaining(message)
        .hasMessageNotContaining("hunter2");
  }
}
