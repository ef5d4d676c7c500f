package dev.sigmawatch.format.rinex;

import dev.sigmawatch.diagnostic.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Splits a stream into lines, whichever way they end, in one fixed buffer. */
final class Lines {
  /** Twice the longest line that {@link ObservationTypes#MAX_TYPES} types can fill. */
  static final int MAX_LINE_BYTES = 8192;

  private final InputStream input;
  private final String name;
  private final byte[] buffer = new byte[8 * MAX_LINE_BYTES];
  private final Columns line = new Columns();
  private int position;
  private int limit;
  private int number;
  private int rawLength;
  private boolean afterCarriageReturn;
  private boolean terminated = true;
  private boolean ended;
  private boolean held;

  /**
   * A read error that {@link #peek} met. The following {@link #next} throws it, so that the record
   * before it is delivered first.
   */
  private @Nullable IOException failure;

  Lines(InputStream input, String name) {
    this.input = input;
    this.name = name;
  }

  /** The same object for every line, valid until {@link #next}. */
  Columns line() {
    return line;
  }

  /** Makes {@link #next} stay on this line once. */
  void hold() {
    held = true;
  }

  /** Whether the input ended within this line, which may therefore be cut short. */
  boolean isUnterminated() {
    return !terminated;
  }

  /** The length of this line with its trailing blanks. */
  int rawLength() {
    return rawLength;
  }

  int number() {
    return number;
  }

  /** The file and line, to start a message with. */
  String where() {
    return where(number);
  }

  String where(int lineNumber) {
    return name + ", line " + lineNumber;
  }

  BadInputException refusal(String cause) {
    return new BadInputException(where() + ": " + cause);
  }

  /** Moves to the next line and holds it. Null if there is none. */
  @Nullable Columns peek() {
    try {
      held = next();
    } catch (IOException e) {
      failure = e;
    }
    return held ? line : null;
  }

  /** After {@link #peek} found no line: whether that was the end, and not a failure to read. */
  boolean hasEndedCleanly() {
    return failure == null;
  }

  boolean next() throws IOException {
    if (failure != null) {
      throw failure;
    }
    if (held) {
      held = false;
      return true;
    }
    if (afterCarriageReturn) {
      // A CRLF file that was converted to CRLF once more has two returns before each feed.
      int feed = isAhead(0, '\r') ? 1 : 0;
      if (isAhead(feed, '\n')) {
        position += feed + 1;
      }
    }
    int length = measure();
    int end = position + length;
    // A file that was open during a power cut ends in zeros.
    ended |= end < limit && buffer[end] == 0 && isZeroFrom(end);
    terminated = end < limit && (buffer[end] == '\n' || buffer[end] == '\r');
    if (!terminated && length == 0) {
      return false;
    }
    number++;
    afterCarriageReturn = terminated && buffer[end] == '\r';
    line.view(buffer, position + byteOrderMarkLength(length), end);
    rawLength = length;
    position = terminated ? end + 1 : limit;
    return true;
  }

  private boolean isAhead(int offset, char wanted) throws IOException {
    return (position + offset < limit || fill()) && buffer[position + offset] == wanted;
  }

  /** The length of the line at {@link #position}, which is then wholly in the buffer. */
  private int measure() throws IOException {
    int length = 0;
    do {
      int index = position + length;
      while (index < limit && (buffer[index] > '\r' || !endsLine(index))) {
        index++;
      }
      length = index - position;
      if (length > MAX_LINE_BYTES) {
        number++;
        throw refusal("the line is longer than " + MAX_LINE_BYTES + " bytes, so it is not RINEX");
      }
    } while (position + length == limit && fill());
    return length;
  }

  private boolean endsLine(int index) {
    return buffer[index] == '\n' || buffer[index] == '\r' || isZeroFrom(index);
  }

  /**
   * Whether the buffer holds only zero bytes from here on, and more than 80 of them, which is more
   * than the padding of any header field.
   */
  private boolean isZeroFrom(int from) {
    int index = from;
    while (index < limit && buffer[index] == 0) {
      index++;
    }
    return index == limit && limit - from > 80;
  }

  /** Files joined with cat can have a UTF-8 byte-order mark before each header. */
  private int byteOrderMarkLength(int length) {
    boolean marked =
        length >= 3
            && buffer[position] == (byte) 0xEF
            && buffer[position + 1] == (byte) 0xBB
            && buffer[position + 2] == (byte) 0xBF;
    return marked ? 3 : 0;
  }

  private boolean fill() throws IOException {
    if (ended) {
      return false;
    }
    System.arraycopy(buffer, position, buffer, 0, limit - position);
    limit -= position;
    position = 0;
    int count = input.read(buffer, limit, buffer.length - limit);
    ended = count < 0;
    limit += Math.max(count, 0);
    return !ended;
  }
}
