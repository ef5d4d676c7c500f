package dev.sigmawatch.publish.guidance;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.Version;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.Design;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.json.JsonWriter;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.publish.ApproachJson;
import dev.sigmawatch.publish.IntegrityCaseJson;
import dev.sigmawatch.publish.Mode;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StatusJson;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;

/** Makes the messages of the guidance protocol. */
public final class GuidanceMessages {
  static final int PROTOCOL = 1;

  /** Holds a status with all 320 possible satellites in view, in alarm and in many approaches. */
  private static final int LONGEST_STATUS_BYTES = 512 * 1024;

  /**
   * A status is repeated within 1.1 s, which leaves the rest for a pause of the process or the
   * network. It equals the shortest life of an epoch.
   */
  static final int SILENCE_MILLIS = 2_000;

  private GuidanceMessages() {}

  /**
   * The first line of every connection of one run. Each call draws a new {@code run_id}.
   *
   * @param stations in order, each with its approaches
   */
  public static Message hello(
      Mode mode,
      Map<String, List<Approach>> stations,
      MonitorSettings monitor,
      IntegritySettings integrity) {
    JsonWriter json = new JsonWriter(256);
    json.name("protocol").value(PROTOCOL);
    json.name("version").text(Version.CURRENT);
    json.name("run_id").text(HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong()));
    json.name("mode").value(mode);
    json.name("stations").beginArray();
    stations.keySet().forEach(json::text);
    json.endArray();
    json.name("vertical_alert_limit_m").exact(integrity.verticalAlertLimitMeters());
    json.name("horizontal_alert_limit_m").exact(integrity.horizontalAlertLimitMeters());
    json.name("silence_ms").value(SILENCE_MILLIS);
    IntegrityCaseJson.writeConfigured(
        json.name("integrity_case"),
        Design.evaluate(monitor, integrity, monitor.samplePeriodSeconds()),
        mode);
    ApproachJson.writeSettings(json, monitor.smoothingSeconds(), stations);
    // With very many stations, this line is itself the longest.
    json.name("max_line_bytes").value(Math.max(LONGEST_STATUS_BYTES, 2L * json.toBytes().length));
    return new Message("hello", json);
  }

  /** The events and then the status of an epoch from a recording, as if it had just arrived. */
  public static List<Message> replayed(String station, StationReport report) {
    List<Message> messages = new ArrayList<>(1);
    for (MonitorEvent event : report.events()) {
      messages.add(event(station, event));
    }
    StationStatus status = StationStatus.replayed(station, report);
    messages.add(status(status, 0, HostClock.SYSTEM.epochMillis()));
    return messages;
  }

  /** The last line of a replay, with the figures that the replay has written. */
  public static Message summary(JsonWriter figures) {
    return new Message("summary", figures);
  }

  static Message status(StationStatus status, long nowNanos, long unixMillis) {
    JsonWriter json = new JsonWriter(StatusJson.expectedBytes(status));
    StatusJson.write(json, status, nowNanos, unixMillis);
    return new Message("status", json);
  }

  static Message error(String text) {
    return new Message("error", new JsonWriter(128).name("text").text(text));
  }

  static Message event(String station, MonitorEvent event) {
    JsonWriter json = new JsonWriter(192);
    json.name("station").text(station);
    StatusJson.writeTime(json, event.time());
    json.name("satellite").text(event.satellite());
    json.name("monitor").text(event.detector());
    json.name("statistic").rounded(event.statistic(), StatusJson.STATISTIC_DECIMALS);
    json.name("threshold").rounded(event.threshold(), StatusJson.STATISTIC_DECIMALS);
    return new Message(event.type().wireName(), json);
  }
}
