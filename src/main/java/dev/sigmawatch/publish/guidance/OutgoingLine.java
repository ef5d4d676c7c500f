package dev.sigmawatch.publish.guidance;

import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StatusJson;

/** A line that waits to be sent. The queues of all clients share one instance. */
sealed interface OutgoingLine {
  /** The message as it must read if it is sent now. It is good until the encoder's next use. */
  Message message(StatusEncoder encoder, boolean withSatellites);

  /** About how long the line is. Never changes. */
  int size();

  /** A message whose text does not depend on when it is sent. */
  record Fixed(Message message) implements OutgoingLine {
    @Override
    public Message message(StatusEncoder encoder, boolean withSatellites) {
      return message;
    }

    @Override
    public int size() {
      return message.size();
    }
  }

  /**
   * A status. It is encoded when a client takes it, so that time spent in a queue comes off {@code
   * valid_for_ms} and an expired epoch is never sent as available.
   */
  record Status(StationStatus status) implements OutgoingLine {
    @Override
    public Message message(StatusEncoder encoder, boolean withSatellites) {
      return encoder.encode(status, withSatellites);
    }

    @Override
    public int size() {
      return StatusJson.expectedBytes(status);
    }
  }
}
