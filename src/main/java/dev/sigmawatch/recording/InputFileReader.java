package dev.sigmawatch.recording;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.StreamDecoder;
import dev.sigmawatch.format.rinex.RinexReader;
import dev.sigmawatch.format.rinex.RinexType;
import dev.sigmawatch.gnss.GpsTime;
import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Opens a file, decompresses it and identifies its format. */
final class InputFileReader implements AutoCloseable {
  /** Reading stops if this many bytes at the start hold no frame. */
  static final int MAX_FRAMELESS_BYTES = 16 << 20;

  private static final int PIECE_BYTES = 1 << 14;

  private final String name;
  private final PeekStream stored;
  private final PeekStream content;
  private final @Nullable RinexType rinexType;
  private final @Nullable CaptureHeader capture;

  InputFileReader(InputFile file) throws IOException {
    this.name = file.name();
    this.stored = file.open();
    try {
      this.content = Unpacking.decompress(stored, name, file::maxUnpackedBytes);
      this.capture = CaptureHeader.of(content, name);
    } catch (IOException | RuntimeException failure) {
      stored.close();
      throw failure;
    }
    this.rinexType = RinexReader.typeOf(content.head());
  }

  static Notice endsEarly(String name, Exception failure) {
    String cause = failure instanceof EOFException ? " is truncated" : " is damaged or truncated";
    String detail = failure.getMessage() == null ? "" : " (" + failure.getMessage() + ")";
    return Notice.warning(
        "truncated:" + name,
        Text.printable(name + cause + detail + "; only the complete records before that are used"));
  }

  PeekStream content() {
    return content;
  }

  /** Null for a receiver's byte stream. */
  @Nullable RinexType rinexType() {
    return rinexType;
  }

  /** When a capture of the daemon began. Null for any other file. */
  @Nullable GpsTime captureStart() {
    return capture == null ? null : capture.start();
  }

  long storedBytesRead() {
    return stored.position();
  }

  /** Reads a RINEX file until it ends or {@code more} returns false. */
  void readRinex(ReceiverListener listener, BooleanSupplier more) throws IOException {
    RinexReader reader = new RinexReader(content, name, listener);
    boolean going = true;
    while (going) {
      going = reader.next() && more.getAsBoolean();
    }
  }

  /** Feeds an RTCM3 or UBX file to a decoder, which stays open for the next file. */
  void feed(StreamDecoder decoder, BooleanSupplier more) throws IOException {
    content.skipNBytes(capture == null ? 0 : capture.lengthBytes());
    byte[] piece = new byte[PIECE_BYTES];
    boolean framed = false;
    for (int count = content.read(piece); count >= 0; count = content.read(piece)) {
      decoder.feed(piece, 0, count);
      framed = framed || decoder.counts().goodFrames() > 0;
      if (!more.getAsBoolean() || (!framed && content.position() >= MAX_FRAMELESS_BYTES)) {
        return;
      }
    }
  }

  /**
   * A decoder for this file alone. If the options have no date, that of a capture's header is used.
   */
  StreamDecoder newDecoder(ReceiverListener listener, DecoderOptions options) {
    boolean ownDate = capture != null && options.date() == null;
    return new StreamDecoder(
        listener, ownDate ? FileOrder.startingAt(options, captureStart()) : options);
  }

  /** Reads a file of any format with a decoder of its own. */
  void readAlone(ReceiverListener listener, DecoderOptions options) throws IOException {
    if (rinexType != null) {
      readRinex(listener, () -> true);
      return;
    }
    StreamDecoder decoder = newDecoder(listener, options);
    try {
      feed(decoder, () -> true);
    } finally {
      decoder.endOfStream();
    }
  }

  @Override
  public void close() throws IOException {
    content.close();
  }

  /**
   * The line that dates a capture of the daemon: {@code SIGMAWATCH-CAPTURE 1 2026-12-24T23:00:00Z}.
   * More fields may follow.
   *
   * @param lengthBytes the length of the line, including its newline
   */
  private record CaptureHeader(GpsTime start, int lengthBytes) {
    private static final String MAGIC = "SIGMAWATCH-CAPTURE ";

    static @Nullable CaptureHeader of(PeekStream content, String name) {
      if (!content.has(0, MAGIC)) {
        return null;
      }
      String head = new String(content.head(), StandardCharsets.ISO_8859_1);
      int length = head.indexOf('\n') + 1;
      String[] fields = head.substring(0, length).strip().split(" ", -1);
      if (fields.length < 3) {
        return null;
      }
      if (!fields[1].equals("1")) {
        throw new BadInputException(
            name
                + " is a capture of version "
                + fields[1]
                + "; read it with the release that wrote it");
      }
      try {
        return new CaptureHeader(GpsTime.ofUtc(Instant.parse(fields[2])), length);
      } catch (DateTimeException e) {
        throw new BadInputException(name + ", line 1: '" + fields[2] + "' is not a UTC time", e);
      }
    }
  }
}
