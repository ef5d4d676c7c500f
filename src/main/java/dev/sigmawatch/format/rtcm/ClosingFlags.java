package dev.sigmawatch.format.rtcm;

/**
 * Learns which messages say "last of this epoch" when they are not. Some relays clear the
 * multiple-message bit in every constellation's message, and believing them would leave one.
 */
final class ClosingFlags {
  /** The epochs that a type must really have closed before it is believed again. */
  private static final byte EPOCHS_TO_TRUST_AGAIN = 30;

  private static final int NONE = 0;

  private final byte[] epochsUntilTrusted =
      new byte[MessageHeader.LAST_TYPE - MessageHeader.FIRST_TYPE + 2];

  /** The place in {@link #epochsUntilTrusted} of the type that last claimed to close an epoch. */
  private int lastCloser = NONE;

  private boolean believed;

  /** Whether to believe a message of this type that says it is the last. */
  boolean closes(int type) {
    lastCloser = type - MessageHeader.FIRST_TYPE + 1;
    believed = epochsUntilTrusted[lastCloser] == 0;
    return believed;
  }

  /** Whether the last closing flag was not believed, so that its epoch is still open. */
  boolean isWaiting() {
    return lastCloser != NONE && !believed;
  }

  /** More of the same epoch has come, so the last closing flag was wrong. */
  void onMoreOfEpoch() {
    if (lastCloser != NONE) {
      epochsUntilTrusted[lastCloser] = EPOCHS_TO_TRUST_AGAIN;
    }
    lastCloser = NONE;
  }

  /** The epoch is certainly over, so the last closing flag was right. */
  void onEpochOver() {
    if (isWaiting()) {
      epochsUntilTrusted[lastCloser]--;
    }
    lastCloser = NONE;
  }
}
