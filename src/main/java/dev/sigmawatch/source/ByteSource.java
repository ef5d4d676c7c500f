package dev.sigmawatch.source;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.gnss.Ecef;

/**
 * A live stream that reconnects until it is closed. Any thread may call any method; none blocks.
 */
public interface ByteSource extends AutoCloseable {
  /** Receives a source's bytes and link events. Calls never overlap. */
  interface Listener {
    /** The array is reused once the call returns. */
    void onBytes(byte[] bytes, int offset, int length);

    /** A new stream begins, which does not continue the bytes before it. */
    default void onLinkUp() {}

    /**
     * The link broke, or an attempt to make it failed. The source will try again.
     *
     * @param why cause and remedy, with one key for each kind of cause
     */
    default void onLinkDown(Notice why) {}

    default void onNotice(Notice notice) {}
  }

  /** Starts to connect. Call it once. */
  void start(Listener listener);

  /**
   * The owner calls this for each epoch that it decodes, or each orbit if orbits are what the
   * stream is for. Without it the link counts as silent, however many bytes it carries.
   */
  void markValidData();

  /** Stops reading until {@link #resume}. Bytes already read may still arrive; none is lost. */
  void pause();

  void resume();

  /** The position for the GGA sentence, which some casters require. */
  default void setPosition(Ecef position) {}

  @Override
  void close();
}
