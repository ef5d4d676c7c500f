package dev.sigmawatch.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigmawatch.client.ReplayLines;
import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.orbit.Horizon;
import dev.sigmawatch.orbit.Troposphere;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.testing.GuidanceSchema;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The corrections in the status of a calibrated, simulated station. */
class CorrectionsTest {
  private static final Approach APPROACH = Approach.standard("rwy27", 270);
  private static final List<String> MEMBERS = List.of("correction_m", "correction_rate_m_s", "iod");

  private static NoiseModel model;

  @BeforeAll
  static void calibrate() {
    model = Bench.calibrate(Bench.quiet().seed(9).intervalSeconds(25), 43_200).model();
  }

  @Test
  void exactlyTheApproachsSatellitesHaveOne() {
    Bench bench = bench();
    Satellite faulty = bench.simulator.highestFor(1000).get(0);
    assertThat(corrections(bench.run(600))).containsKey(faulty.toString());
    bench.fault(faulty + ":step=30");
    StationReport report = bench.run(10);

    GuidanceSchema.assertValid(ReplayLines.status(report));
    assertThat(corrections(report).keySet())
        .isNotEmpty()
        .doesNotContain(faulty.toString())
        .containsExactlyInAnyOrderElementsOf(
            report.approaches().get(0).satellites().stream().map(String::valueOf).toList());
  }

  @Test
  void thereAreNoneWhileTheStationIsUnavailableOrTheStatusIsWithdrawn() {
    Bench bench = bench();
    StationReport healthy = bench.run(600);
    assertThat(corrections(healthy)).isNotEmpty();
    for (Reason reason : Reason.values()) {
      assertNone(healthy.withdrawn(reason));
    }
    for (String fault : List.of("all:freeze", "all:nominal=10", "all:nominal=3")) {
      bench.fault(fault);
      bench.run(600);
    }
    List<StationReport> unavailable =
        bench.reports.stream().filter(report -> !report.available()).toList();
    assertThat(unavailable)
        .flatMap(StationReport::reasons)
        .contains(Reason.WARMING_UP, Reason.FROZEN_DATA, Reason.NOISE_BURST);
    unavailable.forEach(CorrectionsTest::assertNone);
  }

  @Test
  void theyMoveAUserByThePositionOffset() {
    Bench right = bench();
    right.monitor.onPosition(model.position());
    Bench wrong = bench();
    wrong.monitor.onPosition(new Horizon(model.position()).moved(new Enu(2, -3, 4)));
    Map<String, JsonNode> before = corrections(right.run(600));
    StationReport report = wrong.run(600);

    assertThat(
            ReplayLines.status(report)
                .get("position_offset_m")
                .valueStream()
                .map(JsonNode::asDouble))
        .containsExactly(2.0, -3.0, 4.0);
    assertThat(corrections(report)).hasSameSizeAs(before).isNotEmpty();
    corrections(report)
        .forEach(
            (id, entry) -> {
              double elevation = Math.toRadians(entry.get("elevation_deg").asDouble());
              double azimuth = Math.toRadians(entry.get("azimuth_deg").asDouble());
              double towards =
                  Math.cos(elevation) * (2 * Math.sin(azimuth) - 3 * Math.cos(azimuth))
                      + 4 * Math.sin(elevation);
              assertThat(meters(entry) - meters(before.get(id))).isCloseTo(-towards, within(0.001));
            });
  }

  /** So the level, which holds {@code smoothed_noise_m}, is about the number that is sent. */
  @Test
  void aFaultChangesThemByWhatTheLevelMeasures() {
    Bench healthy = bench();
    Bench faulty = bench();
    Satellite biased = faulty.simulator.highestFor(1000).get(0);
    faulty.fault(biased + ":step=3");
    Map<String, JsonNode> before = corrections(healthy.run(600));
    Map<String, JsonNode> after = corrections(faulty.run(600));

    List<String> ofItsSystem =
        after.keySet().stream()
            .filter(id -> id.charAt(0) == biased.constellation().letter())
            .toList();
    assertThat(ofItsSystem).hasSizeGreaterThan(4).contains(biased.toString());
    for (String id : ofItsSystem) {
      for (Map.Entry<String, Integer> member :
          Map.of("correction_m", -3, "smoothed_noise_m", 3).entrySet()) {
        double expected = id.equals(biased.toString()) ? 0 : member.getValue();
        assertThat(
                between(after, member.getKey(), biased, id)
                    - between(before, member.getKey(), biased, id))
            .isCloseTo(expected, within(0.001));
      }
    }
  }

  @Test
  void theRateIsThatOfTheTroposphere() {
    Bench bench = bench();
    Map<String, JsonNode> first = corrections(bench.run(600));
    Map<String, JsonNode> later = corrections(bench.run(20));
    double largest = 0;
    for (String id : first.keySet()) {
      double expected = (delayMeters(first.get(id)) - delayMeters(later.get(id))) / 20;
      assertThat(first.get(id).get("correction_rate_m_s").asDouble())
          .isCloseTo(expected, within(0.05 * Math.abs(expected) + 2e-5));
      largest = Math.max(largest, Math.abs(expected));
    }
    assertThat(largest).isGreaterThan(0.001);
  }

  private static double between(
      Map<String, JsonNode> entries, String member, Satellite one, String other) {
    return entries.get(one.toString()).get(member).asDouble()
        - entries.get(other).get(member).asDouble();
  }

  private static double delayMeters(JsonNode entry) {
    return Troposphere.zenithDelayMeters(Scenario.DEFAULT_POSITION)
        * Troposphere.mapping(Math.sin(Math.toRadians(entry.get("elevation_deg").asDouble())));
  }

  private static Bench bench() {
    return new Bench(Bench.quiet(), model, APPROACH);
  }

  private static double meters(JsonNode entry) {
    return entry.get("correction_m").asDouble();
  }

  /** The entries of the satellites that have a correction. */
  private static Map<String, JsonNode> corrections(StationReport report) {
    return ReplayLines.status(report)
        .get("satellites")
        .valueStream()
        .filter(entry -> entry.hasNonNull("correction_m"))
        .collect(Collectors.toMap(entry -> entry.get("id").asText(), entry -> entry));
  }

  private static void assertNone(StationReport report) {
    assertThat(ReplayLines.status(report).get("satellites"))
        .isNotEmpty()
        .allMatch(
            entry ->
                MEMBERS.stream().allMatch(member -> entry.get(member).isNull())
                    && !entry.has("fnav"));
  }
}
