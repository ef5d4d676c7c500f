package dev.sigmawatch.source;

import dev.sigmawatch.diagnostic.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads source URIs as people type them. {@link java.net.URI} finds no host when the user is an
 * e-mail address, the password holds a # or the host an underscore.
 */
final class UriParser {
  private static final int NTRIP_PORT = 2101;
  private static final int TLS_PORT = 443;
  private static final String NTRIP_FORM = "ntrip://[user:password@]host[:port]/MOUNTPOINT";

  /** RTKLIB names the format after a #. It is not needed, since the content shows it. */
  private static final Pattern FORMAT = Pattern.compile("(?i)#(rtcm3?|ubx)(?=$|\\?[^@]*$)");

  private static final Pattern OTHER_FORMAT =
      Pattern.compile(
          "(?i)#(rtcm2|nov|oem[34]|ss2|hemis|stq|javad|nvs|binex|rt17|sbf|swift|sbp|unicore)$");

  /** RTKLIB's port:rate[:bits[:parity[:stop bits[:flow control]]]]. */
  private static final Pattern DEVICE_AND_RATE =
      Pattern.compile("(.+?):(\\d{3,7}|auto)((?::\\w*){0,4})");

  private static final Pattern EIGHT_N_ONE = Pattern.compile("(?i)(:8?(:n?(:1?(:(off)?)?)?)?)?");

  private UriParser() {}

  static SourceUri parse(String text, Path folder) {
    Matcher other = OTHER_FORMAT.matcher(text);
    if (other.find() && text.contains("://")) {
      throw new BadInputException(
          "the source names the format "
              + other.group(1)
              + ", and only RTCM3 and UBX are read; set the receiver to send RTCM3 MSM4 to MSM7");
    }
    String[] parts = FORMAT.matcher(trimmed(text)).replaceFirst("").split("://", 2);
    try {
      return switch (parts.length == 2 ? parts[0].toLowerCase(Locale.ROOT) : "") {
        case "serial" -> serial(parts[1]);
        case "tcp", "tcpcli" -> tcp(parts[1]);
        case "ntrip", "ntripcli" -> ntrip(false, parts[1], folder);
        case "ntrips" -> ntrip(true, parts[1], folder);
        case "tcpsvr", "udpsvr", "ntripc", "ntripcas", "ntripsvr" ->
            throw new BadInputException(
                "sigmawatch connects to its source and does not wait for one; let str2str or the"
                    + " receiver serve the stream, and give tcp://host:port");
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

  /** Without the blanks, invisible characters and quotation marks that pasting leaves around it. */
  private static String trimmed(String text) {
    String bare = text.replaceAll("^[\\s\\h\\p{Cf}]+|(?<![\\s\\h\\p{Cf}])[\\s\\h\\p{Cf}]++$", "");
    return bare.matches("(?s)[\"'\\u2018\\u201C<].*[\"'\\u2019\\u201D>]")
        ? bare.substring(1, bare.length() - 1).strip()
        : bare;
  }

  /** See {@link SourceUri#isUri(String, Path)}. */
  static boolean isUri(String text, Path folder) {
    String bare = trimmed(text);
    if (bare.matches("(?is)([a-z][a-z0-9+]*://|(ntrips?|tcp|tcpcli|serial):).*")) {
      return true;
    }
    int at = bare.indexOf('@');
    boolean login = at >= 0 && (bare.contains(":") || bare.indexOf('/', at) >= 0);
    if (!login && !bare.contains("://") && !bare.matches("(?is).*\\b(pass(word|wd)?|pwd?)=.*")) {
      return false;
    }
    // It is a file after all if it exists, or names a folder that does.
    File file = new File(text);
    File known = file.getParentFile() == null ? file : file.getParentFile();
    return !(known.isAbsolute()
            ? known
            : new File(folder.toAbsolutePath().toFile(), known.getPath()))
        .exists();
  }

  private static SourceUri serial(String rest) {
    Map<String, String> options = options(rest, List.of("baud", "configure"));
    String device = beforeQuery(rest);
    Matcher withRate = DEVICE_AND_RATE.matcher(device);
    if (withRate.matches()) {
      device = withRate.group(1);
      if (options.put("baud", withRate.group(2)) != null) {
        throw new BadInputException("the source gives baud twice; keep one");
      }
      if (!EIGHT_N_ONE.matcher(withRate.group(3)).matches()) {
        throw new BadInputException(
            "a serial port is read with 8 bits, no parity, 1 stop bit and no flow control"
                + " (:8:n:1:off); set the receiver to that");
      }
    }
    String baud = options.getOrDefault("baud", "auto");
    boolean auto = baud.equalsIgnoreCase("auto");
    if (!auto && !baud.matches("[1-9]\\d{2,6}")) {
      throw new BadInputException("the source's baud must be a rate such as 460800, or auto");
    }
    return new SourceUri.Serial(
        device(device), auto ? null : Integer.valueOf(baud), flag(options, "configure"));
  }

  /** As in RTKLIB, a name without a leading slash is in /dev. */
  private static Path device(String typed) {
    // Only udev's by-id and by-path links hold colons. Elsewhere one is a mistyped rate or a login.
    boolean stray = typed.contains(":") && !typed.contains("by-");
    if (stray || typed.matches("(?s)/?|.*[#@].*")) {
      throw new BadInputException(
          "a serial source is serial:///dev/ttyACM0?baud=115200 or serial://ttyACM0:115200");
    }
    String name = unescape(typed);
    return name.startsWith("dev/") ? Path.of("/" + name) : Path.of("/dev").resolve(name);
  }

  private static SourceUri tcp(String rest) {
    // RTKLIB's dialogues write every field, as in ":@host:2101/:".
    HostPort address = HostPort.parse(rest.replaceAll("^:?@|/:?$", ""), -1);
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
    String[] path = beforeQuery(location).replaceFirst("[/:]$", "").split("/", 2);
    HostPort address = HostPort.parse(path[0].replaceFirst(":$", ""), tls ? TLS_PORT : NTRIP_PORT);
    if (address == null || address.port() == 0) {
      throw new BadInputException(
          "the source has no valid host and port (1 to 65535); write " + NTRIP_FORM);
    }
    // Printable ASCII only, since the name goes into the request line.
    if (path.length < 2 || !path[1].matches("[!-~]{1,100}")) {
      throw new BadInputException(
          "the source needs a mountpoint, without spaces or accents; write " + NTRIP_FORM);
    }
    if (path[1].matches("(?i).*\\bpass(word|wd)?=.*")) {
      throw new BadInputException("the source's mountpoint holds a password; write " + NTRIP_FORM);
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
        password(login.length == 2 && at > 1 ? login[1] : null, options, folder),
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
