package dev.sigmawatch.config;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.integrity.AirborneNoise;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.notation.Numbers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** An {@code approaches} list of the configuration file, for all stations or for one. */
final class ApproachesSection {
  /** These two limits bound the length of a status line, and so a client's fixed buffers. */
  private static final int MAX_APPROACHES = 16;

  private static final int MAX_TABLE_POINTS = 32;

  private ApproachesSection() {}

  static List<Approach> read(YamlNode list) {
    if (list.items().size() > MAX_APPROACHES) {
      throw list.error("over the limit of " + MAX_APPROACHES + " for a station");
    }
    List<Approach> approaches = new ArrayList<>();
    Map<String, Integer> lineById = new HashMap<>();
    for (YamlNode node : list.items()) {
      Approach approach = approach(node);
      YamlNode id = node.get("id");
      Integer earlier = lineById.put(approach.id().toLowerCase(Locale.ROOT), id.line());
      if (earlier != null) {
        throw id.error(
            Text.format(
                "'%s' is taken by the approach on line %d; give each approach its own id",
                approach.id(), earlier));
      }
      approaches.add(approach);
    }
    return List.copyOf(approaches);
  }

  private static Approach approach(YamlNode node) {
    node.allowKeys(
        "id",
        "heading_deg",
        "glide_path_deg",
        "vertical_alert_limit_m",
        "lateral_alert_limit_m",
        "airborne",
        "extra_sigma_m",
        "spare_satellites",
        "look_ahead_s");
    Approach usual =
        Approach.standard(
            StationsSection.id(node.get("id")), node.get("heading_deg").number(0, 360));
    return new Approach(
        usual.id(),
        usual.headingDeg(),
        node.get("glide_path_deg").numberOr(usual.glidePathDeg(), 0, 45),
        node.get("vertical_alert_limit_m")
            .numberOr(usual.verticalAlertLimitMeters(), 0.01, 100_000),
        node.get("lateral_alert_limit_m").numberOr(usual.lateralAlertLimitMeters(), 0.01, 100_000),
        node.get("airborne").isPresent() ? airborne(node.get("airborne")) : usual.airborne(),
        node.get("extra_sigma_m").numberOr(usual.extraSigmaMeters(), 0, 1000),
        node.get("spare_satellites").integerOr(usual.spareSatellites(), 0, 1),
        node.get("look_ahead_s").secondsOr(usual.lookAheadSeconds(), 0, 900));
  }

  private static AirborneNoise airborne(YamlNode node) {
    if (node.isMapping()) {
      return table(node);
    }
    return switch (node.text().toLowerCase(Locale.ROOT)) {
      case "standard", "aad_b" -> AirborneNoise.STANDARD;
      case "aad_a" -> AirborneNoise.AAD_A;
      case "none" -> AirborneNoise.NONE;
      default ->
          throw node.error(
              YamlNode.quote(node.text())
                  + " is not standard, aad_a, aad_b, none, or metres by elevation such as {10: 1.2, 90: 0.4}");
    };
  }

  private static AirborneNoise table(YamlNode node) {
    if (node.entries().isEmpty() || node.entries().size() > MAX_TABLE_POINTS) {
      throw node.error("give 1 to " + MAX_TABLE_POINTS + " elevations, such as {10: 1.2, 90: 0.4}");
    }
    NavigableMap<Double, Double> table = new TreeMap<>();
    node.entries()
        .forEach(
            (key, meters) -> {
              if (table.put(elevationDeg(key, meters), meters.number(0, 1000)) != null) {
                throw meters.error("this elevation is listed twice; keep one");
              }
            });
    return new AirborneNoise(AirborneNoise.Kind.TABLE, table);
  }

  private static double elevationDeg(String key, YamlNode place) {
    double degrees;
    try {
      degrees = Numbers.parse(key);
    } catch (BadInputException e) {
      throw place.error("the key must be an elevation in degrees: " + Text.cause(e));
    }
    if (!(degrees >= 0 && degrees <= 90)) {
      throw place.error("the key must be an elevation from 0 to 90 degrees");
    }
    // So that -0 is the same key as 0.
    return Math.abs(degrees);
  }
}
