package dev.sigmawatch.format.rtcm;

/**
 * Learns which messages say "last of this epoch" when they are not. Some relays clear the
 * multiple-message bit in every constellation's message, and believing them would leave one.
 */
final class ClosingFlags {
  /** The epochs that a type must really have closed before it is believed again. */
  private static final byte PROBATION_EPOCHS = 30;

  private static final int NONE = 0;

  private final byte[] doubt = new byte[MessageHeader.LAST_TYPE - MessageHeader.FIRST_TYPE + 2];

  /** The place in {@link #doubt} of the type that last claimed to close an epoch. */
  private int claimant = NONE;

  private boolean believed;

  /** Whether to believe a message of this type that says it is the last. */
  boolean closes(int type) {
    claimant = type - MessageHeader.FIRST_TYPE + 1;
    believed = doubt[claimant] == 0;
    return believed;
  }

  /** Whether a claim stands that was not believed, so that its epoch is still open. */
  boolean isWaiting() {
    return claimant != NONE && !believed;
  }

  /** More of the same epoch has come. */
  void refuted() {
    if (claimant != NONE) {
      doubt[claimant] = PROBATION_EPOCHS;
    }
    claimant = NONE;
  }

  /** The epoch is certainly over. */
  void upheld() {
    if (isWaiting()) {
      doubt[claimant]--;
    }
    claimant = NONE;
  }
}
