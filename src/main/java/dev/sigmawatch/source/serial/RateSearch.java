package dev.sigmawatch.source.serial;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Listens at one baud rate after another until a frame is heard. It outlives a connection, so the
 * rate that worked is the first to be tried again.
 */
final class RateSearch {
  /** The rates of u-blox receivers, the defaults and the usual choices first. */
  private static final List<Integer> USUAL_RATES =
      List.of(38_400, 115_200, 460_800, 230_400, 9_600, 921_600, 57_600, 19_200, 4_800);

  /** Room for the end of one large frame and the whole of the next. */
  private static final int ENOUGH_BYTES = 12_288;

  /** Only seconds with bytes count, as a receiver may send one burst in half a minute. */
  private static final int ENOUGH_SECONDS = 3;

  private final List<Integer> rates;
  private final ReceiverProtocol protocol;
  private int current;
  private int ruledOut;
  private byte[] heard = {};
  private int secondsHeard;
  private long secondStartNanos;

  /** With a rate given there is only that one to confirm. */
  RateSearch(@Nullable Integer baud, ReceiverProtocol protocol) {
    this.rates = baud == null ? USUAL_RATES : List.of(baud);
    this.protocol = protocol;
  }

  int baud() {
    return rates.get(current);
  }

  /** Starts over on a newly opened port. */
  void restart() {
    ruledOut = 0;
    forget();
  }

  /** Moves on to the next rate. */
  void skip() {
    current = (current + 1) % rates.size();
    forget();
  }

  private void forget() {
    heard = new byte[0];
    secondsHeard = 0;
  }

  /**
   * Takes bytes that were read at {@link #baud}, which may have changed when this returns.
   *
   * @return all that was heard at this rate once a frame is among it, else null
   * @throws PortFailure when every rate has been ruled out
   */
  byte @Nullable [] listen(byte[] bytes, int length, long nowNanos) throws PortFailure {
    heard = Arrays.copyOf(heard, heard.length + length);
    System.arraycopy(bytes, 0, heard, heard.length - length, length);
    if (protocol.holdsFrame(heard, heard.length)) {
      return heard;
    }
    if (secondsHeard == 0 || nowNanos - secondStartNanos >= TimeUnit.SECONDS.toNanos(1)) {
      secondsHeard++;
      secondStartNanos = nowNanos;
    }
    if (secondsHeard >= ENOUGH_SECONDS || heard.length >= ENOUGH_BYTES) {
      skip();
      if (++ruledOut == rates.size()) {
        throw PortFailure.wrongRate(rates);
      }
    }
    return null;
  }

  /** Why no frame has been heard so far. */
  PortFailure diagnosis() {
    return heard.length == 0 && ruledOut == 0 ? PortFailure.silent() : PortFailure.wrongRate(rates);
  }
}
