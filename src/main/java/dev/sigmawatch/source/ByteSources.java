package dev.sigmawatch.source;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.source.NetworkSource.Endpoint;
import dev.sigmawatch.source.serial.ReceiverProtocol;
import dev.sigmawatch.source.serial.SerialSource;
import io.netty.channel.EventLoop;
import io.netty.handler.ssl.SslContext;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes the source for a URI. A process has one of these, so that its connections to one caster are
 * spaced in time.
 */
public final class ByteSources implements AutoCloseable {
  private final ReceiverProtocol protocol;
  private final HostClock clock;
  private final Dialer dialer;
  private final Map<@Nullable Path, SslContext> tlsByCaFile = new HashMap<>();

  /**
   * Opens nothing yet.
   *
   * @param protocol what a serial port needs to know of the receiver
   * @param clock times every wait and timeout of the sources
   */
  public ByteSources(ReceiverProtocol protocol, HostClock clock) {
    this.protocol = protocol;
    this.clock = clock;
    dialer = new Dialer(clock);
  }

  /**
   * A source of observations, not yet started. It calls its listener on {@code loop} only.
   *
   * @throws BadInputException if the password or the CA file cannot be read
   */
  public ByteSource open(SourceUri uri, EventLoop loop) {
    return open(uri, loop, false);
  }

  /** As {@link #open}, for a stream that is read for its orbits and so may be quiet for minutes. */
  public ByteSource openOrbits(SourceUri uri, EventLoop loop) {
    return open(uri, loop, true);
  }

  /**
   * An upload as an NTRIP server, not yet started. NTRIP 2 needs a user, so without one it speaks
   * NTRIP 1, which has only a password.
   */
  public Upload openUpload(SourceUri.Ntrip uri, EventLoop loop) {
    boolean version1 = uri.version() == 1 || uri.user() == null;
    Endpoint.Caster caster =
        new Endpoint.Caster(
            uri.mountpoint(),
            version1 ? NtripRequest.source(uri) : NtripRequest.post(uri),
            false,
            version1 ? Endpoint.Direction.UPLOAD : Endpoint.Direction.CHUNKED_UPLOAD);
    SslContext tls = uri.tls() ? tls(uri.caFile()) : null;
    return new NetworkSource(
        new Endpoint(uri.toString(), uri.address(), tls, caster, false), loop, dialer, clock);
  }

  private ByteSource open(SourceUri uri, EventLoop loop, boolean orbitsOnly) {
    if (uri instanceof SourceUri.Ntrip ntrip) {
      Endpoint.Caster caster =
          new Endpoint.Caster(
              ntrip.mountpoint(), NtripRequest.of(ntrip), ntrip.gga(), Endpoint.Direction.DOWNLOAD);
      SslContext tls = ntrip.tls() ? tls(ntrip.caFile()) : null;
      return new NetworkSource(
          new Endpoint(uri.toString(), ntrip.address(), tls, caster, orbitsOnly),
          loop,
          dialer,
          clock);
    }
    if (uri instanceof SourceUri.Tcp tcp) {
      return new NetworkSource(
          new Endpoint(uri.toString(), tcp.address(), null, null, orbitsOnly), loop, dialer, clock);
    }
    return new SerialSource((SourceUri.Serial) uri, protocol, loop, orbitsOnly, clock);
  }

  private synchronized SslContext tls(@Nullable Path caFile) {
    return tlsByCaFile.computeIfAbsent(caFile, CasterTls::context);
  }

  /** Close the sources first. */
  @Override
  public void close() {
    dialer.close();
  }
}
