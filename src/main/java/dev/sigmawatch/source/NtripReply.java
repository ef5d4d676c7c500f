package dev.sigmawatch.source;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.source.LinkFailure.Kind;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a caster's reply, NTRIP 1 or 2, in pieces of any size. An HTTP decoder will not do: it
 * rejects "ICY" and "SOURCETABLE", and believes the "Content-Length: 0" that some casters send.
 */
public final class NtripReply {
  /** Takes a reply that is a stream. */
  public interface Stream {
    /** The caster has said yes. A source table may still follow in place of data. */
    void onAccepted();

    void onBytes(byte[] bytes, int offset, int length);
  }

  static final int MAX_HEADER_BYTES = 16_384;

  private static final Pattern STATUS =
      Pattern.compile("(ICY|SOURCETABLE|HTTP/1\\.\\d) +(\\d{3})(?: .*)?", Pattern.DOTALL);
  private static final Pattern URL =
      Pattern.compile("(\\w+://)(?:.*@)?([\\w.:/\\[\\]-]{1,100})[^@]*");
  private static final List<String> TABLE_STARTS = List.of("STR;", "CAS;", "NET;", "ENDSOURCE");
  private static final List<String> PAGE_STARTS =
      List.of("<!DOCTYPE", "<!doctype", "<html", "<HTML");
  private static final int TLS_ALERT = 0x15;

  private enum Part {
    STATUS,
    HEADERS,
    BODY_START,
    STREAM,
    TABLE
  }

  private final Stream stream;
  private final SourceTable table;

  /** The header line so far, or the first bytes of a body that may yet prove to be text. */
  private final StringBuilder held = new StringBuilder();

  private Part part = Part.STATUS;
  private int headerBytes;
  private int status;
  private boolean announcedTable;
  private String location = "another address";
  private @Nullable Chunks chunks;
  private @Nullable LinkFailure failure;

  public NtripReply(String mountpoint, Stream stream) {
    this.stream = stream;
    this.table = new SourceTable(mountpoint);
  }

  /** Returns null while the connection is worth keeping, and from then on why it is not. */
  public @Nullable LinkFailure feed(byte[] bytes, int offset, int length) {
    int at = offset;
    int end = offset + length;
    while (at < end && failure == null && (part == Part.STATUS || part == Part.HEADERS)) {
      headerByte(bytes[at++] & 0xFF);
    }
    if (at < end && failure == null) {
      if (chunks == null) {
        body(bytes, at, end - at);
      } else {
        LinkFailure ended = chunks.feed(bytes, at, end - at);
        if (ended != null && failure == null) {
          failure = part == Part.TABLE ? table.verdict() : ended;
        }
      }
    }
    return failure;
  }

  /** What an unfinished reply already shows to be wrong, for when the connection ends. */
  public @Nullable LinkFailure verdictSoFar() {
    if (failure == null && part == Part.STATUS && !held.isEmpty()) {
      statusLine(held.toString().strip());
    }
    if (failure != null) {
      return failure;
    }
    if (part == Part.TABLE) {
      return table.verdict();
    }
    return part == Part.HEADERS && status != 200 ? refusal() : null;
  }

  private void headerByte(int value) {
    if (headerBytes++ == 0 && value == TLS_ALERT) {
      fail(Kind.REPLY, "the port speaks TLS; start the source with ntrips://");
    } else if (headerBytes == 1 && !Character.isWhitespace(value) && (value < 'A' || value > 'Z')) {
      notACaster();
    } else if (headerBytes > MAX_HEADER_BYTES) {
      fail(Kind.REPLY, "the reply's header is over 16 KiB long; check host and port");
    } else if (value != '\n') {
      held.append((char) value);
    } else {
      String line = held.toString().strip();
      held.setLength(0);
      if (part == Part.HEADERS) {
        headerLine(line);
      } else if (!line.isEmpty()) {
        statusLine(line);
      }
    }
  }

  private void statusLine(String line) {
    Matcher match = STATUS.matcher(line);
    if (match.matches()) {
      status = Integer.parseInt(match.group(2));
      switch (match.group(1)) {
        // Whatever follows, headers included, goes to a framer that skips what it does not know.
        case "ICY" -> endOfHeaders();
        case "SOURCETABLE" -> part = Part.TABLE;
        default -> part = Part.HEADERS;
      }
    } else if (line.startsWith("ERROR")) {
      status = line.toLowerCase(Locale.ROOT).contains("password") ? 401 : 404;
      failure = refusal();
    } else {
      notACaster();
    }
  }

  private void headerLine(String line) {
    String[] header = line.split(":", 2);
    if (line.isEmpty()) {
      endOfHeaders();
    } else if (header.length == 2) {
      String value = header[1].strip().toLowerCase(Locale.ROOT);
      switch (header[0].strip().toLowerCase(Locale.ROOT)) {
        case "transfer-encoding" ->
            chunks = value.contains("chunked") ? new Chunks(this::body) : null;
        case "content-type" -> announcedTable = value.startsWith("gnss/sourcetable");
        case "location" -> {
          // Without its login and query, which may repeat the password.
          Matcher url = URL.matcher(header[1].strip());
          location = url.matches() ? url.group(1) + url.group(2) : location;
        }
        default -> {}
      }
    }
  }

  private void endOfHeaders() {
    if (status != 200) {
      failure = refusal();
    } else if (announcedTable) {
      part = Part.TABLE;
    } else {
      part = Part.BODY_START;
      stream.onAccepted();
    }
  }

  private void body(byte[] bytes, int offset, int length) {
    int at = offset;
    int end = offset + length;
    while (at < end && part == Part.BODY_START && failure == null) {
      sniff(bytes[at++]);
    }
    if (at == end || failure != null) {
      return;
    }
    if (part == Part.STREAM) {
      stream.onBytes(bytes, at, end - at);
    } else if (table.feed(bytes, at, end - at)) {
      failure = table.verdict();
    }
  }

  /** Holds bytes back only while they could be the start of a source table or a web page. */
  private void sniff(byte next) {
    String start = held.append((char) (next & 0xFF)).toString();
    byte[] bytes = start.getBytes(StandardCharsets.ISO_8859_1);
    if (TABLE_STARTS.contains(start)) {
      part = Part.TABLE;
      table.feed(bytes, 0, bytes.length);
    } else if (PAGE_STARTS.contains(start)) {
      fail(Kind.REPLY, "the server sent a web page, not a stream; check port and mountpoint");
    } else if (TABLE_STARTS.stream().noneMatch(known -> known.startsWith(start))
        && PAGE_STARTS.stream().noneMatch(known -> known.startsWith(start))) {
      part = Part.STREAM;
      stream.onBytes(bytes, 0, bytes.length);
    }
  }

  /** The caster's own wording is left out, since it may repeat the login. */
  private LinkFailure refusal() {
    return switch (status) {
      case 401 ->
          new LinkFailure(
              Kind.LOGIN, "the caster refused the login (401); check user and password");
      case 403 ->
          new LinkFailure(
              Kind.LOGIN,
              "the caster forbids access (403); check that the account may use this mountpoint and is not banned");
      case 404 ->
          new LinkFailure(
              Kind.MOUNTPOINT,
              "mountpoint unavailable (404); check its name, and that the station is on line");
      case 301, 302, 303, 307, 308 ->
          new LinkFailure(
              Kind.REPLY,
              "the caster redirects to "
                  + location
                  + ", which is not followed; if you trust that address, make it the source");
      default ->
          new LinkFailure(
              Kind.REPLY,
              Text.format(
                  "the caster answered %d; if that lasts, try the other ntrip_version", status));
    };
  }

  private void notACaster() {
    fail(Kind.REPLY, "the reply is not NTRIP; if the port serves a raw stream, use tcp://");
  }

  private void fail(Kind kind, String text) {
    failure = new LinkFailure(kind, text);
  }
}
