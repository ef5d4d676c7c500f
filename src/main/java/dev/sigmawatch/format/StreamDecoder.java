package dev.sigmawatch.format;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.format.ReceiverMessage.NoticeMessage;
import dev.sigmawatch.format.ReceiverMessage.PositionMessage;
import dev.sigmawatch.format.rtcm.RtcmDecoder;
import dev.sigmawatch.format.ubx.UbxDecoder;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decodes one receiver's bytes: RTCM3, UBX and NMEA in any mixture, split in any way, with any
 * damage. One thread at a time may use it, and the listener is called on that thread.
 */
public final class StreamDecoder {
  /**
   * The largest distance between a stated position and the receiver's own fix of the same antenna.
   */
  private static final double SAME_PLACE_METERS = 300;

  private final ReceiverListener listener;
  private final DecoderOptions options;
  private final Framer framer = new Framer(new Dispatch());
  private final MessageTally tally = new MessageTally();
  private final LinkHealth health;
  private final EpochChoice epochs;
  private final RtcmDecoder rtcm;

  /** Made when the first UBX frame comes, since most streams have none. */
  private @Nullable UbxDecoder ubx;

  private @Nullable Ecef statedPosition;
  private @Nullable Ecef ownFix;
  private long bytes;
  private long malformed;
  private long unsupported;

  public StreamDecoder(ReceiverListener listener, DecoderOptions options) {
    this.listener = listener;
    this.options = options;
    this.health = new LinkHealth(options.live(), listener::notice);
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
    if (ubx != null) {
      ubx.flush();
    }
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
      if (message instanceof PositionMessage found) {
        comparePositions(found);
      }
    };
  }

  /**
   * Warns if the stated position and the receiver's fix disagree. Each is compared only once, so
   * that an old position causes no warning after the station has moved.
   */
  private void comparePositions(PositionMessage found) {
    if (found.stated()) {
      statedPosition = found.position();
    } else {
      ownFix = found.position();
    }
    if (statedPosition == null || ownFix == null) {
      return;
    }
    double meters = statedPosition.distanceMeters(ownFix);
    statedPosition = null;
    ownFix = null;
    if (meters > SAME_PLACE_METERS) {
      listener.accept(
          NoticeMessage.warning(
              "two_positions",
              Text.format(
                  "The stream holds two positions that disagree: that of RTCM3 1005 or 1006, which takes precedence, is %.1f km from the fix in UBX. Keep a rover's messages apart from the base's, or correct the base's position.",
                  meters / 1000)));
    }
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

  /**
   * Makes one series of epochs from a receiver that sends both RAWX and RTCM3. RAWX is used while
   * it comes: it has the week and finer values.
   */
  private static final class EpochChoice {
    /** RAWX has the receiver's own time, and RTCM3 rounds it to a millisecond or steers it. */
    private static final double SAME_EPOCH_SECONDS = 0.02;

    /** RTCM3 takes over after this long without RAWX, or after {@link #MISSED_INTERVALS}. */
    private static final double RAWX_SILENCE_SECONDS = 5;

    private static final double MISSED_INTERVALS = 3.5;

    /** A longer step between RAWX epochs is an outage, not an interval. */
    private static final double LONGEST_INTERVAL_SECONDS = 60;

    private final Consumer<Epoch> listener;
    private @Nullable GpsTime lastRawx;
    private boolean rawxComing;
    private @Nullable GpsTime firstWithoutRawx;
    private double rawxIntervalSeconds;
    private @Nullable GpsTime last;
    private boolean lastWasRawx;
    private boolean restart;

    EpochChoice(Consumer<Epoch> listener) {
      this.listener = listener;
    }

    void fromRawx(Epoch epoch) {
      double step = lastRawx == null ? 0 : apartSeconds(epoch.time(), lastRawx);
      rawxIntervalSeconds = step <= LONGEST_INTERVAL_SECONDS ? step : rawxIntervalSeconds;
      lastRawx = epoch.time();
      rawxComing = true;
      firstWithoutRawx = null;
      if (lastWasRawx || last == null || apartSeconds(epoch.time(), last) > SAME_EPOCH_SECONDS) {
        deliver(epoch, true);
      }
    }

    void fromRtcm(Epoch epoch) {
      // The RAWX outage is timed on RTCM3 tags alone, from the first RTCM3 epoch after the last
      // RAWX, because the tags of the two protocols may be far apart.
      firstWithoutRawx = firstWithoutRawx == null ? epoch.time() : firstWithoutRawx;
      double maxSilenceSeconds =
          Math.max(RAWX_SILENCE_SECONDS, MISSED_INTERVALS * rawxIntervalSeconds);
      rawxComing &= apartSeconds(epoch.time(), firstWithoutRawx) <= maxSilenceSeconds;
      if (!rawxComing) {
        deliver(epoch, false);
      } else {
        restart |= epoch.restart();
      }
    }

    private void deliver(Epoch epoch, boolean rawx) {
      // RAWX and RTCM3 phases differ by whole cycles, so a change between them ends every arc.
      restart |= last != null && rawx != lastWasRawx;
      Epoch chosen = restart ? epoch.asRestart() : epoch;
      restart = false;
      last = epoch.time();
      lastWasRawx = rawx;
      listener.accept(chosen);
    }

    /** The absolute difference in time of week, since RTCM3 epochs may have no week yet. */
    private static double apartSeconds(GpsTime first, GpsTime second) {
      return Math.abs(second.nearestWithSecondsOfWeek(first.secondsOfWeek()).secondsSince(second));
    }
  }

  /** Good frames by message type. */
  private static final class MessageTally {
    /** No receiver sends this many types. Any beyond it go unlisted, so that memory is bounded. */
    private static final int MAX_TYPES = 512;

    private static final List<Protocol> PROTOCOLS = List.of(Protocol.values());
    private static final int TYPE_BITS = 24;

    /**
     * Sorted keys: the protocol's index in {@link #PROTOCOLS} in the high bits, and the type in the
     * low 24.
     */
    private int[] keys = new int[16];

    private long[] frames = new long[16];
    private int size;

    void count(Protocol protocol, int type) {
      int key = PROTOCOLS.indexOf(protocol) << TYPE_BITS | type;
      int at = Arrays.binarySearch(keys, 0, size, key);
      if (at >= 0) {
        frames[at]++;
      } else if (size < MAX_TYPES) {
        insert(-at - 1, key);
      }
    }

    private void insert(int at, int key) {
      if (size == keys.length) {
        keys = Arrays.copyOf(keys, 2 * size);
        frames = Arrays.copyOf(frames, 2 * size);
      }
      System.arraycopy(keys, at, keys, at + 1, size - at);
      System.arraycopy(frames, at, frames, at + 1, size - at);
      keys[at] = key;
      frames[at] = 1;
      size++;
    }

    List<StreamCounts.MessageCount> list() {
      List<StreamCounts.MessageCount> list = new ArrayList<>(size);
      for (int i = 0; i < size; i++) {
        int type = keys[i] & ((1 << TYPE_BITS) - 1);
        list.add(
            new StreamCounts.MessageCount(PROTOCOLS.get(keys[i] >> TYPE_BITS), type, frames[i]));
      }
      return List.copyOf(list);
    }
  }
}
