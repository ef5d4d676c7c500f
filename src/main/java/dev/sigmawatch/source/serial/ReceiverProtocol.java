package dev.sigmawatch.source.serial;

import dev.sigmawatch.diagnostic.Notice;
import java.util.function.Consumer;

/** The two things that a serial source must know about the bytes that it carries. */
public interface ReceiverProtocol {
  /** The exchange that turns on a receiver's raw output. */
  interface Setup {
    /** Takes what was read, if anything, and gives what to write, if anything. */
    byte[] advance(byte[] received, int length, long nowNanos);

    /** Ends the exchange, and gives what to write to undo an unfinished change, if anything. */
    default byte[] abandon() {
      return new byte[0];
    }
  }

  /** Whether a whole frame with a right checksum is among the bytes: proof of the baud rate. */
  boolean holdsFrame(byte[] bytes, int length);

  /**
   * Starts the exchange for one connection.
   *
   * @param usb whether the device looks like a receiver's own USB port
   */
  Setup newSetup(boolean usb, Consumer<Notice> notices);
}
