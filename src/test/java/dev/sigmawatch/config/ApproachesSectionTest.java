package dev.sigmawatch.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.integrity.AirborneNoise;
import dev.sigmawatch.integrity.Approach;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ApproachesSectionTest {
  @TempDir Path folder;

  private Config read(String text) throws IOException {
    return ConfigFile.read(Files.writeString(folder.resolve("sigmawatch.yaml"), text));
  }

  @Test
  void aStationsOwnListReplacesThatForAll() throws IOException {
    Config config =
        read(
            """
            approaches: [{id: rwy27, heading_deg: 270}]
            stations:
              - {source: "tcp://127.0.0.1:1"}
              - {source: "tcp://127.0.0.1:2", approaches: []}
              - source: tcp://127.0.0.1:3
                approaches:
                  - {id: pad, heading_deg: 090, glide_path_deg: 6, vertical_alert_limit_m: 35,
                     lateral_alert_limit_m: 17, airborne: {90: 0.4, 10: 1.2}, extra_sigma_m: 0.2,
                     spare_satellites: 1, look_ahead_s: 2m}
            """);
    AirborneNoise table =
        new AirborneNoise(AirborneNoise.Kind.TABLE, new TreeMap<>(Map.of(10.0, 1.2, 90.0, 0.4)));
    assertThat(config.stations())
        .extracting(StationConfig::approaches)
        .containsExactly(
            List.of(Approach.standard("rwy27", 270)),
            List.of(),
            List.of(new Approach("pad", 90, 6, 35, 17, table, 0.2, 1, 120)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          {id: a} => heading_deg: this setting is required
          {heading_deg: 1} => id: this setting is required
          {id: a/b, heading_deg: 1} => use up to 64 letters
          {id: a, heading_deg: 1}, {id: A, heading_deg: 2} => is taken by the approach on line 1
          {id: a, heading: 1} => unknown key
          {id: a, heading_deg: 1, spare_satellites: 2} => out of range
          {id: a, heading_deg: 1, airborne: 0.5} => is not standard, aad_a, aad_b, none, or metres
          {id: a, heading_deg: 1, airborne: {}} => give 1 to 32 elevations
          {id: a, heading_deg: 1, airborne: {low: 1}} => must be an elevation
          {id: a, heading_deg: 1, airborne: {91: 1}} => from 0 to 90 degrees
          {id: a, heading_deg: 1, airborne: {10: 1, 10.0: 2}} => listed twice
          """)
  void aMistakeIsNamedWithItsLine(String approach, String message) {
    assertThatThrownBy(() -> read("approaches: [" + approach + "]"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("sigmawatch.yaml:1", message);
  }
}
