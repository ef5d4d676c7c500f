package dev.sigmawatch.publish.web;

import dev.sigmawatch.publish.TlsFiles;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * The listener of the configuration's {@code http} section.
 *
 * @param token when given, every route but the two probes needs it
 */
public record HttpSettings(
    InetSocketAddress listen, @Nullable TlsFiles tls, @Nullable String token) {
  /** Leaves the token out. */
  @Override
  public String toString() {
    return "HttpSettings[listen=" + listen + ", tls=" + tls + "]";
  }
}
