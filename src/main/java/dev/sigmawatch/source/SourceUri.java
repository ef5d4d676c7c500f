package dev.sigmawatch.source;

import dev.sigmawatch.diagnostic.Text;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Where a live stream comes from. {@code toString} is fit for logs: it shows no credentials. */
public sealed interface SourceUri {
  /** Throws a BadInputException that never quotes the text, since it may hold a password. */
  static SourceUri parse(String text) {
    return parse(text, Path.of(""));
  }

  /** As {@link #parse(String)}, with the files that options name relative to {@code folder}. */
  static SourceUri parse(String text, Path folder) {
    return UriParser.parse(text.strip(), folder);
  }

  /** Whether the text is meant as a source, well formed or not, rather than as a file name. */
  static boolean isUri(String text) {
    return isUri(text, Path.of(""));
  }

  /**
   * As {@link #isUri(String)}, where a file name would be relative to {@code folder}. Text that may
   * hold a password counts as a source unless the file or its folder exists, because a message
   * about a missing file would show it.
   */
  static boolean isUri(String text, Path folder) {
    return UriParser.isUri(text, folder);
  }

  /**
   * A serial port.
   *
   * @param baud null to find the rate by listening
   * @param configure whether to turn on the receiver's raw output
   */
  record Serial(Path device, @Nullable Integer baud, boolean configure) implements SourceUri {
    @Override
    public String toString() {
      return "serial://" + Text.printable(device.toString());
    }
  }

  /** A TCP server that sends the stream as soon as it is connected to. */
  record Tcp(HostPort address) implements SourceUri {
    @Override
    public String toString() {
      return "tcp://" + address;
    }
  }

  /**
   * A mountpoint of a caster.
   *
   * @param mountpoint as it goes into the request, without the leading slash
   * @param caFile replaces the system's certificate authorities
   * @param version the NTRIP version to ask for; either kind of reply is understood
   * @param gga whether to tell the caster the station's position
   */
  record Ntrip(
      boolean tls,
      HostPort address,
      String mountpoint,
      @Nullable String user,
      @Nullable Secret password,
      @Nullable Path caFile,
      int version,
      boolean gga)
      implements SourceUri {
    @Override
    public String toString() {
      return (tls ? "ntrips://" : "ntrip://") + address + "/" + shown(mountpoint);
    }

    /** What follows one of the signs : = # may be a misplaced password, so it is not shown. */
    static String shown(String mountpoint) {
      return mountpoint.replaceFirst("([:=#]).+", "$1***");
    }
  }
}
