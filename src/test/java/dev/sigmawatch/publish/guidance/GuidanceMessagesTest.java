package dev.sigmawatch.publish.guidance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.json.JsonWriter;
import dev.sigmawatch.publish.Mode;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.Statuses;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

class GuidanceMessagesTest {
  private static final long MILLI = 1_000_000;

  private final Statuses station = new Statuses("ref1").lifetime(Duration.ofMillis(2500));

  @Test
  void aLineEndsInTheCrcOfWhatPrecedesIt() {
    JsonWriter figures =
        new JsonWriter(64)
            .name("epochs")
            .value(10)
            .name("samples")
            .value(2)
            .name("alarms")
            .value(0);
    figures.name("z_rms").rounded(Double.NaN, 4).name("availability").rounded(0.5, 6);
    byte[] bytes = GuidanceMessages.summary(figures).line(7);
    String covered =
        "{\"type\":\"summary\",\"seq\":7,\"epochs\":10,\"samples\":2,\"alarms\":0,\"z_rms\":null,\"availability\":0.5";
    CRC32 crc = new CRC32();
    crc.update(covered.getBytes(StandardCharsets.UTF_8));
    assertThat(new String(bytes, StandardCharsets.UTF_8))
        .isEqualTo(covered + String.format(",\"crc\":\"%08x\"}\n", crc.getValue()));
  }

  @Test
  void aStatusHasEveryFieldWithBoundsRoundedUp() throws IOException {
    JsonNode json = after(station.alarm("G07").next(), 400);
    assertThat(json.fieldNames())
        .toIterable()
        .containsSubsequence(
            ("type seq station gps_week gps_tow_s mode integrity state reason reasons sent_unix_ms"
                    + " delay_ms data_age_ms valid_for_ms vpl_m hpl_m k_ff buffer_ratio alarms station_alarm"
                    + " state_saved satellites crc")
                .split(" "));
    assertThat(json.toString())
        .contains("\"data_age_ms\":400,\"valid_for_ms\":2100,\"vpl_m\":6.4121,\"hpl_m\":3.92,")
        .contains("\"alarms\":[\"G07\"]");
    assertThat(json.at("/satellites/6"))
        .hasToString(
            """
            {"id":"G07","signals":"1C+2W","state":"alarm","elevation_deg":41.2712,\
            "azimuth_deg":213.0812,"sigma_nominal_m":0.61234,"sigma_inflated_m":0.91852,\
            "code_bias_m":-0.123,"cusum":1.923,"model":"calibrated","alarm_monitor":"variance",\
            "fast_cusum":12.345,"fast_warning":false,"noise_m":null,\
            "sigma_constant_m":null,"withheld_by":null,"sigma_smoothed_m":null}""");
  }

  @Test
  void anExpiredEpochIsNoDataWithItsOwnTimeAndNoSatelliteOk() throws IOException {
    StationStatus status = station.next();
    assertThat(after(status, 2499).get("state").asText()).isEqualTo("available");
    JsonNode expired = after(status, 2500);
    assertThat(expired.toString())
        .contains("\"gps_tow_s\":1.0,", "\"reason\":\"no_data\",\"reasons\":[\"no_data\"]")
        .contains("\"valid_for_ms\":0,\"vpl_m\":null,\"hpl_m\":null");
    assertThat(expired.findValuesAsText("state")).doesNotContain("available", "ok");
  }

  @Test
  void aStatusSaysWhatItsClaimRestsOn() throws IOException {
    JsonNode assured = after(station.next(), 0);
    assertThat(assured.toString())
        .contains(
            "\"integrity\":\"assured\",\"not_assured\":[]", "\"case_id\":\"" + Statuses.CASE_ID)
        .contains("\"model_aged\":null,\"position_offset_m\":null");
    assertThat(assured.at("/integrity_case/worst_phmi").asDouble(1)).isZero();
    assertThat(after(station.next(), 2500).toString())
        .contains("\"integrity\":\"uncalibrated\",\"not_assured\":[\"unavailable\"]");

    JsonNode troubled = after(station.troubledClaim().next(), 0);
    assertThat(troubled.get("not_assured")).map(JsonNode::asText).containsExactly("no_prediction");
    assertThat(troubled.get("position_offset_m"))
        .map(JsonNode::asDouble)
        .containsExactly(3.0, -4.0, 12.0);
    assertThat(troubled.get("model_aged").asText()).contains("outgrown");
    assertThat(troubled.at("/integrity_case/worst_phmi").asDouble()).isEqualTo(9e-7);
  }

  @Test
  void whatIsUnknownIsNull() throws IOException {
    assertThat(after(station.beforeData(), 0).toString())
        .contains("\"gps_week\":null,\"gps_tow_s\":null", "\"data_age_ms\":null");
    assertThat(after(station.week(GpsTime.UNDATED_WEEK).next(), 0).toString())
        .contains("\"gps_week\":null,\"gps_tow_s\":1.0");
  }

  @Test
  void aReplayedEpochSendsItsAlarmFirst() throws IOException {
    List<Message> messages = GuidanceMessages.replayed("x", station.alarm("G02").next().report());
    assertThat(parse(messages.get(0)).toString())
        .startsWith(
            """
            {"type":"alarm","seq":0,"station":"x","gps_week":2313,"gps_tow_s":1.0,\
            "satellite":"G02","monitor":"variance","statistic":31.25,"threshold":30.0,""");
    assertThat(parse(messages.get(1)).toString())
        .contains("\"mode\":\"replay\"", "\"state\":\"available\"", "\"valid_for_ms\":2500");
  }

  @Test
  void helloShowsALaxIntegrityCase() throws IOException {
    IntegritySettings lax = new IntegritySettings(1.5, 6e-6, 0.1, 1e12, false, 5.0, null, null);
    JsonNode live =
        parse(
            GuidanceMessages.hello(
                Mode.LIVE, Map.of("a", List.of()), MonitorSettings.DEFAULTS, lax));
    assertThat(live.get("integrity_case").toString())
        .contains("\"monitor_risk\":0.1,\"mtbs_h\":1.0E12", "\"host_clock_checked\":true")
        .contains("\"sample_period_s\":200.0,\"threshold\":30.0,\"cap\":null");
    JsonNode replay =
        parse(
            GuidanceMessages.hello(
                Mode.REPLAY,
                Map.of("a", List.of()),
                MonitorSettings.DEFAULTS,
                IntegritySettings.DEFAULTS));
    assertThat(replay.at("/integrity_case/host_clock_checked").asBoolean(true)).isFalse();
    assertThat(replay.at("/integrity_case/worst_phmi").asDouble()).isBetween(8.5e-7, 8.6e-7);
  }

  @Test
  void theLargestStatusFitsTheLimitThatHelloGives() throws IOException {
    JsonNode hello =
        parse(
            GuidanceMessages.hello(
                Mode.LIVE,
                Map.of("ref1", List.of()),
                MonitorSettings.DEFAULTS,
                IntegritySettings.DEFAULTS));
    Message largest =
        GuidanceMessages.status(
            station.satellites(Satellite.COUNT).next(), 0, System.currentTimeMillis());
    assertThat(largest.line(Long.MAX_VALUE).length * 1.3)
        .isLessThan(hello.get("max_line_bytes").asInt());
  }

  private static JsonNode after(StationStatus status, long millis) throws IOException {
    return parse(
        GuidanceMessages.status(
            status, status.arrivedNanos() + millis * MILLI, System.currentTimeMillis()));
  }

  private static JsonNode parse(Message message) throws IOException {
    return new ObjectMapper().readTree(message.line(0));
  }
}
