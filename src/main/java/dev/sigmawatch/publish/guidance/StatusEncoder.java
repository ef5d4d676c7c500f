package dev.sigmawatch.publish.guidance;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.json.JsonWriter;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StatusJson;
import org.jspecify.annotations.Nullable;

/**
 * Encodes statuses into buffers that it uses again and again, on one thread. Clients that take the
 * same status one after another share one encoding.
 */
final class StatusEncoder {
  /** An encoded status is reused for at most 5 ms. */
  private static final long REUSE_NANOS = 5_000_000;

  private final HostClock clock;
  private final Encoding whole = new Encoding();
  private final Encoding brief = new Encoding();

  private static final class Encoding {
    final JsonWriter json = new JsonWriter(1024);
    @Nullable StationStatus status;
    long nanos;

    @SuppressWarnings("ReferenceEquality") // A miss costs only time.
    boolean serves(StationStatus wanted, long nowNanos) {
      return wanted == status
          && nowNanos - nanos <= REUSE_NANOS
          && (wanted.validForMillis(nowNanos) > 0 || wanted.validForMillis(nanos) == 0);
    }
  }

  StatusEncoder(HostClock clock) {
    this.clock = clock;
  }

  /** The status as of now. The message is good until the next call. */
  Message encode(StationStatus status, boolean withSatellites) {
    Encoding encoding = withSatellites ? whole : brief;
    long nowNanos = clock.nanos();
    if (!encoding.serves(status, nowNanos)) {
      encoding.status = null;
      encoding.json.clear();
      if (withSatellites) {
        StatusJson.write(encoding.json, status, nowNanos, clock.epochMillis());
      } else {
        StatusJson.writeVerdict(encoding.json, status, nowNanos, clock.epochMillis());
      }
      encoding.status = status;
      encoding.nanos = nowNanos;
    }
    return new Message("status", encoding.json);
  }
}
