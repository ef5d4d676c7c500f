package dev.sigmawatch.source;

import io.netty.handler.ssl.SslContext;
import org.jspecify.annotations.Nullable;

/**
 * All that stays the same from one connection of a network source to the next.
 *
 * @param name the URI without credentials
 * @param caster null for plain TCP
 * @param orbitsOnly whether the stream is read for its orbits and not for observations
 */
record Endpoint(
    String name,
    HostPort address,
    @Nullable SslContext tls,
    @Nullable Caster caster,
    boolean orbitsOnly) {

  /** The request holds the password, so it is kept out of {@code toString}. */
  record Caster(String mountpoint, String request, boolean gga) {
    @Override
    public String toString() {
      return SourceUri.Ntrip.shown(mountpoint);
    }
  }
}
