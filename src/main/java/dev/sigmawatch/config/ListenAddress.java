package dev.sigmawatch.config;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.source.HostPort;
import java.net.InetSocketAddress;

/**
 * Where a server listens.
 *
 * @param port 0 for any free port
 */
public record ListenAddress(String host, int port) {
  /** Reads HOST:PORT or [IPv6]:PORT. A port alone means loopback. */
  public static ListenAddress parse(String text) {
    HostPort address = HostPort.parse(text.matches("\\d+") ? "127.0.0.1:" + text : text, -1);
    if (address == null) {
      throw new BadInputException(
          "expected HOST:PORT with a port up to 65535, such as 127.0.0.1:5640, or 0.0.0.0:5640 for"
              + " every interface");
    }
    return new ListenAddress(address.host(), address.port());
  }

  /** Resolves the host name. */
  public InetSocketAddress resolve() {
    InetSocketAddress address = new InetSocketAddress(host, port);
    if (address.isUnresolved()) {
      throw new BadInputException(
          "cannot listen on " + this + ": unknown host; use an address of this machine");
    }
    return address;
  }

  @Override
  public String toString() {
    return new HostPort(host, port).toString();
  }
}
