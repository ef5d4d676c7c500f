package dev.sigmawatch.format.ubx;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.ubx.SetupReplies.Acknowledgement;
import java.io.ByteArrayOutputStream;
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
 * to. Raw output at a wrong port could flood a slow UART that feeds a radio. So the settings are
 * read first, the likeliest port is tried, and if measurements do not follow, its settings are put
 * back before the next is tried.
 */
public final class UbxSetup {
  /** The keys CFG-MSGOUT-UBX_RXM_RAWX_* and CFG-MSGOUT-UBX_RXM_SFRBX_*. */
  private enum ReceiverPort {
    USB(0x209102A7, 0x20910234),
    UART1(0x209102A5, 0x20910232),
    UART2(0x209102A6, 0x20910233);

    final int rawxKey;
    final int sfrbxKey;

    ReceiverPort(int rawxKey, int sfrbxKey) {
      this.rawxKey = rawxKey;
      this.sfrbxKey = sfrbxKey;
    }
  }

  private enum SetupStep {
    READING_SETTINGS,
    /**
     * Checks whether RAWX is already arriving, which would make any port that is tried seem the
     * right one.
     */
    LISTENING,
    TURNING_ON,
    AWAITING_MEASUREMENTS,
    RESTORING,
    DONE
  }

  /** CFG-RATE-MEAS in milliseconds, and CFG-RATE-NAV: measurements for each epoch of output. */
  private static final int MEASUREMENT_PERIOD_KEY = 0x30210001;

  private static final int NAVIGATION_RATIO_KEY = 0x30210002;

  /** CFG-VALSET takes a mask of layers, and CFG-VALGET the number of one. */
  private static final byte SET_RAM = 1;

  private static final byte GET_RAM = 0;

  private static final int OFF = 0;
  private static final int EVERY_EPOCH = 1;
  private static final int UNKNOWN = -1;
  private static final byte[] NOTHING = {};
  private static final int POLL_ATTEMPTS = 2;
  private static final int SET_ATTEMPTS = 3;

  /** A receiver answers within a second, unless its output is queued. */
  private static final long ANSWER_NANOS = TimeUnit.SECONDS.toNanos(2);

  private static final long MIN_MEASUREMENTS_NANOS = TimeUnit.SECONDS.toNanos(5);

  /** The ports still to be tried, the current one first. */
  private final Queue<ReceiverPort> ports;

  private final Consumer<Notice> notices;
  private final SetupReplies replies = new SetupReplies();
  private SetupStep step = SetupStep.READING_SETTINGS;
  private int attempts;
  private long sentNanos;
  private boolean anyAccepted;
  private boolean measuredBefore;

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
                ? List.of(ReceiverPort.USB, ReceiverPort.UART1, ReceiverPort.UART2)
                : List.of(ReceiverPort.UART1, ReceiverPort.USB, ReceiverPort.UART2));
  }

  /**
   * Takes what the receiver has sent, if anything, and gives what to write to it now, if anything.
   * Call it several times a second.
   */
  public byte[] advance(byte[] received, int length, long nowNanos) {
    if (step == SetupStep.DONE) {
      return NOTHING;
    }
    replies.feed(received, length);
    Acknowledgement answer = replies.takeAnswer();
    return switch (step) {
      case READING_SETTINGS -> readSettings(nowNanos);
      case LISTENING -> listen(nowNanos);
      case TURNING_ON -> turnOn(answer, nowNanos);
      case AWAITING_MEASUREMENTS -> awaitMeasurements(nowNanos);
      case RESTORING -> restore(answer, nowNanos);
      case DONE -> NOTHING;
    };
  }

  /** Ends the exchange early, and gives what undoes a change that has not proved right. */
  public byte[] abandon() {
    boolean changed =
        step == SetupStep.RESTORING
            || ((step == SetupStep.TURNING_ON || step == SetupStep.AWAITING_MEASUREMENTS)
                && !replies.isMeasuring());
    step = SetupStep.DONE;
    return changed ? earlierSettings() : NOTHING;
  }

  private byte[] begin(SetupStep next, long nowNanos) {
    step = next;
    attempts = 0;
    return advance(NOTHING, 0, nowNanos);
  }

  private boolean isAwaitingAnswer(long nowNanos) {
    return attempts > 0 && nowNanos - sentNanos < ANSWER_NANOS;
  }

  private byte[] send(byte[] request, long nowNanos) {
    attempts++;
    sentNanos = nowNanos;
    return request;
  }

  /** A poll for each port, because one key that a receiver lacks makes it refuse the whole poll. */
  private byte[] readSettings(long nowNanos) {
    if (replies.pollsAnswered() >= Math.max(1, attempts) * (ports.size() + 1)) {
      return begin(SetupStep.LISTENING, nowNanos);
    }
    if (isAwaitingAnswer(nowNanos)) {
      return NOTHING;
    }
    if (attempts == POLL_ATTEMPTS) {
      return begin(SetupStep.LISTENING, nowNanos);
    }
    ByteArrayOutputStream polls = new ByteArrayOutputStream();
    ports.forEach(port -> polls.writeBytes(poll(port.rawxKey, port.sfrbxKey)));
    polls.writeBytes(poll(MEASUREMENT_PERIOD_KEY, NAVIGATION_RATIO_KEY));
    return send(polls.toByteArray(), nowNanos);
  }

  private byte[] listen(long nowNanos) {
    boolean onSomewhere = ports.stream().anyMatch(port -> earlier(port.rawxKey) > OFF);
    if (onSomewhere && !replies.isMeasuring() && nowNanos - sentNanos < measurementsNanos()) {
      return NOTHING;
    }
    measuredBefore = onSomewhere && replies.isMeasuring();
    if (measuredBefore) {
      ports.removeIf(port -> replies.valueOr(port.rawxKey, UNKNOWN) == OFF);
      if (ports.stream().anyMatch(this::wasOn)) {
        notices.accept(Notice.info("setup-not-needed", "RAWX and SFRBX are already on"));
        return begin(SetupStep.DONE, nowNanos);
      }
    }
    return begin(SetupStep.TURNING_ON, nowNanos);
  }

  private boolean wasOn(ReceiverPort port) {
    return earlier(port.rawxKey) > OFF && earlier(port.sfrbxKey) > OFF;
  }

  private byte[] turnOn(Acknowledgement answer, long nowNanos) {
    ReceiverPort port = ports.element();
    if (answer != Acknowledgement.NONE) {
      anyAccepted |= answer == Acknowledgement.ACCEPTED;
      notices.accept(describe(answer, port));
      return answer == Acknowledgement.ACCEPTED
          ? begin(SetupStep.AWAITING_MEASUREMENTS, nowNanos)
          : tryNextPort(nowNanos);
    }
    if (isAwaitingAnswer(nowNanos)) {
      return NOTHING;
    }
    if (attempts == SET_ATTEMPTS) {
      notices.accept(
          Notice.warning(
              "setup-unanswered",
              "the receiver did not acknowledge CFG-VALSET; check that it is a u-blox, that the"
                  + " port's transmit line is wired, and that UBX input and output are on"));
      // The receiver may have applied the settings without acknowledging them.
      return abandon();
    }
    int rawxRate = measuredBefore ? Math.max(EVERY_EPOCH, earlier(port.rawxKey)) : EVERY_EPOCH;
    return send(set(port, rawxRate, EVERY_EPOCH), nowNanos);
  }

  private static Notice describe(Acknowledgement answer, ReceiverPort port) {
    String request = " CFG-VALSET to turn on RAWX and SFRBX on its " + port + " port";
    return answer == Acknowledgement.ACCEPTED
        ? Notice.info("setup-accepted", "the receiver acknowledged" + request)
        : Notice.warning(
            "setup-refused",
            "the receiver refused (NAK)"
                + request
                + "; it may be older than generation 9 or have no raw output: turn the two"
                + " messages on with u-center or ubxtool and remove configure=true");
  }

  private byte[] awaitMeasurements(long nowNanos) {
    if (replies.isMeasuring()) {
      return begin(SetupStep.DONE, nowNanos);
    }
    return nowNanos - sentNanos < measurementsNanos()
        ? NOTHING
        : begin(SetupStep.RESTORING, nowNanos);
  }

  /** Long enough for two epochs. */
  private long measurementsNanos() {
    long epochMillis =
        (long) replies.valueOr(MEASUREMENT_PERIOD_KEY, 0)
            * replies.valueOr(NAVIGATION_RATIO_KEY, 1);
    return Math.max(MIN_MEASUREMENTS_NANOS, TimeUnit.MILLISECONDS.toNanos(2 * epochMillis));
  }

  private byte[] restore(Acknowledgement answer, long nowNanos) {
    if (answer == Acknowledgement.ACCEPTED) {
      // A RAWX that arrived while the settings were being restored shows that this was the right
      // port.
      return replies.isMeasuring() ? begin(SetupStep.TURNING_ON, nowNanos) : tryNextPort(nowNanos);
    }
    if (isAwaitingAnswer(nowNanos)) {
      return NOTHING;
    }
    if (attempts < SET_ATTEMPTS) {
      return send(earlierSettings(), nowNanos);
    }
    notices.accept(
        Notice.warning(
            "setup-not-undone",
            "raw output may have stayed on at the receiver's "
                + ports.element()
                + " port, which is not this one; a power cycle turns it off"));
    return tryNextPort(nowNanos);
  }

  private byte[] tryNextPort(long nowNanos) {
    ports.remove();
    if (ports.isEmpty() && anyAccepted) {
      notices.accept(
          Notice.warning(
              "setup-no-measurements",
              "the receiver acknowledged the set-up, but no RXM-RAWX came, so the set-up was"
                  + " undone; check the antenna, and that the baud rate is at least 230400"));
    }
    return begin(ports.isEmpty() ? SetupStep.DONE : SetupStep.TURNING_ON, nowNanos);
  }

  /** A message's rate before any change. Where the receiver did not say, the factory's: off. */
  private int earlier(int key) {
    return replies.valueOr(key, OFF);
  }

  private byte[] earlierSettings() {
    ReceiverPort port = ports.element();
    return set(port, earlier(port.rawxKey), earlier(port.sfrbxKey));
  }

  private static byte[] poll(int firstKey, int secondKey) {
    ByteBuffer payload = UbxMessage.CFG_VALGET.newPayload(2 * Integer.BYTES);
    payload.put(1, GET_RAM).position(UbxMessage.CFG_VALGET.minimumBytes);
    return UbxMessage.CFG_VALGET.frame(payload.putInt(firstKey).putInt(secondKey));
  }

  private static byte[] set(ReceiverPort port, int rawxRate, int sfrbxRate) {
    ByteBuffer payload = UbxMessage.CFG_VALSET.newPayload(2 * (Integer.BYTES + 1));
    payload.put(1, SET_RAM).position(UbxMessage.CFG_VALSET.minimumBytes);
    payload.putInt(port.rawxKey).put((byte) rawxRate).putInt(port.sfrbxKey).put((byte) sfrbxRate);
    return UbxMessage.CFG_VALSET.frame(payload);
  }
}
