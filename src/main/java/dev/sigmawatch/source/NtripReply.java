package dev.sigmawatch.source;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.source.LinkFailure.Kind;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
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
  /** Takes a reply that is a stream. */
  public interface Stream {
    /** The caster has said yes. A source table may still follow in place of data. */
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

  /** No start of a table or a page, and no size of a chunk, is longer. */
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

  public NtripReply(String mountpoint, Stream stream) {
    this(mountpoint, stream, HostClock.SYSTEM::now);
  }

  NtripReply(String mountpoint, Stream stream, Supplier<Instant> now) {
    this.now = now;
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
        failure = part == Part.TABLE ? table.verdict() : ended;
      }
    }
  }

  /** Whether the caster has said 200, and its header has not ended yet. */
  boolean isInHeaderOfStream() {
    return part == Part.HEADERS && status == 200 && !headers.announcesSourceTable();
  }

  /** What an unfinished reply already shows to be wrong, for when the connection ends. */
  public @Nullable LinkFailure verdictSoFar() {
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
    return part == Part.TABLE || headers.announcesSourceTable() ? table.verdict() : null;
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

  /** Whether this byte shows that its line is no header field. */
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

  private LinkFailure refusal() {
    return headers.refusal(status, now.get());
  }

  private void notACaster() {
    fail(Kind.REPLY, "the reply is not NTRIP; if the port serves a raw stream, use tcp://");
  }

  private void fail(Kind kind, String text) {
    failure = new LinkFailure(kind, text);
  }
}
