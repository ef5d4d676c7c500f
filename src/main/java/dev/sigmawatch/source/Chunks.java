package dev.sigmawatch.source;

import dev.sigmawatch.source.LinkFailure.Kind;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Undoes HTTP's chunked transfer coding (RFC 9112, section 7.1) without buffering. */
final class Chunks {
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
