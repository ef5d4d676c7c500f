package dev.sigmawatch.format.ubx;

import dev.sigmawatch.diagnostic.Notice;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * The exchange that turns on RXM-RAWX and RXM-SFRBX in a receiver's RAM, for one connection.
 *
 * <p>Each of the receiver's ports has its own keys, and the host cannot tell which one it is wired
 * to. Turning on all of them could flood a slow UART that feeds a radio. So the likeliest port is
 * tried first, and the next only if measurements do not follow.
 */
public final class UbxSetup {
  /** The keys CFG-MSGOUT-UBX_RXM_RAWX_* and CFG-MSGOUT-UBX_RXM_SFRBX_*. */
  private enum Port {
    USB(0x209102A7, 0x20910234),
    UART1(0x209102A5, 0x20910232),
    UART2(0x209102A6, 0x20910233);

    final int rawxKey;
    final int sfrbxKey;

    Port(int rawxKey, int sfrbxKey) {
      this.rawxKey = rawxKey;
      this.sfrbxKey = sfrbxKey;
    }
  }

  private enum Answer {
    NONE,
    ACCEPTED,
    REFUSED
  }

  /** The first eight bytes of ACK-ACK and ACK-NAK for CFG-VALSET, and the first four of RAWX. */
  private static final long ACK = 0xB562_0501_0200_068AL;

  private static final long NAK = 0xB562_0500_0200_068AL;
  private static final int RAWX = 0xB562_0215;

  private static final byte RAM_LAYER = 1;
  private static final byte EVERY_EPOCH = 1;
  private static final byte[] NOTHING = {};
  private static final int ATTEMPTS = 3;

  /** A receiver answers within a second, unless its output is queued. */
  private static final long ANSWER_NANOS = TimeUnit.SECONDS.toNanos(2);

  private static final long MEASUREMENTS_NANOS = TimeUnit.SECONDS.toNanos(5);

  private final Queue<Port> ports;
  private final Consumer<Notice> notices;
  private long lastBytes;
  private Answer answer = Answer.NONE;
  private int attempts;
  private long sentNanos;
  private boolean anyAccepted;
  private boolean measuring;

  /**
   * Prepares the exchange.
   *
   * @param usb whether the device looks like the receiver's own USB port
   */
  public UbxSetup(boolean usb, Consumer<Notice> notices) {
    this.notices = notices;
    this.ports =
        new ArrayDeque<>(
            usb
                ? List.of(Port.USB, Port.UART1, Port.UART2)
                : List.of(Port.UART1, Port.USB, Port.UART2));
  }

  /**
   * Takes what the receiver has sent, if anything, and gives what to write to it now, if anything.
   * Call it several times a second.
   */
  public byte[] advance(byte[] received, int length, long nowNanos) {
    for (int i = 0; i < length && !ports.isEmpty(); i++) {
      lastBytes = lastBytes << 8 | (received[i] & 0xFF);
      measuring |= (int) lastBytes == RAWX;
      if (attempts > 0 && answer == Answer.NONE && (lastBytes == ACK || lastBytes == NAK)) {
        takeAnswer(lastBytes == ACK);
      }
    }
    if (ports.isEmpty()) {
      return NOTHING;
    }
    long waitedNanos = nowNanos - sentNanos;
    if (answer == Answer.NONE) {
      return attempts == 0 || waitedNanos >= ANSWER_NANOS ? request(nowNanos) : NOTHING;
    }
    if (measuring) {
      ports.clear();
    } else if (answer == Answer.REFUSED || waitedNanos >= MEASUREMENTS_NANOS) {
      return tryNextPort(nowNanos);
    }
    return NOTHING;
  }

  private void takeAnswer(boolean accepted) {
    answer = accepted ? Answer.ACCEPTED : Answer.REFUSED;
    anyAccepted |= accepted;
    String request = " CFG-VALSET to turn on RAWX and SFRBX on its " + ports.element() + " port";
    notices.accept(
        accepted
            ? Notice.info("setup-accepted", "the receiver acknowledged" + request)
            : Notice.warning(
                "setup-refused",
                "the receiver refused (NAK)"
                    + request
                    + "; it may be older than generation 9 or have no raw output: turn the two"
                    + " messages on with u-center or ubxtool and remove configure=true"));
  }

  private byte[] tryNextPort(long nowNanos) {
    ports.remove();
    answer = Answer.NONE;
    attempts = 0;
    if (!ports.isEmpty()) {
      return request(nowNanos);
    }
    if (anyAccepted) {
      notices.accept(
          Notice.warning(
              "setup-no-measurements",
              "the receiver acknowledged the set-up, but no RXM-RAWX has come yet; check the"
                  + " antenna, and that the baud rate is at least 230400"));
    }
    return NOTHING;
  }

  private byte[] request(long nowNanos) {
    if (attempts++ == ATTEMPTS) {
      ports.clear();
      notices.accept(
          Notice.warning(
              "setup-unanswered",
              "the receiver did not acknowledge CFG-VALSET; check that it is a u-blox, that the"
                  + " port's transmit line is wired, and that UBX input and output are on"));
      return NOTHING;
    }
    sentNanos = nowNanos;
    Port port = ports.element();
    ByteBuffer payload = UbxMessage.CFG_VALSET.newPayload(2 * (Integer.BYTES + 1));
    payload.put(1, RAM_LAYER).position(UbxMessage.CFG_VALSET.minimumBytes);
    payload.putInt(port.rawxKey).put(EVERY_EPOCH).putInt(port.sfrbxKey).put(EVERY_EPOCH);
    return UbxMessage.CFG_VALSET.frame(payload);
  }
}
