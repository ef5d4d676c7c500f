package dev.sigmawatch.recording;

import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage;
import dev.sigmawatch.format.ReceiverMessage.EquipmentMessage;
import dev.sigmawatch.format.ReceiverMessage.PositionMessage;
import org.jspecify.annotations.Nullable;

/** The latest positions and equipment, held until the first epoch that they apply to. */
final class HeldMessages {
  private @Nullable ReceiverMessage approximatePosition;
  private @Nullable ReceiverMessage statedPosition;
  private @Nullable ReceiverMessage equipment;

  /** Returns false, and keeps nothing, for a message that is neither a position nor equipment. */
  boolean hold(ReceiverMessage message) {
    if (message instanceof PositionMessage position && position.stated()) {
      statedPosition = message;
    } else if (message instanceof PositionMessage) {
      approximatePosition = message;
    } else if (message instanceof EquipmentMessage) {
      equipment = message;
    } else {
      return false;
    }
    return true;
  }

  void releaseTo(ReceiverListener listener) {
    if (approximatePosition != null) {
      listener.accept(approximatePosition);
      approximatePosition = null;
    }
    if (statedPosition != null) {
      listener.accept(statedPosition);
      statedPosition = null;
    }
    if (equipment != null) {
      listener.accept(equipment);
      equipment = null;
    }
  }
}
