package dev.sigmawatch.publish.guidance;

import dev.sigmawatch.publish.TlsFiles;
import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The {@code guidance} section of the configuration.
 *
 * @param allow empty to accept every address that can reach the port
 */
public record GuidanceSettings(
    InetSocketAddress listen, List<AddressRange> allow, @Nullable TlsFiles tls, int maxClients) {
  public static final int DEFAULT_MAX_CLIENTS = 256;
}
