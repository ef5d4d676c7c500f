package dev.sigmawatch.service;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a guidance client counts for one service. It reads only status lines and its own clock, and
 * shares no code with the history.
 */
final class ClientCount {
  final Map<String, Long> millisByCause = new TreeMap<>();
  long availableMillis;
  long assuredMillis;
  int outages;
  int unforeseenLosses;
  int foreseenLosses;

  private final String approach;
  private final double verticalLimitMeters;
  private long countedUntil = -1;
  private long validUntil;
  private String cause;
  private boolean assured;
  private boolean warned;

  /** With a null approach, for the station. */
  ClientCount(String approach, double verticalLimitMeters) {
    this.approach = approach;
    this.verticalLimitMeters = verticalLimitMeters;
  }

  void onLine(JsonNode status, long nowMillis) {
    JsonNode service = status;
    for (JsonNode one : status.get("approaches")) {
      service = one.get("id").asText().equals(approach) ? one : service;
    }
    String reason =
        service.get("state").asText().equals("available")
            ? null
            : service.get("reasons").get(0).asText();
    if (countedUntil < 0) {
      countedUntil = nowMillis;
      cause = reason;
      outages = 1;
    }
    countUntil(nowMillis);
    change("shutting_down".equals(reason) ? "daemon_down" : reason);
    long validFor = status.get("valid_for_ms").asLong();
    validUntil =
        validFor == 0 || "daemon_down".equals(cause) ? Long.MAX_VALUE : nowMillis + validFor;
    assured = status.get("integrity").asText().equals("assured");
    warned =
        approach != null
            && !(service.get("vpl_ahead_m").isNumber()
                && service.get("vpl_ahead_m").asDouble() <= verticalLimitMeters
                && service.get("lpl_ahead_m").asDouble() <= 40);
  }

  void onDisconnect(long nowMillis) {
    countUntil(nowMillis);
    change("daemon_down");
    validUntil = Long.MAX_VALUE;
  }

  void countUntil(long nowMillis) {
    if (validUntil > 0 && validUntil < nowMillis) {
      count(validUntil);
      change("no_data");
      validUntil = Long.MAX_VALUE;
    }
    count(nowMillis);
  }

  private void count(long untilMillis) {
    long millis = untilMillis - countedUntil;
    countedUntil = untilMillis;
    if (cause == null) {
      availableMillis += millis;
      assuredMillis += assured ? millis : 0;
    } else {
      millisByCause.merge(cause, millis, Long::sum);
    }
  }

  private void change(String next) {
    if (cause == null && next != null) {
      outages++;
      if (warned && (next.equals("alert_limit") || next.equals("too_few_satellites"))) {
        foreseenLosses++;
      } else {
        unforeseenLosses++;
      }
    }
    cause = next;
  }
}
