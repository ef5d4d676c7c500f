package dev.sigmawatch.source;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.source.LinkFailure.Kind;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The header fields of a caster's reply that matter, and what a refusal means. */
final class ReplyHeaders {
  /**
   * A longer Retry-After is cut to this, so that a wrong value cannot stop the retries for ever.
   */
  static final long MAX_RETRY_AFTER_SECONDS = 86_400;

  private static final Pattern URL =
      Pattern.compile("(\\w+://)(?:.*@)?([\\w.:/\\[\\]-]{1,100})[^@]*");

  private boolean chunked;
  private boolean sourceTable;
  private String location = "another address";
  private String retryAfter = "";
  private @Nullable Instant serverTime;

  /** Reads one header line. Unknown fields and malformed lines are ignored. */
  void add(String line) {
    String[] field = line.split(":", 2);
    String value = field.length == 2 ? field[1].strip() : "";
    String lowerCase = value.toLowerCase(Locale.ROOT);
    switch (field[0].strip().toLowerCase(Locale.ROOT)) {
      case "transfer-encoding" -> chunked = lowerCase.contains("chunked");
      case "content-type" -> sourceTable = lowerCase.startsWith("gnss/sourcetable");
      case "retry-after" -> retryAfter = value;
      case "date" -> serverTime = httpDate(value);
      case "location" -> {
        // The URL's login and query are dropped, because they may repeat the password.
        Matcher url = URL.matcher(value);
        location = url.matches() ? url.group(1) + url.group(2) : location;
      }
      default -> {}
    }
  }

  boolean isChunked() {
    return chunked;
  }

  boolean announcesSourceTable() {
    return sourceTable;
  }

  /** The caster's own wording is left out, since it may repeat the login. */
  LinkFailure refusal(int status, Instant now) {
    Kind kind =
        switch (status) {
          case 401, 403 -> Kind.LOGIN;
          case 404 -> Kind.MOUNTPOINT;
          case 429 -> Kind.BUSY;
          default -> Kind.REPLY;
        };
    return new LinkFailure(kind, meaning(status), retryAfterSeconds(now));
  }

  private String meaning(int status) {
    return switch (status) {
      case 401 -> "the caster refused the login (401); check user and password";
      case 403 ->
          "the caster forbids access (403); check that the account may use this mountpoint and is not banned";
      case 404 -> "mountpoint unavailable (404); check its name, and that the station is on line";
      case 409 -> "the mountpoint is in use (409); check that no other server uploads to it";
      case 429 ->
          "the caster gets too many requests (429); check that no other client uses this account or address";
      case 502, 503, 504 -> Text.format("the caster is busy or out of service (%d)", status);
      // Following a redirect would send the login to another host.
      case 301, 302, 303, 307, 308 ->
          "the caster redirects to "
              + location
              + ", which is not followed; if you trust that address, make it the source";
      default ->
          Text.format("the caster answered %d; if that lasts, try the other ntrip_version", status);
    };
  }

  /**
   * RFC 9110, section 10.2.3: seconds, or a date, which is compared with the server's Date field if
   * there is one.
   */
  private long retryAfterSeconds(Instant now) {
    Instant until = httpDate(retryAfter);
    double seconds = 0;
    if (retryAfter.matches("\\d+(\\.\\d+)?")) {
      seconds = Math.ceil(Double.parseDouble(retryAfter));
    } else if (until != null) {
      seconds = Duration.between(serverTime == null ? now : serverTime, until).toSeconds() + 1.0;
    }
    return (long) Math.max(0, Math.min(seconds, MAX_RETRY_AFTER_SECONDS));
  }

  private static @Nullable Instant httpDate(String text) {
    try {
      return ZonedDateTime.parse(text.replace("UTC", "GMT"), DateTimeFormatter.RFC_1123_DATE_TIME)
          .toInstant();
    } catch (DateTimeParseException e) {
      return null;
    }
  }
}
