package dev.sigmawatch.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A client of the guidance port that enforces the rules of docs/guidance.md. It has no socket,
 * thread or clock: give it the bytes as they arrive, and ask it each time that you need a level.
 *
 * <p>{@code nowMillis} is a monotonic clock. {@code gpsSeconds} is your own GNSS time, as 604,800
 * times the week plus the time of week. One thread at a time may use an instance.
 */
public final class ReferenceClient {
  /** The longest silence allowed until hello has given a limit. */
  private static final long HELLO_WAIT_MILLIS = 10_000;

  private static final double TIME_TOLERANCE_SECONDS = 1;
  private static final double SECONDS_PER_WEEK = 604_800;

  private final @Nullable FlightRequirements flight;
  private final Map<String, Received> statuses = new HashMap<>();
  private LineChecker lines = new LineChecker();
  private JsonNode hello = MissingNode.getInstance();
  private Usability link = Usability.NO_CONNECTION;
  private long lastLineMillis;
  private @Nullable String caseId;

  private record Received(JsonNode status, long atMillis) {}

  private ReferenceClient(@Nullable FlightRequirements flight) {
    this.flight = flight;
  }

  /** Enforces every rule. */
  public static ReferenceClient forFlight(FlightRequirements requirements) {
    return new ReferenceClient(requirements);
  }

  /**
   * Leaves out rules 8 and 9, for a display or a test. Only {@link #guidance} then needs {@code
   * gpsSeconds}.
   */
  public static ReferenceClient notForFlight() {
    return new ReferenceClient(null);
  }

  /**
   * From now on, a status whose {@code case_id} is not this one gives {@code OTHER_MODEL}, for
   * flight or not. Null accepts any.
   */
  public void pinCase(@Nullable String approvedCaseId) {
    caseId = approvedCaseId;
  }

  /** Call it for each new connection. No status carries over from the last. */
  public void connected(long nowMillis) {
    statuses.clear();
    lines = new LineChecker();
    hello = MissingNode.getInstance();
    link = Usability.USABLE;
    lastLineMillis = nowMillis;
  }

  public void disconnected() {
    link = Usability.NO_CONNECTION;
  }

  /**
   * Takes what has arrived, in pieces of any size. After silence or a broken line it takes nothing
   * until {@link #connected}.
   *
   * @param messages is given each good message, once that has taken effect
   * @throws ProtocolException at the line that breaks rule 1
   */
  public void feed(ByteBuffer bytes, long nowMillis, Consumer<JsonNode> messages)
      throws ProtocolException {
    while (link(nowMillis) == Usability.USABLE && bytes.hasRemaining()) {
      JsonNode message;
      try {
        message = lines.take(bytes);
      } catch (ProtocolException broken) {
        link = Usability.BROKEN;
        throw broken;
      }
      if (message != null) {
        lastLineMillis = nowMillis;
        if (hello.isMissingNode()) {
          hello = message;
        } else if (is(message, "type", "status")) {
          statuses.put(message.path("station").asText(), new Received(message, nowMillis));
        }
        messages.accept(message);
      }
    }
  }

  /** Rules 1 and 2. Reconnect unless this is {@code USABLE}. */
  public Usability link(long nowMillis) {
    if (link == Usability.USABLE && nowMillis - lastLineMillis > silenceMillis()) {
      link = Usability.SILENT;
    }
    return link;
  }

  /** The longest time without a line that this connection is allowed. */
  public long silenceMillis() {
    return hello.path("silence_ms").asLong(HELLO_WAIT_MILLIS);
  }

  /** Whether a station's last status may be used now. */
  public Usability check(String station, long nowMillis, double gpsSeconds) {
    if (link(nowMillis) != Usability.USABLE) {
      return link;
    }
    Received last = statuses.get(station);
    if (last == null) {
      return Usability.NO_STATUS;
    }
    if (!is(last.status(), "state", "available")) {
      return Usability.UNAVAILABLE;
    }
    if (!(nowMillis - last.atMillis() < number(last.status(), "valid_for_ms"))) {
      return Usability.EXPIRED;
    }
    if (caseId != null && !is(last.status(), "case_id", caseId)) {
      return Usability.OTHER_MODEL;
    }
    return flight == null ? Usability.USABLE : checkForFlight(flight, last.status(), gpsSeconds);
  }

  /**
   * The levels for those of your satellites that may be used, after every check.
   *
   * @param approach its id, or null for the station's own levels, which are for raw code
   * @param yours whether you can use a satellite, by an id such as G05
   */
  public ClientLevels levels(
      String station,
      @Nullable String approach,
      Predicate<String> yours,
      long nowMillis,
      double gpsSeconds) {
    Usability usability = check(station, approach, nowMillis, gpsSeconds);
    return usability == Usability.USABLE
        ? LevelRecipes.levels(hello, status(station), approach, yours)
        : ClientLevels.refused(usability);
  }

  /**
   * As {@link #levels}, with each satellite's weight, signals and correction, and the look-ahead. A
   * satellite whose correction is null is left out. The corrections are brought to {@code
   * gpsSeconds}, so rule 9 applies here even to a client that is not for flight.
   *
   * @param yours whether you track a satellite on these signals, and hold this ephemeris
   */
  public ClientGuidance guidance(
      String station,
      @Nullable String approach,
      Predicate<ClientSatellite> yours,
      long nowMillis,
      double gpsSeconds) {
    Usability usability = check(station, approach, nowMillis, gpsSeconds);
    if (usability != Usability.USABLE) {
      return ClientGuidance.refused(usability);
    }
    JsonNode status = status(station);
    return isTimely(status, gpsSeconds)
        ? LevelRecipes.guidance(hello, status, approach, yours, ageSeconds(status, gpsSeconds))
        : ClientGuidance.refused(Usability.TIME_MISMATCH);
  }

  /** The daemon's own levels, after every check, with the full set that they hold for. */
  public ClientLevels publishedLevels(
      String station, @Nullable String approach, long nowMillis, double gpsSeconds) {
    Usability usability = check(station, approach, nowMillis, gpsSeconds);
    return usability == Usability.USABLE
        ? LevelRecipes.published(status(station), approach)
        : ClientLevels.refused(usability);
  }

  private Usability check(
      String station, @Nullable String approach, long nowMillis, double gpsSeconds) {
    Usability usability = check(station, nowMillis, gpsSeconds);
    return usability == Usability.USABLE && approach != null
        ? LevelRecipes.checkApproach(hello, status(station), approach)
        : usability;
  }

  private JsonNode status(String station) {
    return Objects.requireNonNull(statuses.get(station)).status();
  }

  /** Each comparison is written so that a missing number fails it. */
  private Usability checkForFlight(FlightRequirements needs, JsonNode status, double gpsSeconds) {
    if (!is(status, "mode", "live")) {
      return Usability.NOT_LIVE;
    }
    if (!is(status, "integrity", "assured")) {
      return Usability.NOT_ASSURED;
    }
    JsonNode offered = hello.path("integrity_case");
    if (!(number(offered, "fault_free_risk") <= needs.faultFreeRisk()
        && number(offered, "monitor_risk") <= needs.monitorRisk()
        && (offered.path("mtbs_h").isNull() || number(offered, "mtbs_h") <= needs.mtbsHours()))) {
      return Usability.LAX_CASE;
    }
    if (needs.modelId() != null && !is(status, "model_id", needs.modelId())) {
      return Usability.OTHER_MODEL;
    }
    return isTimely(status, gpsSeconds) ? Usability.USABLE : Usability.TIME_MISMATCH;
  }

  /** Rule 9. */
  private static boolean isTimely(JsonNode status, double gpsSeconds) {
    double ageSeconds = ageSeconds(status, gpsSeconds);
    double lifeSeconds = Math.max(2, 2.5 * number(status, "interval_s"));
    return ageSeconds >= -TIME_TOLERANCE_SECONDS
        && ageSeconds <= lifeSeconds + TIME_TOLERANCE_SECONDS;
  }

  private static double ageSeconds(JsonNode status, double gpsSeconds) {
    return gpsSeconds - SECONDS_PER_WEEK * number(status, "gps_week") - number(status, "gps_tow_s");
  }

  static boolean is(JsonNode object, String member, String text) {
    return text.equals(object.path(member).textValue());
  }

  /** NaN for anything but a number. */
  static double number(JsonNode object, String member) {
    JsonNode value = object.path(member);
    return value.isNumber() ? value.doubleValue() : Double.NaN;
  }
}
