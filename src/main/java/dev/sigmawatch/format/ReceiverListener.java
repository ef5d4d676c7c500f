package dev.sigmawatch.format;

/** Takes what a decoder finds, whatever the format, on the thread that feeds the decoder. */
@FunctionalInterface
public interface ReceiverListener {
  void accept(ReceiverMessage message);
}
