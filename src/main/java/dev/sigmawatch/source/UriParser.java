package dev.sigmawatch.source;

import dev.sigmawatch.diagnostic.BadInputException;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads source URIs as people type them. {@link java.net.URI} finds no host when the user is an
 * e-mail address, the password holds a # or the host an underscore.
 */
final class UriParser {
  private static final int NTRIP_PORT = 2101;
  private static final int TLS_PORT = 443;
  private static final String NTRIP_FORM = "ntrip://[user:password@]host[:port]/MOUNTPOINT";

  private UriParser() {}

  static SourceUri parse(String text, Path folder) {
    String[] parts = text.split("://", 2);
    try {
      return switch (parts.length == 2 ? parts[0].toLowerCase(Locale.ROOT) : "") {
        case "serial" -> serial(parts[1]);
        case "tcp" -> tcp(parts[1]);
        case "ntrip" -> ntrip(false, parts[1], folder);
        case "ntrips" -> ntrip(true, parts[1], folder);
        default ->
            throw new BadInputException(
                "a source is serial:///dev/DEVICE, tcp://host:port, "
                    + NTRIP_FORM
                    + " or ntrips://... for TLS; to read a file, use replay");
      };
    } catch (InvalidPathException e) {
      throw new BadInputException("the source names an unusable path: " + e.getReason());
    }
  }

  private static SourceUri serial(String rest) {
    String device = unescape(beforeQuery(rest));
    if (!device.startsWith("/") || device.length() == 1) {
      throw new BadInputException(
          "a serial source has three slashes before the device, as in serial:///dev/ttyACM0");
    }
    Map<String, String> options = options(rest, List.of("baud", "configure"));
    String baud = options.getOrDefault("baud", "auto");
    boolean auto = baud.equalsIgnoreCase("auto");
    if (!auto && !baud.matches("[1-9]\\d{2,6}")) {
      throw new BadInputException("the source's baud must be a rate such as 460800, or auto");
    }
    return new SourceUri.Serial(
        Path.of(device), auto ? null : Integer.valueOf(baud), flag(options, "configure"));
  }

  private static SourceUri tcp(String rest) {
    HostPort address = HostPort.parse(withoutFinalSlash(rest), -1);
    if (address == null || address.port() == 0) {
      throw new BadInputException(
          "a TCP source is tcp://host:port, with a port from 1 to 65535 and no login, path or"
              + " options; for a caster use ntrip://");
    }
    return new SourceUri.Tcp(address);
  }

  private static SourceUri ntrip(boolean tls, String rest, Path folder) {
    int at = endOfLogin(rest);
    String[] login = rest.substring(0, Math.max(at, 0)).split(":", 2);
    String location = rest.substring(at + 1);
    String[] path = withoutFinalSlash(beforeQuery(location)).split("/", 2);
    HostPort address = HostPort.parse(path[0], tls ? TLS_PORT : NTRIP_PORT);
    if (address == null || address.port() == 0) {
      throw new BadInputException(
          "the source has no valid host and port (1 to 65535); write " + NTRIP_FORM);
    }
    // Printable ASCII only, since the name goes into the request line.
    if (path.length < 2 || !path[1].matches("[!-~]{1,100}")) {
      throw new BadInputException(
          "the source needs a mountpoint, without spaces or accents; write " + NTRIP_FORM);
    }
    Map<String, String> options =
        options(
            location,
            List.of("user", "password_file", "password_env", "ca_file", "ntrip_version", "gga"));
    String version = options.getOrDefault("ntrip_version", "2");
    if (!version.matches("[12]")) {
      throw new BadInputException("the source's ntrip_version must be 1 or 2");
    }
    String caFile = options.get("ca_file");
    if (caFile != null && !tls) {
      throw new BadInputException("ca_file needs TLS; start the source with ntrips://");
    }
    return new SourceUri.Ntrip(
        tls,
        address,
        path[1],
        login[0].isEmpty() ? options.get("user") : unescape(login[0]),
        password(login.length == 2 ? login[1] : null, options, folder),
        caFile == null ? null : folder.resolve(caFile),
        Integer.parseInt(version),
        flag(options, "gga"));
  }

  /** The index of the last @ that is not part of an option's value, or -1. */
  private static int endOfLogin(String rest) {
    int options = rest.length();
    for (String option : List.of("user=", "password_file=", "ca_file=")) {
      for (char separator : new char[] {'?', '&'}) {
        int index = rest.indexOf(separator + option);
        options = index < 0 ? options : Math.min(options, index);
      }
    }
    return rest.lastIndexOf('@', options);
  }

  private static @Nullable Secret password(
      @Nullable String typed, Map<String, String> options, Path folder) {
    String file = options.get("password_file");
    String variable = options.get("password_env");
    if ((typed != null ? 1 : 0) + (file != null ? 1 : 0) + (variable != null ? 1 : 0) > 1) {
      throw new BadInputException("the source gives the password in two ways; keep one");
    }
    if (file != null) {
      return new Secret.InFile(folder.resolve(file));
    }
    if (variable != null) {
      return Secret.InEnvironment.named(variable);
    }
    return typed == null ? null : new Secret.Literal(unescape(typed));
  }

  private static Map<String, String> options(String text, List<String> known) {
    Map<String, String> options = new HashMap<>();
    int start = text.indexOf('?');
    if (start < 0) {
      return options;
    }
    for (String option : text.substring(start + 1).split("&", -1)) {
      String[] pair = option.split("=", 2);
      if (pair.length < 2 || !known.contains(pair[0])) {
        throw new BadInputException(
            "the source has an unknown option; write ?name=value&name=value with the names "
                + String.join(", ", known));
      }
      if (options.put(pair[0], unescape(pair[1])) != null) {
        throw new BadInputException("the source gives " + pair[0] + " twice; keep one");
      }
    }
    return options;
  }

  private static boolean flag(Map<String, String> options, String name) {
    String value = options.getOrDefault(name, "false");
    if (!value.matches("(?i)true|false")) {
      throw new BadInputException("the source's " + name + " must be true or false");
    }
    return Boolean.parseBoolean(value);
  }

  private static String beforeQuery(String text) {
    return text.split("\\?", 2)[0];
  }

  private static String withoutFinalSlash(String text) {
    return text.endsWith("/") ? text.substring(0, text.length() - 1) : text;
  }

  /** Decodes %XX. Unlike URLDecoder, it leaves a plus and a lone percent sign as they are. */
  private static String unescape(String text) {
    byte[] in = text.getBytes(StandardCharsets.UTF_8);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    int i = 0;
    while (i < in.length) {
      if (in[i] == '%'
          && i + 2 < in.length
          && HexFormat.isHexDigit(in[i + 1])
          && HexFormat.isHexDigit(in[i + 2])) {
        out.write(HexFormat.fromHexDigit(in[i + 1]) << 4 | HexFormat.fromHexDigit(in[i + 2]));
        i += 3;
      } else {
        out.write(in[i++]);
      }
    }
    return out.toString(StandardCharsets.UTF_8);
  }
}
