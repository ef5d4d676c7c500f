package dev.sigmawatch.client;

import static dev.sigmawatch.client.ReplayLines.signed;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Each rule, in both clients, on edited lines of a real replay of 15 s data. */
@ParameterizedClass
@EnumSource(DrivenClient.Language.class)
class ClientRulesTest {
  private static final String MODEL = "0123456789abcdef";
  private static ReplayLines.Sample sample;

  @Parameter DrivenClient.Language language;

  private final ObjectNode hello = sample.hello().deepCopy();
  private final ObjectNode status =
      sample
          .status()
          .deepCopy()
          .put("mode", "live")
          .put("integrity", "assured")
          .put("model_id", MODEL);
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
    client.configure(null, FlightRequirements.PAPER);
  }

  @AfterEach
  void close() {
    if (client != null) {
      client.close();
    }
  }

  @Test
  void nothingIsUsableBeforeAStatusOrAfterTheConnection() {
    assertThat(at(0)).isEqualTo(Usability.NO_CONNECTION);
    client.connect(0);
    for (byte one : signed(hello, 0)) {
      client.feed(new byte[] {one}, 0);
    }
    client.feed(signed(status.deepCopy().put("station", "ref10"), 1), 0);
    assertThat(at(0)).isEqualTo(Usability.NO_STATUS);
    client.feed(signed(status, 2), 0);
    assertThat(at(0)).isEqualTo(Usability.USABLE);
    client.disconnect();
    assertThat(client.ask(null, 0, epochSeconds))
        .isEqualTo(ClientLevels.refused(Usability.NO_CONNECTION));
    client.connect(0);
    client.feed(signed(hello, 0), 0);
    assertThat(at(0)).isEqualTo(Usability.NO_STATUS);
  }

  @Test
  void aBadLineEndsAllTrustUntilTheNextConnection() {
    byte[] damaged = signed(status, 2);
    damaged[damaged.length / 2] ^= 1;
    List<byte[]> bad =
        List.of(
            damaged,
            signed(status, 1),
            signed(status, 3),
            signed("{\"type\":\"status\",\"seq\":2,\"x\":[1,"),
            "\n".getBytes(StandardCharsets.US_ASCII),
            new byte[hello.get("max_line_bytes").asInt() + 1]);
    for (byte[] line : bad) {
      assertThat(start()).isEqualTo(Usability.USABLE);
      client.feed(line, 0);
      assertThat(at(0)).isEqualTo(Usability.BROKEN);
      client.feed(signed(status, 2), 0);
      client.feed(signed(status, 3), 0);
      assertThat(at(0)).isEqualTo(Usability.BROKEN);
    }
  }

  @Test
  void theFirstLineMustBeAHelloOfThisProtocolAndSetsTheLongest() {
    int length = signed(status, 1).length;
    hello.put("max_line_bytes", length);
    assertThat(start()).isEqualTo(Usability.USABLE);
    hello.put("max_line_bytes", length - 1);
    assertThat(start()).isEqualTo(Usability.BROKEN);
    hello.put("max_line_bytes", length).put("protocol", 2);
    assertThat(start()).isEqualTo(Usability.BROKEN);
    hello.put("protocol", 1).put("type", "status");
    assertThat(start()).isEqualTo(Usability.BROKEN);
  }

  @Test
  void silenceEndsTrustLongBeforeASlowEpochExpires() {
    assertThat(status.get("valid_for_ms").asInt()).isEqualTo(37_500);
    start();
    byte[] next = signed(status, 2);
    client.feed(Arrays.copyOf(next, 100), 1_900);
    assertThat(at(2_000)).isEqualTo(Usability.USABLE);
    assertThat(at(2_001)).isEqualTo(Usability.SILENT);

    // Also when nobody asked during the silence.
    start();
    client.feed(next, 2_001);
    assertThat(at(2_001)).isEqualTo(Usability.SILENT);
  }

  @Test
  void aStatusExpiresThoughOtherLinesFlow() {
    status.put("valid_for_ms", 2_500);
    start();
    client.feed(
        signed("{\"type\":\"future\",\"seq\":2,\"station\":\"ref1\",\"x\":{\"y\":[\"\\\"}\"]}"),
        1_500);
    assertThat(at(2_499)).isEqualTo(Usability.USABLE);
    assertThat(at(2_500)).isEqualTo(Usability.EXPIRED);
    assertThat(after(line -> line.remove("valid_for_ms"))).isEqualTo(Usability.EXPIRED);
  }

  @Test
  void theStationsStateOutranksItsSatellitesAndApproaches() {
    for (String approach : Arrays.asList(null, "standard")) {
      client.configure(approach, null);
      assertThat(after(line -> {})).isEqualTo(Usability.USABLE);
      assertThat(after(line -> line.put("state", "unavailable"))).isEqualTo(Usability.UNAVAILABLE);
      assertThat(after(line -> line.put("state", "available_soon")))
          .isEqualTo(Usability.UNAVAILABLE);
    }
    assertThat(after(line -> line.withObject("/approaches/0").put("state", "unavailable")))
        .isEqualTo(Usability.UNAVAILABLE);
    client.configure("stand", null);
    assertThat(start()).isEqualTo(Usability.NO_APPROACH);
    client.configure("standard", null);
    hello.withObject("/approaches/0").putArray("stations").add("ref2");
    assertThat(start()).isEqualTo(Usability.NO_APPROACH);
  }

  @Test
  void onlyYourOkSatellitesWithEveryFigureCount() {
    start();
    ClientLevels all = client.ask(null, 0, epochSeconds);
    List<String> ok = all.satellites();
    satellite(ok.get(0)).put("state", "okay");
    satellite(ok.get(1)).putNull("noise_m");
    start();
    ClientLevels fewer = client.ask(ok.subList(0, ok.size() - 1), 0, epochSeconds);
    assertThat(fewer.satellites()).isEqualTo(ok.subList(2, ok.size() - 1));
    assertThat(fewer.verticalMeters()).isGreaterThan(all.verticalMeters());
    for (int count = 0; count <= 3; count++) {
      assertThat(client.ask(ok.subList(2, 2 + count), 0, epochSeconds).usability())
          .isEqualTo(Usability.TOO_FEW_SATELLITES);
    }
    hello.put("vertical_alert_limit_m", fewer.verticalMeters() - 1e-4);
    assertThat(start()).isEqualTo(Usability.USABLE);
    assertThat(client.ask(fewer.satellites(), 0, epochSeconds).usability())
        .isEqualTo(Usability.ALERT_LIMIT);
    assertThat(after(line -> line.remove("satellites"))).isEqualTo(Usability.TOO_FEW_SATELLITES);
    assertThat(after(line -> line.remove("k_ff"))).isEqualTo(Usability.TOO_FEW_SATELLITES);
  }

  @Test
  void anApproachUsesItsOwnSatellitesLimitsAndKnownAirborneKinds() {
    client.configure("standard", null);
    String dropped = status.withArray("/approaches/0/satellites").remove(0).asText();
    start();
    ClientLevels levels = client.ask(null, 0, 0);
    assertThat(levels.satellites()).isNotEmpty().doesNotContain(dropped);
    hello
        .withObject("/approaches/0")
        .put("lateral_alert_limit_m", levels.horizontalMeters() - 1e-4);
    assertThat(start()).isEqualTo(Usability.ALERT_LIMIT);
    hello.withObject("/approaches/0").put("airborne", "future");
    assertThat(start()).isEqualTo(Usability.TOO_FEW_SATELLITES);
  }

  @Test
  void flightNeedsLiveAssuredDataUnderTheApprovedModel() {
    assertThat(after(line -> line.put("mode", "replay"))).isEqualTo(Usability.NOT_LIVE);
    assertThat(after(line -> line.put("integrity", "budget_waived")))
        .isEqualTo(Usability.NOT_ASSURED);
    client.configure(null, new FlightRequirements(6e-6, 1e-6, 3600, MODEL));
    assertThat(start()).isEqualTo(Usability.USABLE);
    assertThat(after(line -> line.put("model_id", MODEL + "0"))).isEqualTo(Usability.OTHER_MODEL);
    assertThat(after(line -> line.putNull("model_id"))).isEqualTo(Usability.OTHER_MODEL);
  }

  @Test
  void flightRefusesAnAssuredStatusUnderALaxCase() {
    ObjectNode offered = hello.withObject("/integrity_case").put("mtbs_h", 3600.0);
    assertThat(start()).isEqualTo(Usability.USABLE);
    for (String member : List.of("fault_free_risk", "monitor_risk", "mtbs_h")) {
      double accepted = offered.get(member).asDouble();
      offered.put(member, accepted * 1.001);
      assertThat(start()).isEqualTo(Usability.LAX_CASE);
      offered.remove(member);
      assertThat(start()).isEqualTo(Usability.LAX_CASE);
      offered.put(member, accepted);
    }
  }

  @Test
  void flightRefusesAStatusThatIsOldOrAheadByGnssTime() {
    for (double intervalSeconds : new double[] {0.2, 1, 15}) {
      status.put("interval_s", intervalSeconds);
      start();
      double oldest = Math.max(2, 2.5 * intervalSeconds) + 1;
      for (double age : new double[] {-1, oldest}) {
        assertThat(client.ask(null, 0, epochSeconds + age).usability()).isEqualTo(Usability.USABLE);
      }
      for (double age : new double[] {-1.01, oldest + 0.01, 604_800, Double.NaN}) {
        assertThat(client.ask(null, 0, epochSeconds + age).usability())
            .isEqualTo(Usability.TIME_MISMATCH);
      }
    }
    assertThat(after(line -> line.putNull("gps_week"))).isEqualTo(Usability.TIME_MISMATCH);
  }

  @Test
  void mangledLinesWithARightCrcGiveFiniteLevelsOrNone() {
    Random random = new Random(1);
    String alphabet = "{}[]\",:\\-.eE09 tn\0";
    client.configure("table", null);
    int usable = 0;
    for (int trial = 0; trial < 1_000; trial++) {
      client.connect(0);
      for (int seq = 0; seq < 2; seq++) {
        String text = (seq == 0 ? hello : status).put("seq", seq).without("crc").toString();
        StringBuilder covered = new StringBuilder(text.substring(0, text.length() - 1));
        if (seq == trial % 2) {
          int at = random.nextInt(covered.length());
          char put = alphabet.charAt(random.nextInt(alphabet.length()));
          covered.replace(
              at, at + random.nextInt(12), String.valueOf(put).repeat(trial % 3 * 20 + 1));
        }
        client.feed(signed(covered.toString()), 0);
      }
      ClientLevels levels = client.ask(null, 0, 0);
      assertThat(Double.isFinite(levels.verticalMeters()))
          .isEqualTo(levels.usability() == Usability.USABLE);
      usable += levels.usability() == Usability.USABLE ? 1 : 0;
    }
    assertThat(usable).isBetween(50, 950);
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

  private Usability start() {
    return after(line -> {});
  }

  /** A new connection that gets the hello and an edited copy of the status, at time 0. */
  private Usability after(Consumer<ObjectNode> edit) {
    ObjectNode edited = status.deepCopy();
    edit.accept(edited);
    client.connect(0);
    client.feed(signed(hello, 0), 0);
    client.feed(signed(edited, 1), 0);
    return at(0);
  }

  private Usability at(long nowMillis) {
    return client.ask(null, nowMillis, epochSeconds).usability();
  }
}
