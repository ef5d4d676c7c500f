package dev.sigmawatch.packaging;

import static dev.sigmawatch.packaging.Unpacked.succeed;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.sigmawatch.testing.Needs;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class MonitoringFilesTest {
  private static final String RULE_TESTS = "config/prometheus-rules-test.yml";

  @Test
  void everyAlertRuleHasACaseAndPromtoolPassesThem() throws IOException {
    assertThat(Path.of(RULE_TESTS))
        .content()
        .contains(read("config/prometheus-rules.yml").findValuesAsText("alert"));
    assertThat(succeed(Needs.program("promtool"), "test", "rules", RULE_TESTS)).contains("SUCCESS");
  }

  @Test
  void composePublishesOnLoopbackOnlyAndMountsFilesThatExist() throws IOException {
    JsonNode services = read("docker/compose.yaml").get("services");
    assertThat(services).hasSize(3);
    for (JsonNode service : services) {
      assertThat(service.get("ports")).allMatch(port -> port.asText().startsWith("127.0.0.1:"));
      for (JsonNode volume : service.get("volumes")) {
        if (volume.asText().startsWith(".")) {
          assertThat(Path.of("docker", volume.asText().split(":")[0])).isRegularFile();
        }
      }
    }
  }

  private static JsonNode read(String file) throws IOException {
    return new YAMLMapper().readTree(new File(file));
  }
}
