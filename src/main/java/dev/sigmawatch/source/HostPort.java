package dev.sigmawatch.source;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A host and port, not yet resolved.
 *
 * @param host a name, which may hold underscores, or an address without brackets
 */
public record HostPort(String host, int port) {
  private static final Pattern FORM =
      Pattern.compile(
          "(?:\\[([0-9A-Fa-f.]*:[0-9A-Fa-f:.]+(?:%[\\w.-]+)?)\\]|([\\w.-]+))(?::(\\d{1,5}))?");

  /**
   * Null unless the text is HOST:PORT or [IPv6]:PORT.
   *
   * @param defaultPort negative if the port is required
   */
  public static @Nullable HostPort parse(String text, int defaultPort) {
    Matcher match = FORM.matcher(text);
    if (!match.matches()) {
      return null;
    }
    int port = match.group(3) == null ? defaultPort : Integer.parseInt(match.group(3));
    String host = match.group(1) != null ? match.group(1) : match.group(2);
    return port < 0 || port > 65_535 ? null : new HostPort(host, port);
  }

  @Override
  public String toString() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
