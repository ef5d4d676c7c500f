package dev.sigmawatch.source;

import dev.sigmawatch.source.LinkFailure.Kind;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a caster's reply, NTRIP 1 or 2, in pieces of any size. An HTTP decoder will not do: it
 * rejects "ICY" and "SOURCETABLE", and believes the "Content-Length: 0" that some casters send.
 * Some also leave out the blank line after the header, so the body may start on any line.
 */
public final class NtripReply {
  /** Receives the body of a reply that carries a data stream. */
  public interface Stream {
    /** The caster has accepted the request. A source table may still follow in place of data. */
    void onAccepted();

    void onBytes(byte[] bytes, int offset, int length);
  }

  static final int MAX_HEADER_BYTES = 16_384;

  private static final Pattern STATUS =
      Pattern.compile("(ICY|SOURCETABLE|HTTP/1\\.\\d) +(\\d{3})(?: .*)?", Pattern.DOTALL);
  private static final Pattern OK = Pattern.compile("(ICY|HTTP/1\\.\\d) +200 OK\\s*");
  private static final List<String> TABLE_STARTS = List.of("STR;", "CAS;", "NET;", "ENDSOURCE");
  private static final List<String> PAGE_STARTS =
      List.of("<!DOCTYPE", "<!doctype", "<html", "<HTML");

  /** The longest prefix needed to recognise a source table, a web page or a chunk size. */
  private static final int MAX_START_CHARS = 16;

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
  private final Supplier<Instant> now;
  private final ReplyHeaders headers = new ReplyHeaders();

  /** The header line so far, or the first bytes of a body that may yet prove to be text. */
  private final StringBuilder held = new StringBuilder();

  private Part part = Part.STATUS;
  private int headerBytes;
  private int status;
  private @Nullable Chunks chunks;
  private @Nullable LinkFailure failure;

  public NtripReply(String mountpoint, Stream stream, Supplier<Instant> now) {
    this.now = now;
    this.stream = stream;
    this.table = new SourceTable(mountpoint);
  }

  /** Returns null while the reply is usable. After a failure, every call returns that failure. */
  public @Nullable LinkFailure feed(byte[] bytes, int offset, int length) {
    int at = offset;
    int end = offset + length;
    while (at < end && failure == null && (part == Part.STATUS || part == Part.HEADERS)) {
      headerByte(bytes[at++] & 0xFF);
    }
    if (at < end && failure == null) {
      afterHeaders(bytes, at, end - at);
    }
    return failure;
  }

  private void afterHeaders(byte[] bytes, int offset, int length) {
    if (chunks == null) {
      body(bytes, offset, length);
    } else {
      LinkFailure ended = chunks.feed(bytes, offset, length);
      if (ended != null && failure == null) {
        failure = part == Part.TABLE ? table.toFailure() : ended;
      }
    }
  }

  /** Whether the caster has said 200, and its header has not ended yet. */
  boolean isInHeaderOfStream() {
    return part == Part.HEADERS && status == 200 && !headers.announcesSourceTable();
  }

  /** The failure that a partial reply already shows, or null. Called when the connection ends. */
  public @Nullable LinkFailure failureSoFar() {
    if (failure == null && part == Part.STATUS && !held.isEmpty()) {
      statusLine(held.toString().strip());
    }
    if (failure != null) {
      return failure;
    }
    if (part == Part.HEADERS && status != 200) {
      headers.add(held.toString());
      return refusal();
    }
    return part == Part.TABLE || headers.announcesSourceTable() ? table.toFailure() : null;
  }

  private void headerByte(int value) {
    if (headerBytes++ == 0 && value == TLS_ALERT) {
      fail(Kind.REPLY, "the port speaks TLS; start the source with ntrips://");
    } else if (headerBytes == 1 && !Character.isWhitespace(value) && (value < 'A' || value > 'Z')) {
      notACaster();
    } else if (headerBytes > MAX_HEADER_BYTES) {
      fail(Kind.REPLY, "the reply's header is over 16 KiB long; check host and port");
    } else if (part == Part.STATUS && !isText(value) && OK.matcher(held).matches()) {
      status = 200;
      startBodyWith(String.valueOf((char) value));
    } else if (part == Part.HEADERS && showsBody(value)) {
      startBodyWith(held.append((char) value).toString());
    } else if (value != '\n') {
      held.append((char) value);
    } else {
      String line = held.toString().strip();
      held.setLength(0);
      if (part == Part.HEADERS && line.isEmpty()) {
        endOfHeaders();
      } else if (part == Part.HEADERS) {
        headers.add(line);
      } else if (!line.isEmpty()) {
        statusLine(line);
      }
    }
  }

  private static boolean isText(int value) {
    return (value >= ' ' && value <= '~') || value == '\t' || value == '\r' || value == '\n';
  }

  /** Whether this byte shows that its line starts the body and is not a header field. */
  private boolean showsBody(int value) {
    if (!isText(value)) {
      // A field's value may hold accents, but its name may not.
      return value < 0x80 || held.indexOf(":") < 0;
    }
    if (held.length() > MAX_START_CHARS) {
      return false;
    }
    String line = held.toString() + (char) value;
    return line.equals("$")
        || TABLE_STARTS.contains(line)
        || PAGE_STARTS.contains(line)
        || (headers.isChunked() && line.matches("\\p{XDigit}+ *[;\r\n]"));
  }

  private void startBodyWith(String start) {
    held.setLength(0);
    endOfHeaders();
    if (failure == null) {
      afterHeaders(start.getBytes(StandardCharsets.ISO_8859_1), 0, start.length());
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
    } else if (line.equals("OK")) {
      // How some casters accept an upload in NTRIP 1.
      status = 200;
      endOfHeaders();
    } else if (line.startsWith("ERROR")) {
      status = line.toLowerCase(Locale.ROOT).contains("password") ? 401 : 404;
      failure = refusal();
    } else {
      notACaster();
    }
  }

  private void endOfHeaders() {
    chunks = headers.isChunked() ? new Chunks(this::body) : null;
    if (status != 200) {
      failure = refusal();
    } else if (headers.announcesSourceTable()) {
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
      failure = table.toFailure();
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

  private LinkFailure refusal() {
    return headers.refusal(status, now.get());
  }

  private void notACaster() {
    fail(Kind.REPLY, "the reply is not NTRIP; if the port serves a raw stream, use tcp://");
  }

  private void fail(Kind kind, String text) {
    failure = new LinkFailure(kind, text);
  }

  /** Undoes HTTP's chunked transfer coding (RFC 9112, section 7.1) without buffering. */
  private static final class Chunks {
    private static final int MAX_SIZE_LINE_BYTES = 1024;
    private static final long MAX_CHUNK_BYTES = Integer.MAX_VALUE;
    private static final LinkFailure BROKEN =
        new LinkFailure(Kind.REPLY, "the caster's chunked coding is broken; try ntrip_version 1");

    private final ByteSource.Listener content;
    private long dataLeft;
    private long size;
    private boolean hasDigits;
    private boolean inExtension;
    private int lineBytes;

    Chunks(ByteSource.Listener content) {
      this.content = content;
    }

    /** Returns null unless the stream has ended. */
    @Nullable LinkFailure feed(byte[] bytes, int offset, int length) {
      int at = offset;
      int end = offset + length;
      while (at < end) {
        if (dataLeft > 0) {
          int count = (int) Math.min(dataLeft, end - at);
          content.onBytes(bytes, at, count);
          dataLeft -= count;
          at += count;
        } else {
          LinkFailure ended = sizeLineByte(bytes[at++]);
          if (ended != null) {
            return ended;
          }
        }
      }
      return null;
    }

    private @Nullable LinkFailure sizeLineByte(byte next) {
      if (++lineBytes > MAX_SIZE_LINE_BYTES) {
        return BROKEN;
      }
      if (next == '\n' && hasDigits) {
        dataLeft = size;
        size = 0;
        lineBytes = 0;
        hasDigits = false;
        inExtension = false;
        return dataLeft == 0 ? new LinkFailure(Kind.CLOSED, "the caster ended the stream") : null;
      }
      // Blanks include the line end that follows the previous chunk's data.
      if (inExtension || next == '\r' || next == '\n' || next == ' ' || next == '\t') {
        return null;
      }
      if (next == ';' && hasDigits) {
        inExtension = true;
        return null;
      }
      if (!HexFormat.isHexDigit(next)) {
        return BROKEN;
      }
      hasDigits = true;
      size = size * 16 + HexFormat.fromHexDigit(next);
      return size > MAX_CHUNK_BYTES ? BROKEN : null;
    }
  }

  /** Searches the table that a caster sends in place of a stream, to say why it did. */
  static final class SourceTable {
    static final int MAX_BYTES = 2 << 20;

    /** Enough of a line for "STR;", a mountpoint and its semicolon. */
    private static final int KEPT_CHARS = 110;

    private final String mountpoint;
    private final StringBuilder line = new StringBuilder();
    private String advice = "check its name, and that the station is on line";
    private boolean listed;
    private int bytesRead;

    SourceTable(String mountpoint) {
      this.mountpoint = mountpoint;
    }

    /** Returns true at the end of the table, or after {@link #MAX_BYTES}. */
    boolean feed(byte[] bytes, int offset, int length) {
      for (int i = offset; i < offset + length; i++) {
        if (++bytesRead > MAX_BYTES || (bytes[i] == '\n' && endOfLine())) {
          return true;
        }
        if (bytes[i] != '\n' && line.length() < KEPT_CHARS) {
          line.append((char) (bytes[i] & 0xFF));
        }
      }
      return false;
    }

    private boolean endOfLine() {
      String[] fields = line.toString().strip().split(";", 3);
      line.setLength(0);
      if (!listed
          && fields.length > 1
          && fields[0].equals("STR")
          && fields[1].equalsIgnoreCase(mountpoint)) {
        listed = fields[1].equals(mountpoint);
        advice =
            listed
                ? "the table lists it, so the station is probably off line"
                : "the table spells it '" + fields[1] + "'";
      }
      return fields[0].equals("ENDSOURCETABLE");
    }

    LinkFailure toFailure() {
      return new LinkFailure(
          Kind.MOUNTPOINT, "mountpoint unavailable, the caster sent its source table; " + advice);
    }
  }
}
