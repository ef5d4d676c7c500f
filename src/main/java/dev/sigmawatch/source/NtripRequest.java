package dev.sigmawatch.source;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.diagnostic.Version;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Geodetic;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.Objects;

/** What a client or an uploading server sends to a caster. */
final class NtripRequest {
  private static final long TICKS_PER_MINUTE = 100_000;

  private NtripRequest() {}

  /** The whole request, to go out in one write. Reads the password. */
  static String of(SourceUri.Ntrip uri) {
    return http("GET", uri, "Accept: */*");
  }

  /** The same for an upload in NTRIP 2. */
  static String post(SourceUri.Ntrip uri) {
    return http("POST", uri, "Content-Type: gnss/data\r\nTransfer-Encoding: chunked");
  }

  /** The same for an upload in NTRIP 1. */
  static String source(SourceUri.Ntrip uri) {
    String password = uri.password() == null ? "" : uri.password().reveal();
    if (!password.matches("[!-~]+")) {
      throw new BadInputException(
          "the upload to "
              + uri
              + " needs a password, which in NTRIP 1 has no spaces or accents; give one, and a user for NTRIP 2");
    }
    return Text.format(
        "SOURCE %s /%s\r\nSource-Agent: NTRIP sigmawatch/%s\r\n\r\n",
        password, uri.mountpoint(), Version.CURRENT);
  }

  private static String http(String method, SourceUri.Ntrip uri, String fields) {
    StringBuilder request = new StringBuilder(method + " /").append(uri.mountpoint());
    request.append(uri.version() == 1 ? " HTTP/1.0\r\n" : " HTTP/1.1\r\n");
    request.append("Host: ").append(uri.address()).append("\r\n");
    if (uri.version() != 1) {
      request.append("Ntrip-Version: Ntrip/2.0\r\n");
    }
    request.append("User-Agent: NTRIP sigmawatch/").append(Version.CURRENT).append("\r\n");
    request.append(fields).append("\r\nConnection: close\r\n");
    Secret password = uri.password();
    if (uri.user() != null || password != null) {
      String login =
          Objects.requireNonNullElse(uri.user(), "")
              + ":"
              + (password == null ? "" : password.reveal());
      request.append("Authorization: Basic ");
      request.append(Base64.getEncoder().encodeToString(login.getBytes(StandardCharsets.UTF_8)));
      request.append("\r\n");
    }
    return request.append("\r\n").toString();
  }

  /**
   * An NMEA GGA sentence. Casters drop a sentence without a plausible fix, so quality, satellite
   * count and dilution are nominal. The height is ellipsoidal, with a geoid separation of zero.
   */
  static byte[] gga(Ecef position, Instant now) {
    Geodetic place = Geodetic.of(position);
    LocalTime time = LocalTime.ofInstant(now, ZoneOffset.UTC);
    String fields =
        Text.format(
            "GPGGA,%02d%02d%02d.00,%s,%s,1,12,1.0,%.3f,M,0.000,M,,",
            time.getHour(),
            time.getMinute(),
            time.getSecond(),
            angle(place.latitudeRad(), "%02d", 'N', 'S'),
            angle(place.longitudeRad(), "%03d", 'E', 'W'),
            place.heightMeters());
    int checksum = fields.chars().reduce(0, (sum, next) -> sum ^ next);
    return Text.format("$%s*%02X\r\n", fields, checksum).getBytes(StandardCharsets.US_ASCII);
  }

  /** Rounds before splitting, or 59.999999 minutes would print as 60. */
  private static String angle(double radians, String degreesPattern, char positive, char negative) {
    long ticks = Math.round(Math.abs(Math.toDegrees(radians)) * 60 * TICKS_PER_MINUTE);
    long minutes = ticks / TICKS_PER_MINUTE;
    return Text.format(
        degreesPattern + "%02d.%05d,%c",
        minutes / 60,
        minutes % 60,
        ticks % TICKS_PER_MINUTE,
        radians < 0 ? negative : positive);
  }
}
