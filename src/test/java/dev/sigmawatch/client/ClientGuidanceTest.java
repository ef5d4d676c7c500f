package dev.sigmawatch.client;

import static dev.sigmawatch.client.ReplayLines.signed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Weights, corrections, the look-ahead and a pinned case, in both clients. */
@ParameterizedClass
@EnumSource(DrivenClient.Language.class)
class ClientGuidanceTest {
  private static ReplayLines.Sample sample;

  @Parameter DrivenClient.Language language;

  private final ObjectNode hello = sample.hello().deepCopy();
  private final ObjectNode status = sample.status().deepCopy();
  private final ObjectNode approach = status.withObject("/approaches/1");
  private final List<String> ids =
      approach.get("satellites").valueStream().map(JsonNode::asText).toList();
  private final double epochSeconds =
      604_800.0 * status.get("gps_week").asInt() + status.get("gps_tow_s").asDouble();
  private DrivenClient client;

  @BeforeAll
  static void replay(@TempDir Path folder) throws IOException {
    sample = ReplayLines.availableSample(folder);
  }

  @BeforeEach
  void open() {
    client = language.open();
    client.configure("table", null);
  }

  @AfterEach
  void close() {
    if (client != null) {
      client.close();
    }
  }

  @Test
  void eachSatelliteHasItsWeightSignalsAndACorrectionForTheCallersTime() {
    satellite(ids.get(0)).put("correction_m", -3.5).put("correction_rate_m_s", 0.01).put("iod", 0);
    satellite(ids.get(1)).put("fnav", true).put("iod", 1023);
    satellite(ids.get(2)).putNull("iod");
    satellite(ids.get(3)).put("elevation_deg", 45).put("sigma_smoothed_m", 0.4);
    start();
    ClientGuidance guidance = client.guide(null, 0, epochSeconds + 20);

    assertThat(guidance.levels()).isEqualTo(client.ask(null, 0, 0));
    assertThat(guidance.smoothingSeconds()).isEqualTo(100);
    List<ClientSatellite> satellites = guidance.satellites();
    assertThat(satellites).map(ClientSatellite::id).isEqualTo(ids);
    assertThat(satellites.get(0).correctionMeters()).isCloseTo(-3.3, within(1e-9));
    assertThat(satellites).map(ClientSatellite::iod).startsWith(0, 1023, ClientSatellite.NO_IOD);
    assertThat(satellites).map(ClientSatellite::fnav).startsWith(false, true, false);
    // The buffer of 1.5 on 0.4 m, 0.7 m from the airborne table, and the extra 0.3 m.
    assertThat(satellites.get(3).weight()).isCloseTo(1 / (0.36 + 0.49 + 0.09), within(1e-9));
    for (ClientSatellite one : satellites) {
      assertThat(one.signals()).isEqualTo(one.id().startsWith("G") ? "1C+2W" : "1C+5Q");
    }
  }

  @Test
  void aSatelliteWithoutACorrectionOrRateIsLeftOutOfTheLevelsToo() {
    satellite(ids.get(0)).putNull("correction_m");
    satellite(ids.get(1)).putNull("correction_rate_m_s");
    ClientGuidance guidance = start();
    List<String> rest = ids.subList(2, ids.size());
    assertThat(guidance.satellites()).map(ClientSatellite::id).isEqualTo(rest);
    assertThat(guidance.levels()).isEqualTo(client.ask(rest, 0, 0));
    assertThat(guidance.ahead()).isEqualTo(ClientGuidance.Ahead.UNKNOWN);

    ids.forEach(id -> satellite(id).putNull("correction_m"));
    assertThat(start()).isEqualTo(ClientGuidance.refused(Usability.TOO_FEW_SATELLITES));
    assertThat(client.ask(null, 0, 0).satellites()).isEqualTo(ids);
  }

  @Test
  void anOlderDaemonGivesLevelsAndWeightsButNoCorrection() {
    ClientGuidance before = start();
    ids.forEach(id -> satellite(id).remove(List.of("correction_m", "correction_rate_m_s", "iod")));
    status.remove("case_id");
    ClientGuidance guidance = start();
    assertThat(guidance.levels()).isEqualTo(before.levels());
    assertThat(guidance.ahead()).isEqualTo(before.ahead());
    assertThat(guidance.satellites())
        .hasSameSizeAs(ids)
        .allMatch(
            one -> Double.isNaN(one.correctionMeters()) && one.iod() == ClientSatellite.NO_IOD);
  }

  @Test
  void theStationsOwnLevelsHaveRawWeightsAndNoCorrectionOrLookAhead() {
    client.configure(null, null);
    ClientGuidance guidance = start();
    assertThat(guidance.levels()).isEqualTo(client.ask(null, 0, 0));
    assertThat(guidance.smoothingSeconds()).isNaN();
    assertThat(guidance.ahead()).isEqualTo(ClientGuidance.Ahead.UNKNOWN);
    assertThat(guidance.satellites()).isNotEmpty();
    for (ClientSatellite one : guidance.satellites()) {
      assertThat(one.sigmaMeters())
          .isEqualTo(satellite(one.id()).get("sigma_inflated_m").asDouble());
      assertThat(one.correctionMeters()).isNaN();
      assertThat(one.iod()).isEqualTo(ClientSatellite.NO_IOD);
    }
  }

  @Test
  void theLookAheadIsGivenOnlyForAllOfTheApproachsSatellites() {
    approach.put("vpl_ahead_m", 200).put("lpl_ahead_m", 150);
    assertThat(start().ahead()).isEqualTo(new ClientGuidance.Ahead(150, 200, 150, true));
    ClientGuidance fewer = client.guide(ids.subList(1, ids.size()), 0, epochSeconds);
    assertThat(fewer.usability()).isEqualTo(Usability.USABLE);
    assertThat(fewer.ahead()).isEqualTo(ClientGuidance.Ahead.UNKNOWN);

    approach.put("vpl_ahead_m", 201);
    assertThat(start().ahead()).isEqualTo(new ClientGuidance.Ahead(150, 201, 150, false));
    approach.put("vpl_ahead_m", 200).put("lpl_ahead_m", 201);
    assertThat(start().ahead().withinLimits()).isFalse();
    approach.putNull("vpl_ahead_m");
    assertThat(start().ahead()).isEqualTo(ClientGuidance.Ahead.UNKNOWN);
  }

  @Test
  void noCorrectionIsGivenForAWrongTimeOrFromAnUnusableStatus() {
    start();
    for (double gpsSeconds :
        new double[] {0, Double.NaN, epochSeconds - 1.1, epochSeconds + 38.6}) {
      assertThat(client.guide(null, 0, gpsSeconds))
          .isEqualTo(ClientGuidance.refused(Usability.TIME_MISMATCH));
    }
    assertThat(client.guide(null, 2_001, epochSeconds))
        .isEqualTo(ClientGuidance.refused(Usability.SILENT));
    approach.put("state", "unavailable");
    assertThat(start()).isEqualTo(ClientGuidance.refused(Usability.UNAVAILABLE));
    client.configure("table", FlightRequirements.PAPER);
    assertThat(start()).isEqualTo(ClientGuidance.refused(Usability.NOT_LIVE));
  }

  @Test
  void aPinnedCaseRefusesEveryOtherOnEachConnection() {
    String approved = status.get("case_id").asText();
    start();
    client.pinCase(approved + "0");
    assertThat(client.ask(null, 0, 0).usability()).isNotEqualTo(Usability.USABLE);
    assertThat(start().usability()).isEqualTo(Usability.OTHER_MODEL);
    client.pinCase(approved);
    assertThat(start().usability()).isEqualTo(Usability.USABLE);
    status.remove("case_id");
    assertThat(start().usability()).isEqualTo(Usability.OTHER_MODEL);
    assertThat(client.ask(null, 0, 0).usability()).isEqualTo(Usability.OTHER_MODEL);
    client.pinCase(null);
    assertThat(start().usability()).isEqualTo(Usability.USABLE);
  }

  private ObjectNode satellite(String id) {
    return (ObjectNode)
        status
            .get("satellites")
            .valueStream()
            .filter(one -> one.get("id").asText().equals(id))
            .findAny()
            .orElseThrow();
  }

  /** A new connection that gets the hello and the status as they are now. */
  private ClientGuidance start() {
    client.connect(0);
    client.feed(signed(hello, 0), 0);
    client.feed(signed(status, 1), 0);
    return client.guide(null, 0, epochSeconds);
  }
}
