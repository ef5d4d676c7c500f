package dev.sigmawatch.format;

import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.format.ReceiverMessage.NoticeMessage;
import dev.sigmawatch.format.rtcm.RtcmDecoder;
import dev.sigmawatch.format.ubx.UbxDecoder;
import dev.sigmawatch.gnss.Epoch;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decodes one receiver's bytes: RTCM3, UBX and NMEA in any mixture, split in any way, with any
 * damage. One thread at a time may use it, and the listener is called on that thread.
 */
public final class StreamDecoder {
  private final ReceiverListener listener;
  private final DecoderOptions options;
  private final Framer framer = new Framer(new Dispatch());
  private final MessageTally tally = new MessageTally();
  private final LinkHealth health;
  private final EpochChoice epochs;
  private final RtcmDecoder rtcm;

  /** Made when the first UBX frame comes, since most streams have none. */
  private @Nullable UbxDecoder ubx;

  private long bytes;
  private long malformed;
  private long unsupported;

  public StreamDecoder(ReceiverListener listener, DecoderOptions options) {
    this.listener = listener;
    this.options = options;
    this.health =
        new LinkHealth(options.live(), notice -> listener.accept(new NoticeMessage(notice)));
    this.epochs = new EpochChoice(epoch -> listener.accept(new EpochMessage(epoch)));
    this.rtcm = new RtcmDecoder(divertingEpochsTo(epochs::fromRtcm), options);
  }

  /** An epoch is delivered during the call that brings the last byte of its closing message. */
  public void feed(byte[] buffer, int offset, int length) {
    bytes += length;
    framer.feed(buffer, offset, length);
  }

  /** How many of the last bytes fed may be the start of a frame. Valid between calls of feed. */
  public int pendingBytes() {
    return framer.pendingBytes();
  }

  /** Whether observations are waiting for the message that closes their epoch. */
  public boolean hasPendingEpoch() {
    return rtcm.hasPendingEpoch();
  }

  /** Delivers the pending epoch as it is. For when its closing message is overdue. */
  public void flush() {
    rtcm.flush();
  }

  /** Delivers all that is waiting, at the end of a file or a connection. More may be fed after. */
  public void endOfStream() {
    framer.drain();
    rtcm.endOfStream();
    health.endOfStream();
  }

  public StreamCounts counts() {
    return new StreamCounts(
        bytes,
        health.goodFrames,
        health.checksumFailures,
        health.skippedBytes,
        malformed,
        unsupported,
        tally.list());
  }

  private Decoded decodeUbx(int type, byte[] buffer, int start, int length) {
    if (ubx == null) {
      ubx = new UbxDecoder(divertingEpochsTo(this::onRawx), options);
    }
    return ubx.decode(
        type >> 8, type & 0xFF, buffer, start + Frames.UBX_HEADER, length - Frames.UBX_OVERHEAD);
  }

  /** Passes every message but an epoch straight to the listener. */
  private ReceiverListener divertingEpochsTo(Consumer<Epoch> target) {
    return message -> {
      if (message instanceof EpochMessage found) {
        target.accept(found.epoch());
      } else {
        listener.accept(message);
      }
    };
  }

  private void onRawx(Epoch epoch) {
    rtcm.dateFrom(epoch.time());
    epochs.fromRawx(epoch);
  }

  private final class Dispatch implements Framer.FrameListener {
    @Override
    public void frame(Protocol protocol, byte[] buffer, int start, int length) {
      health.frame(protocol, length);
      int type = Frames.type(protocol, buffer, start, length);
      if (type < 0) {
        return; // an empty RTCM3 frame, which casters send to keep a connection open
      }
      tally.count(protocol, type);
      Decoded result =
          switch (protocol) {
            case RTCM3 ->
                rtcm.decode(buffer, start + Frames.RTCM3_HEADER, length - Frames.RTCM3_OVERHEAD);
            case UBX -> decodeUbx(type, buffer, start, length);
            case NMEA, SBF, NOVATEL, UNICORE -> Decoded.UNSUPPORTED;
          };
      malformed += result == Decoded.MALFORMED ? 1 : 0;
      unsupported += result == Decoded.UNSUPPORTED ? 1 : 0;
    }

    @Override
    public void skipped(byte value, boolean checksumFailed) {
      health.skipped(value, checksumFailed);
    }
  }
}
