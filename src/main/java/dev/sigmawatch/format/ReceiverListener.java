package dev.sigmawatch.format;

import dev.sigmawatch.diagnostic.Notice;

/** Takes what a decoder finds, whatever the format, on the thread that feeds the decoder. */
@FunctionalInterface
public interface ReceiverListener {
  void accept(ReceiverMessage message);

  default void notice(Notice notice) {
    accept(new ReceiverMessage.NoticeMessage(notice));
  }
}
