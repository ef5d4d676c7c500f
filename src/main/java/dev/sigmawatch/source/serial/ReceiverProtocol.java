package dev.sigmawatch.source.serial;

import dev.sigmawatch.diagnostic.Notice;
import java.util.function.Consumer;

/** What a serial source needs of the receiver's protocol: frame detection and configuration. */
public interface ReceiverProtocol {
  /** The exchange that turns on a receiver's raw output. */
  interface Setup {
    /** Takes the bytes just read and returns the bytes to write. Either may be empty. */
    byte[] advance(byte[] received, int length, long nowNanos);

    /** Ends the exchange. Returns the bytes that undo an unfinished change, which may be none. */
    default byte[] abandon() {
      return new byte[0];
    }
  }

  /** Whether the bytes hold a whole frame with a valid checksum, which confirms the baud rate. */
  boolean holdsFrame(byte[] bytes, int length);

  /**
   * Starts the exchange for one connection.
   *
   * @param usb whether the device looks like a receiver's own USB port
   */
  Setup newSetup(boolean usb, Consumer<Notice> notices);
}
