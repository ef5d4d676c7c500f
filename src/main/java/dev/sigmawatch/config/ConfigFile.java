package dev.sigmawatch.config;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.notation.Durations;
import dev.sigmawatch.publish.TlsFiles;
import dev.sigmawatch.publish.guidance.AddressRange;
import dev.sigmawatch.relay.RelaySettings;
import dev.sigmawatch.source.Secret;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads the configuration file. docs/configuration.md describes each setting. */
public final class ConfigFile {
  private static final double BYTES_PER_MEGABYTE = 1e6;

  private ConfigFile() {}

  public static Config read(Path file) {
    YamlNode root =
        YamlNode.read(file)
            .allowKeys(
                "guidance",
                "http",
                "relay",
                "metrics",
                "state_dir",
                "recording",
                "monitor",
                "integrity",
                "leap_seconds",
                "ephemeris",
                "approaches",
                "stations");
    Config defaults = Config.defaults();
    YamlNode leapSeconds = root.get("leap_seconds");
    List<Approach> approaches = ApproachesSection.read(root.get("approaches"));
    return new Config(
        guidance(root.get("guidance")),
        http(root.get("http")),
        relay(root.get("relay")),
        root.get("metrics")
            .allowKeys("per_satellite")
            .get("per_satellite")
            .flagOr(defaults.perSatelliteMetrics()),
        Objects.requireNonNullElse(root.get("state_dir").pathOrNull(), defaults.stateDir()),
        recording(root.get("recording")),
        monitor(root.get("monitor")),
        integrity(root.get("integrity")),
        leapSeconds.isPresent() ? leapSeconds.integer(0, 60) : null,
        StationsSection.orbitSources(root.get("ephemeris")),
        StationsSection.read(root.get("stations"), approaches),
        approaches);
  }

  private static Config.Guidance guidance(YamlNode node) {
    node.allowKeys("listen", "allow", "tls", "max_clients");
    Config.Guidance defaults = Config.Guidance.DEFAULTS;
    return new Config.Guidance(
        listen(node, defaults.listen()),
        allowList(node.get("allow")),
        tls(node.get("tls").allowKeys("cert_file", "key_file", "client_ca_file")),
        node.get("max_clients").integerOr(defaults.maxClients(), 1, 10_000));
  }

  private static Config.Relay relay(YamlNode node) {
    node.allowKeys("listen", "allow", "tls", "max_clients", "users_file", "require");
    YamlNode listen = node.get("listen");
    return new Config.Relay(
        listen.isPresent() ? listen.parse(ListenAddress::parse) : null,
        new RelaySettings(
            allowList(node.get("allow")),
            tls(node.get("tls").allowKeys("cert_file", "key_file", "client_ca_file")),
            node.get("max_clients").integerOr(RelaySettings.DEFAULTS.maxClients(), 1, 10_000),
            node.get("users_file").pathOrNull(),
            node.get("require").choiceOr(RelaySettings.DEFAULTS.require())));
  }

  private static List<AddressRange> allowList(YamlNode allow) {
    if (allow.isPresent() && allow.items().isEmpty()) {
      throw allow.error("an empty list is ambiguous; name who may connect, or remove the key");
    }
    return allow.items().stream().map(ConfigFile::addressRange).toList();
  }

  private static AddressRange addressRange(YamlNode node) {
    AddressRange range = AddressRange.parse(node.text());
    if (range == null) {
      throw node.error("expected an IP address or a network, such as 192.168.1.20 or 10.0.0.0/8");
    }
    return range;
  }

  private static Config.Http http(YamlNode node) {
    node.allowKeys("listen", "tls", "token_file", "token_env");
    return new Config.Http(
        listen(node, Config.Http.DEFAULTS.listen()),
        tls(node.get("tls").allowKeys("cert_file", "key_file")),
        secret(node, "token"));
  }

  private static ListenAddress listen(YamlNode section, ListenAddress fallback) {
    YamlNode node = section.get("listen");
    return node.isPresent() ? node.parse(ListenAddress::parse) : fallback;
  }

  private static @Nullable TlsFiles tls(YamlNode node) {
    return node.isPresent()
        ? new TlsFiles(
            node.get("cert_file").path(),
            node.get("key_file").path(),
            node.get("client_ca_file").pathOrNull())
        : null;
  }

  /** The secret that the key {@code stem_file} or {@code stem_env} points to. */
  static @Nullable Secret secret(YamlNode section, String stem) {
    YamlNode file = section.get(stem + "_file");
    YamlNode variable = section.get(stem + "_env");
    if (file.isPresent() && variable.isPresent()) {
      throw variable.error(stem + "_file is set too; keep one");
    }
    if (file.isPresent()) {
      return new Secret.InFile(file.path());
    }
    return variable.isPresent() ? variable.parse(Secret.InEnvironment::named) : null;
  }

  private static Config.Recording recording(YamlNode node) {
    node.allowKeys("enabled", "dir", "max_size_mb");
    Config.Recording defaults = Config.Recording.DEFAULTS;
    double megabytes =
        node.get("max_size_mb").numberOr(defaults.maxBytes() / BYTES_PER_MEGABYTE, 1, 1e8);
    return new Config.Recording(
        // Setting dir or max_size_mb turns recording on, unless enabled is false.
        node.get("enabled").flagOr(!node.entries().isEmpty()),
        node.get("dir").pathOrNull(),
        Math.round(megabytes * BYTES_PER_MEGABYTE));
  }

  private static MonitorSettings monitor(YamlNode node) {
    node.allowKeys(
        "elevation_mask_deg",
        "sample_period_s",
        "design_fault_ratio",
        "false_alarm_per_sample",
        "head_start",
        "gate",
        "smoothing_s",
        "fast",
        "station",
        "carrier",
        "signal_pairs");
    MonitorSettings defaults = MonitorSettings.DEFAULTS;
    return new MonitorSettings(
        node.get("elevation_mask_deg").numberOr(defaults.elevationMaskDeg(), 0, 89),
        node.get("sample_period_s").secondsOr(defaults.samplePeriodSeconds(), 0.1, 3600),
        node.get("design_fault_ratio").numberOr(defaults.designFaultRatio(), 1.05, 100),
        node.get("false_alarm_per_sample").numberOr(defaults.falseAlarmPerSample(), 1e-12, 0.1),
        node.get("head_start").numberOr(defaults.headStart(), 0, 0.99),
        node.get("fast").choiceOr(defaults.fast()),
        node.get("station").choiceOr(defaults.station()),
        node.get("carrier").choiceOr(defaults.carrier()),
        signalPairs(node.get("signal_pairs")),
        node.get("gate").numberOr(defaults.gateSigmas(), 2, 100),
        node.get("smoothing_s").secondsOr(defaults.smoothingSeconds(), 1, 3600));
  }

  private static Map<Constellation, List<SignalPair>> signalPairs(YamlNode node) {
    Map<Constellation, List<SignalPair>> pairs = new EnumMap<>(Constellation.class);
    for (Map.Entry<String, YamlNode> entry : node.entries().entrySet()) {
      YamlNode list = entry.getValue();
      Constellation constellation = constellation(entry.getKey(), list);
      List<SignalPair> preferred = new ArrayList<>();
      for (YamlNode item : list.items()) {
        preferred.add(signalPair(item, constellation));
      }
      if (preferred.isEmpty()) {
        throw list.error("name at least one pair, such as 1C+2W");
      }
      if (pairs.put(constellation, List.copyOf(preferred)) != null) {
        throw list.error(constellation.label() + " is listed twice; keep one");
      }
    }
    return Map.copyOf(pairs);
  }

  private static Constellation constellation(String name, YamlNode place) {
    for (Constellation constellation : Constellation.values()) {
      if (name.equalsIgnoreCase(constellation.label())
          || name.equals(String.valueOf(constellation.letter()))) {
        return constellation;
      }
    }
    throw place.error("unknown constellation; use gps, glonass, galileo, beidou or qzss");
  }

  private static SignalPair signalPair(YamlNode node, Constellation constellation) {
    SignalPair pair = SignalPair.parse(node.text());
    if (pair == null) {
      throw node.error(
          YamlNode.quote(node.text()) + " is not two RINEX 3 signals in different bands, as 1C+2W");
    }
    if (!(pair.first().frequencyHz(constellation, 0) > 0)
        || !(pair.second().frequencyHz(constellation, 0) > 0)) {
      throw node.error(pair + " names a band that " + constellation.label() + " does not have");
    }
    return pair;
  }

  private static IntegritySettings integrity(YamlNode node) {
    node.allowKeys(
        "buffer_ratio",
        "fault_free_risk",
        "monitor_risk",
        "mtbs",
        "accept_unmet_budget",
        "max_clock_offset_s",
        "vertical_alert_limit_m",
        "horizontal_alert_limit_m");
    IntegritySettings defaults = IntegritySettings.DEFAULTS;
    YamlNode clock = node.get("max_clock_offset_s");
    return new IntegritySettings(
        node.get("buffer_ratio").numberOr(defaults.bufferRatio(), 1, 100),
        node.get("fault_free_risk").numberOr(defaults.faultFreeRisk(), 1e-15, 0.1),
        node.get("monitor_risk").numberOr(defaults.monitorRisk(), 1e-15, 0.1),
        mtbsHours(node.get("mtbs")),
        node.get("accept_unmet_budget").flagOr(defaults.acceptUnmetBudget()),
        clock.isPresent()
            ? Double.valueOf(clock.seconds(0.1, 86_400))
            : clock.isNull() ? null : defaults.maxClockOffsetSeconds(),
        numberOrNull(node.get("vertical_alert_limit_m"), 0.01, 100_000),
        numberOrNull(node.get("horizontal_alert_limit_m"), 0.01, 100_000));
  }

  private static @Nullable Double mtbsHours(YamlNode node) {
    if (!node.isPresent() || node.text().equalsIgnoreCase("exp")) {
      return null;
    }
    if (Character.isLetter(node.text().charAt(0))) {
      throw node.error(YamlNode.quote(node.text()) + " is neither exp nor a number of hours");
    }
    return node.within(node.parse(Durations::parseHours), 0.01, 1e12);
  }

  private static @Nullable Double numberOrNull(YamlNode node, double min, double max) {
    return node.isPresent() ? node.number(min, max) : null;
  }
}
