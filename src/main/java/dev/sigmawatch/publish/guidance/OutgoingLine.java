package dev.sigmawatch.publish.guidance;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StatusJson;
import org.jspecify.annotations.Nullable;

/** A line that waits to be sent. The queues of all clients share one instance. */
sealed interface OutgoingLine {
  /** The message as it must read if it is sent now. */
  Message message(HostClock clock, boolean withSatellites);

  /** About how long the line is. Never changes. */
  int size();

  /** A message whose text does not depend on when it is sent. */
  record Fixed(Message message) implements OutgoingLine {
    @Override
    public Message message(HostClock clock, boolean withSatellites) {
      return message;
    }

    @Override
    public int size() {
      return message.size();
    }
  }

  /**
   * A status. It is encoded when the first client takes it, and again for one that comes later, so
   * that time spent in a queue comes off {@code valid_for_ms} and an expired epoch is never sent as
   * available.
   */
  final class Status implements OutgoingLine {
    /** How long one encoding serves all the clients that take it. */
    private static final long REUSE_NANOS = 5_000_000;

    private final StationStatus status;
    private @Nullable Message whole;
    private @Nullable Message brief;
    private long encodedNanos;

    Status(StationStatus status) {
      this.status = status;
    }

    @Override
    public Message message(HostClock clock, boolean withSatellites) {
      long nowNanos = clock.nanos();
      if ((whole == null && brief == null)
          || nowNanos - encodedNanos > REUSE_NANOS
          || (status.validForMillis(nowNanos) == 0 && status.validForMillis(encodedNanos) > 0)) {
        whole = null;
        brief = null;
        encodedNanos = nowNanos;
      }
      if (withSatellites) {
        whole =
            whole != null ? whole : GuidanceMessages.status(status, nowNanos, clock.epochMillis());
        return whole;
      }
      brief =
          brief != null
              ? brief
              : GuidanceMessages.briefStatus(status, nowNanos, clock.epochMillis());
      return brief;
    }

    @Override
    public int size() {
      return StatusJson.expectedBytes(status);
    }
  }
}
