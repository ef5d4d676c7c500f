package dev.sigmawatch.client;

import static dev.sigmawatch.client.ReferenceClient.is;
import static dev.sigmawatch.client.ReferenceClient.number;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.sigmawatch.client.PositionBound.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Rules 6 and 7: which members make up a level, for the station and for an approach. */
final class LevelRecipes {
  private LevelRecipes() {}

  /** {@code id} names the approach, and is null for the station's own levels. */
  static ClientLevels levels(
      JsonNode hello, JsonNode status, @Nullable String id, Predicate<String> yours) {
    List<Range> used =
        usableRanges(hello, status, id).stream().filter(range -> yours.test(range.id())).toList();
    return levels(hello, status, id, used);
  }

  /** {@code ageSeconds} is the caller's time less that of the status. */
  static ClientGuidance guidance(
      JsonNode hello,
      JsonNode status,
      @Nullable String id,
      Predicate<ClientSatellite> yours,
      double ageSeconds) {
    List<Range> used = new ArrayList<>();
    List<ClientSatellite> satellites = new ArrayList<>();
    for (Range range : usableRanges(hello, status, id)) {
      ClientSatellite satellite = describe(range, id != null, ageSeconds);
      if (satellite != null && yours.test(satellite)) {
        used.add(range);
        satellites.add(satellite);
      }
    }
    ClientLevels levels = levels(hello, status, id, used);
    if (levels.usability() != Usability.USABLE) {
      return ClientGuidance.refused(levels.usability());
    }
    return new ClientGuidance(
        levels,
        List.copyOf(satellites),
        id == null ? Double.NaN : number(hello, "smoothing_s"),
        id == null
            ? ClientGuidance.Ahead.UNKNOWN
            : ahead(settings(hello, status, id), approach(status, id), levels));
  }

  /** Null if the daemon sends corrections, but has none for this satellite. */
  private static @Nullable ClientSatellite describe(
      Range range, boolean forApproach, double ageSeconds) {
    JsonNode satellite = range.satellite();
    String signals = satellite.path("signals").asText("");
    if (!forApproach || !satellite.has("correction_m")) {
      return new ClientSatellite(
          range.id(), signals, range.sigmaMeters(), Double.NaN, ClientSatellite.NO_IOD, false);
    }
    double meters =
        number(satellite, "correction_m") + ageSeconds * number(satellite, "correction_rate_m_s");
    JsonNode iod = satellite.path("iod");
    return Double.isFinite(meters)
        ? new ClientSatellite(
            range.id(),
            signals,
            range.sigmaMeters(),
            meters,
            iod.isInt() ? iod.intValue() : ClientSatellite.NO_IOD,
            satellite.path("fnav").booleanValue())
        : null;
  }

  private static ClientGuidance.Ahead ahead(
      JsonNode settings, JsonNode approach, ClientLevels own) {
    double verticalMeters = Math.max(own.verticalMeters(), number(approach, "vpl_ahead_m"));
    double lateralMeters = Math.max(own.horizontalMeters(), number(approach, "lpl_ahead_m"));
    if (own.satellites().size() != approach.path("satellites").size()
        || !Double.isFinite(verticalMeters + lateralMeters)) {
      return ClientGuidance.Ahead.UNKNOWN;
    }
    return new ClientGuidance.Ahead(
        number(settings, "look_ahead_s"),
        verticalMeters,
        lateralMeters,
        verticalMeters <= number(settings, "vertical_alert_limit_m")
            && lateralMeters <= number(settings, "lateral_alert_limit_m"));
  }

  /** Rule 6. A satellite that lacks a figure is left out too. */
  private static List<Range> usableRanges(JsonNode hello, JsonNode status, @Nullable String id) {
    double buffer = number(status, "buffer_ratio");
    List<Range> ranges = new ArrayList<>();
    for (JsonNode satellite : status.path("satellites")) {
      Range range =
          id == null
              ? rawRange(satellite, buffer)
              : smoothedRange(satellite, buffer, settings(hello, status, id));
      if (is(satellite, "state", "ok")
          && (id == null || has(approach(status, id), "satellites", range.id()))
          && range.hasEveryFigure()) {
        ranges.add(range);
      }
    }
    return ranges;
  }

  private static Range rawRange(JsonNode satellite, double buffer) {
    return Range.of(
        satellite,
        number(satellite, "sigma_inflated_m"),
        number(satellite, "noise_m"),
        buffer * number(satellite, "sigma_constant_m"));
  }

  private static Range smoothedRange(JsonNode satellite, double buffer, JsonNode settings) {
    double userMeters =
        Math.hypot(airborneMeters(settings, satellite), number(settings, "extra_sigma_m"));
    return Range.of(
        satellite,
        Math.hypot(buffer * number(satellite, "sigma_smoothed_m"), userMeters),
        number(satellite, "smoothed_noise_m"),
        Math.hypot(
            buffer * number(satellite, "sigma_smoothed_constant_m"), userMeters / Math.sqrt(2)));
  }

  /** Rule 7. */
  private static ClientLevels levels(
      JsonNode hello, JsonNode status, @Nullable String id, List<Range> used) {
    PositionBound bound = new PositionBound(number(status, "k_ff"), used);
    if (id == null) {
      return judge(
          bound,
          bound.levelMeters(new double[] {0, 0, 1}),
          bound.levelMeters(new double[] {1, 0, 0}, new double[] {0, 1, 0}),
          number(hello, "vertical_alert_limit_m"),
          number(hello, "horizontal_alert_limit_m"));
    }
    JsonNode settings = settings(hello, status, id);
    double heading = Math.toRadians(number(settings, "heading_deg"));
    double slope = Math.tan(Math.toRadians(number(settings, "glide_path_deg")));
    return judge(
        bound,
        bound.levelMeters(new double[] {slope * Math.sin(heading), slope * Math.cos(heading), 1}),
        bound.levelMeters(new double[] {Math.cos(heading), -Math.sin(heading), 0}),
        number(settings, "vertical_alert_limit_m"),
        number(settings, "lateral_alert_limit_m"));
  }

  static ClientLevels published(JsonNode status, @Nullable String id) {
    JsonNode levels = id == null ? status : approach(status, id);
    List<String> used = new ArrayList<>();
    for (JsonNode satellite : status.path("satellites")) {
      String name = satellite.path("id").asText();
      if (is(satellite, "state", "ok") && (id == null || has(levels, "satellites", name))) {
        used.add(name);
      }
    }
    double verticalMeters = number(levels, "vpl_m");
    double horizontalMeters = number(levels, id == null ? "hpl_m" : "lpl_m");
    return Double.isFinite(verticalMeters + horizontalMeters)
        ? new ClientLevels(Usability.USABLE, verticalMeters, horizontalMeters, List.copyOf(used))
        : ClientLevels.refused(Usability.UNAVAILABLE);
  }

  static Usability checkApproach(JsonNode hello, JsonNode status, String id) {
    JsonNode approach = approach(status, id);
    if (approach.isMissingNode() || settings(hello, status, id).isMissingNode()) {
      return Usability.NO_APPROACH;
    }
    return is(approach, "state", "available") ? Usability.USABLE : Usability.UNAVAILABLE;
  }

  /** Two stations may give one id different figures. */
  private static JsonNode settings(JsonNode hello, JsonNode status, String id) {
    String station = status.path("station").asText();
    return find(
        hello.path("approaches"), one -> is(one, "id", id) && has(one, "stations", station));
  }

  private static JsonNode approach(JsonNode status, String id) {
    return find(status.path("approaches"), one -> is(one, "id", id));
  }

  /** NaN for a kind that this client does not know, which leaves the satellite out. */
  private static double airborneMeters(JsonNode settings, JsonNode satellite) {
    double elevationDeg = number(satellite, "elevation_deg");
    return switch (settings.path("airborne").asText()) {
      case "none" -> 0;
      case "table" -> interpolate(settings.path("airborne_table"), elevationDeg);
      case "standard" -> curveMeters(satellite, 0.11 + 0.13 * Math.exp(-elevationDeg / 4));
      case "aad_a" -> curveMeters(satellite, 0.15 + 0.43 * Math.exp(-elevationDeg / 6.9));
      default -> Double.NaN;
    };
  }

  private static double curveMeters(JsonNode satellite, double noiseMeters) {
    double multipathMeters = 0.13 + 0.53 * Math.exp(-number(satellite, "elevation_deg") / 10);
    return number(satellite, "airborne_factor") * Math.hypot(multipathMeters, noiseMeters);
  }

  /** Straight between the points, and level beyond the outer ones. */
  private static double interpolate(JsonNode table, double elevationDeg) {
    double lastDeg = Double.NaN;
    double lastMeters = Double.NaN;
    for (JsonNode point : table) {
      double degrees = point.path(0).asDouble(Double.NaN);
      double meters = point.path(1).asDouble(Double.NaN);
      if (elevationDeg <= degrees) {
        return Double.isNaN(lastDeg)
            ? meters
            : meters + (lastMeters - meters) * (degrees - elevationDeg) / (degrees - lastDeg);
      }
      lastDeg = degrees;
      lastMeters = meters;
    }
    return lastMeters;
  }

  /** A limit is NaN when there is none. */
  private static ClientLevels judge(
      PositionBound bound,
      double verticalMeters,
      double horizontalMeters,
      double verticalLimitMeters,
      double horizontalLimitMeters) {
    if (!Double.isFinite(verticalMeters + horizontalMeters)) {
      return ClientLevels.refused(Usability.TOO_FEW_SATELLITES);
    }
    if (verticalMeters > verticalLimitMeters || horizontalMeters > horizontalLimitMeters) {
      return ClientLevels.refused(Usability.ALERT_LIMIT);
    }
    return new ClientLevels(Usability.USABLE, verticalMeters, horizontalMeters, bound.satellites());
  }

  private static JsonNode find(JsonNode array, Predicate<JsonNode> wanted) {
    for (JsonNode item : array) {
      if (wanted.test(item)) {
        return item;
      }
    }
    return MissingNode.getInstance();
  }

  private static boolean has(JsonNode object, String list, String text) {
    return !find(object.path(list), item -> text.equals(item.textValue())).isMissingNode();
  }
}
