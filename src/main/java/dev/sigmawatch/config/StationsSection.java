package dev.sigmawatch.config;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.notation.Positions;
import dev.sigmawatch.source.Secret;
import dev.sigmawatch.source.SourceUri;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The {@code stations} and {@code ephemeris} lists of the configuration file. */
final class StationsSection {
  static final int MAX_STATIONS = 10_000;

  private static final List<String> NTRIP_KEYS =
      List.of("user", "password_file", "password_env", "ca_file", "ntrip_version", "gga");

  private StationsSection() {}

  static List<StationConfig> read(YamlNode list, List<Approach> forAll) {
    if (list.items().size() > MAX_STATIONS) {
      throw list.error("over the limit of " + MAX_STATIONS + "; split them among several daemons");
    }
    List<StationConfig> stations = new ArrayList<>();
    // Ids are folder names, and some file systems ignore case.
    Map<String, Integer> lineById = new HashMap<>();
    for (YamlNode node : list.items()) {
      StationConfig station = station(node, stations.size() + 1, forAll);
      YamlNode id = node.get("id");
      Integer earlier = lineById.put(station.id().toLowerCase(Locale.ROOT), id.line());
      if (earlier != null) {
        throw id.error(
            "'"
                + station.id()
                + "' is taken by the station on line "
                + earlier
                + "; give each station its own id");
      }
      stations.add(station);
    }
    return List.copyOf(stations);
  }

  private static StationConfig station(YamlNode node, int place, List<Approach> forAll) {
    node.allowKeys(
        "id",
        "source",
        "model",
        "auto_calibrate",
        "position",
        "ephemeris",
        "approaches",
        "relay_to",
        "user",
        "password_file",
        "password_env",
        "ca_file",
        "ntrip_version",
        "gga");
    SourceUri source = withNtripKeys(uri(node.get("source")), node);
    YamlNode id = node.get("id");
    YamlNode approaches = node.get("approaches");
    return new StationConfig(
        id.isPresent() ? id(id) : StationConfig.defaultId(source, place),
        source,
        node.get("model").pathOrNull(),
        position(node.get("position")),
        orbitSources(node.get("ephemeris")),
        approaches.isPresent() ? ApproachesSection.read(approaches) : forAll,
        node.get("auto_calibrate").flagOr(false),
        relayTo(node.get("relay_to"), source));
  }

  private static SourceUri.@Nullable Ntrip relayTo(YamlNode node, SourceUri source) {
    if (!node.isPresent()) {
      return null;
    }
    if (!node.text().matches("(?is)ntrips?://.*")
        || !(uri(node) instanceof SourceUri.Ntrip to)
        || to.gga()) {
      throw node.error(
          "expected ntrip://[user]:password@host[:port]/MOUNTPOINT, or ntrips://... for TLS, without gga");
    }
    if (source instanceof SourceUri.Ntrip from
        && from.address().equals(to.address())
        && from.mountpoint().equals(to.mountpoint())) {
      throw node.error("this is the station's own source; upload to another mountpoint");
    }
    return to;
  }

  static String id(YamlNode node) {
    if (!StationConfig.isValidId(node.text())) {
      throw node.error("use up to 64 letters, digits, '.', '_' and '-', first a letter or digit");
    }
    return node.text();
  }

  static OrbitSources orbitSources(YamlNode list) {
    List<SourceUri> streams = new ArrayList<>();
    List<Path> files = new ArrayList<>();
    for (YamlNode item : list.items()) {
      if (SourceUri.isUri(item.text(), item.folder())) {
        streams.add(uri(item));
      } else {
        files.add(item.path());
      }
    }
    return new OrbitSources(List.copyOf(streams), List.copyOf(files));
  }

  private static SourceUri uri(YamlNode node) {
    return node.parse(text -> SourceUri.parse(text, node.folder()));
  }

  /** Each key overrides the same option of the URI. */
  private static SourceUri withNtripKeys(SourceUri source, YamlNode station) {
    if (!(source instanceof SourceUri.Ntrip uri)) {
      for (String key : NTRIP_KEYS) {
        if (station.get(key).isPresent()) {
          throw station.get(key).error("applies only to an ntrip:// or ntrips:// source");
        }
      }
      return source;
    }
    YamlNode user = station.get("user");
    YamlNode caFile = station.get("ca_file");
    if (caFile.isPresent() && !uri.tls()) {
      throw caFile.error("needs TLS; start the source with ntrips://");
    }
    Secret password = ConfigFile.secret(station, "password");
    return new SourceUri.Ntrip(
        uri.tls(),
        uri.address(),
        uri.mountpoint(),
        user.isPresent() ? user.text() : uri.user(),
        password != null ? password : uri.password(),
        caFile.isPresent() ? caFile.path() : uri.caFile(),
        station.get("ntrip_version").integerOr(uri.version(), 1, 2),
        station.get("gga").flagOr(uri.gga()));
  }

  private static @Nullable Ecef position(YamlNode node) {
    if (!node.isPresent()) {
      return null;
    }
    List<YamlNode> values =
        node.isMapping()
            ? List.of(
                node.allowKeys("latitude_deg", "longitude_deg", "height_m").get("latitude_deg"),
                node.get("longitude_deg"),
                node.get("height_m"))
            : node.items();
    String text = values.stream().map(YamlNode::text).collect(Collectors.joining(", "));
    try {
      return Positions.parse(text);
    } catch (BadInputException e) {
      throw node.error(Text.cause(e));
    }
  }
}
