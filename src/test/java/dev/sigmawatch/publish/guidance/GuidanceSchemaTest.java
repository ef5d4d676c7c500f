package dev.sigmawatch.publish.guidance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sigmawatch.client.ReplayLines;
import dev.sigmawatch.commissioning.CalibrationProgress;
import dev.sigmawatch.monitor.status.Assurance;
import dev.sigmawatch.monitor.status.NotAssured;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.WireName;
import dev.sigmawatch.monitor.status.Withholding;
import dev.sigmawatch.publish.Mode;
import dev.sigmawatch.testing.GuidanceSchema;
import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks replays against the published schema. ReferenceClientsIT does so for the daemon. */
class GuidanceSchemaTest {
  private static final JsonNode DEFINITIONS = GuidanceSchema.published().get("$defs");

  @TempDir Path folder;

  @Test
  void aReplayWithApproachesAndAlarmsFits() throws IOException {
    List<ObjectNode> lines = replay("--inject=G:nominal=6@9000");
    assertThat(lines).map(line -> line.get("type").asText()).contains("alarm");
    assertThat(lines.get(lines.size() - 1).at("/injections/0/detections")).isNotEmpty();
    lines.forEach(GuidanceSchema::assertValid);
  }

  @Test
  void theSummaryOfACampaignFits() throws IOException {
    List<ObjectNode> lines = replay("--campaign", "--onsets=1");
    assertThat(lines.get(lines.size() - 1).at("/campaign/faults")).isNotEmpty();
    GuidanceSchema.assertValid(lines.get(lines.size() - 1));
  }

  @Test
  void aRealStreamWithoutOrbitsFits() {
    Path recording = Needs.recording("rtcm/ublox-zed-f9t-rtcm3.log");
    List<ObjectNode> lines = ReplayLines.of(Outcome.ofCommand("replay", recording, "--json"));
    assertThat(lines).hasSizeGreaterThan(10).allSatisfy(GuidanceSchema::assertValid);
  }

  @Test
  void anUnlistedOrMissingOrWrongMemberFails() throws IOException {
    ObjectNode status = ReplayLines.availableSample(folder).status();
    GuidanceSchema.assertValid(status);
    List<Consumer<ObjectNode>> edits =
        List.of(
            line -> line.put("new_member", 1),
            line -> line.withObject("/satellites/0").put("new_member", 1),
            line -> line.withObject("/approaches/0").put("new_member", 1),
            line -> line.put("type", "new_type"),
            line -> line.remove("valid_for_ms"),
            line -> line.putNull("vpl_m"),
            line -> line.put("integrity", "assured"),
            line -> line.putArray("not_assured"),
            line -> line.putArray("position_offset_m").add(1),
            line -> line.put("state", "unavailable"));
    for (Consumer<ObjectNode> edit : edits) {
      ObjectNode edited = status.deepCopy();
      edit.accept(edited);
      assertThat(GuidanceSchema.errors(edited)).isNotEmpty();
    }
  }

  @Test
  void itListsEveryValueOfTheProgram() {
    assertLists("mode", Mode.values());
    assertLists("integrity", Assurance.values());
    assertLists("not_assured_cause", NotAssured.values());
    assertLists("reason", Reason.values());
    assertLists("satellite_state", SatelliteState.values());
    assertLists("stage", CalibrationProgress.Stage.values());
    assertLists("withholding", Withholding.values());
  }

  @Test
  void theManualNamesEveryMemberAndValue() throws IOException {
    String manual = Files.readString(Path.of("docs/guidance.md"));
    List<String> names = new ArrayList<>();
    for (JsonNode definition : DEFINITIONS) {
      definition.path("properties").fieldNames().forEachRemaining(names::add);
      definition
          .findValues("enum")
          .forEach(list -> list.forEach(value -> names.add(value.asText())));
    }
    assertThat(names).contains("vpl_m").allMatch(name -> manual.contains("`" + name + "`"));
  }

  private List<ObjectNode> replay(String... options) throws IOException {
    Path data = ReplayLines.simulate(folder, "--duration=4h", "--interval=30", "--satellites=12");
    Path config = ReplayLines.config(folder, ReplayLines.APPROACHES);
    List<Object> words = new ArrayList<>(List.of("replay", data, "--config", config, "--json"));
    words.addAll(List.of(options));
    return ReplayLines.of(Outcome.ofCommand(words.toArray()));
  }

  private static void assertLists(String definition, WireName[] values) {
    assertThat(DEFINITIONS.get(definition).get("enum"))
        .map(JsonNode::asText)
        .containsExactlyInAnyOrderElementsOf(
            Arrays.stream(values).map(WireName::wireName).toList());
  }
}
