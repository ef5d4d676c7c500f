package dev.sigmawatch.relay;

import dev.sigmawatch.publish.TlsFiles;
import dev.sigmawatch.publish.guidance.AddressRange;
import dev.sigmawatch.publish.guidance.GuidanceSettings;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The {@code relay} section of the configuration, less the address to listen on.
 *
 * @param allow empty to accept every address that can reach the port
 * @param usersFile null if no login is asked for
 */
public record RelaySettings(
    List<AddressRange> allow,
    @Nullable TlsFiles tls,
    int maxClients,
    @Nullable Path usersFile,
    Requirement require) {

  public static final RelaySettings DEFAULTS =
      new RelaySettings(
          List.of(), null, GuidanceSettings.DEFAULT_MAX_CLIENTS, null, Requirement.ASSURED);
}
