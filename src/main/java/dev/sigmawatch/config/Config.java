package dev.sigmawatch.config;

import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.publish.TlsFiles;
import dev.sigmawatch.publish.guidance.AddressRange;
import dev.sigmawatch.publish.guidance.GuidanceSettings;
import dev.sigmawatch.relay.RelaySettings;
import dev.sigmawatch.source.Secret;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The whole configuration. Its paths are absolute, and the files that they name have not been
 * opened, so that the replay command can use the daemon's file without the daemon's secrets.
 *
 * @param leapSeconds GPS minus UTC; null for the built-in table
 * @param ephemeris orbits that all stations share
 * @param approaches the approaches of every station that has no list of its own
 */
public record Config(
    Guidance guidance,
    Http http,
    Relay relay,
    boolean perSatelliteMetrics,
    Path stateDir,
    Recording recording,
    MonitorSettings monitor,
    IntegritySettings integrity,
    @Nullable Integer leapSeconds,
    OrbitSources ephemeris,
    List<StationConfig> stations,
    List<Approach> approaches) {

  /**
   * The guidance port.
   *
   * @param allow who may connect; empty for anyone who can reach the port
   */
  public record Guidance(
      ListenAddress listen, List<AddressRange> allow, @Nullable TlsFiles tls, int maxClients) {
    public static final Guidance DEFAULTS =
        new Guidance(
            new ListenAddress("127.0.0.1", 5640),
            List.of(),
            null,
            GuidanceSettings.DEFAULT_MAX_CLIENTS);
  }

  /** The port of the page, the metrics and the health checks. */
  public record Http(ListenAddress listen, @Nullable TlsFiles tls, @Nullable Secret token) {
    public static final Http DEFAULTS = new Http(new ListenAddress("127.0.0.1", 9640), null, null);
  }

  /**
   * The relay.
   *
   * @param listen null for no caster
   */
  public record Relay(@Nullable ListenAddress listen, RelaySettings settings) {
    public static final Relay DEFAULTS = new Relay(null, RelaySettings.DEFAULTS);
  }

  /**
   * Raw capture.
   *
   * @param dir null for a folder inside the state folder
   * @param maxBytes for all stations together
   */
  public record Recording(boolean enabled, @Nullable Path dir, long maxBytes) {
    public static final Recording DEFAULTS = new Recording(false, null, 2_000_000_000L);

    /** The folder that gets a folder for each station, given the state folder in use. */
    public Path folder(Path stateDir) {
      return dir != null ? dir : stateDir.resolve("capture");
    }
  }

  /** The configuration with no setting given. */
  public static Config defaults() {
    return new Config(
        Guidance.DEFAULTS,
        Http.DEFAULTS,
        Relay.DEFAULTS,
        true,
        defaultStateDir(System.getenv()),
        Recording.DEFAULTS,
        MonitorSettings.DEFAULTS,
        IntegritySettings.DEFAULTS,
        null,
        OrbitSources.NONE,
        List.of(),
        List.of());
  }

  /** The first folder that systemd's StateDirectory= made, else the XDG state folder. */
  static Path defaultStateDir(Map<String, String> environment) {
    String systemd = environment.getOrDefault("STATE_DIRECTORY", "");
    if (!systemd.isEmpty()) {
      return Path.of(systemd.split(":", 2)[0]);
    }
    String xdg = environment.getOrDefault("XDG_STATE_HOME", "");
    if (xdg.startsWith("/")) {
      return Path.of(xdg, "sigmawatch");
    }
    String home = environment.getOrDefault("HOME", "");
    return Path.of(home.isEmpty() ? System.getProperty("user.home") : home)
        .resolve(".local/state/sigmawatch")
        .toAbsolutePath();
  }
}
