package dev.sigmawatch.publish.page;

import dev.sigmawatch.monitor.status.WireName;
import org.jspecify.annotations.Nullable;

/**
 * One step of the chain from the antenna to the guidance computer.
 *
 * @param detail may hold outside text
 * @param remedy what the traffic on the link shows beyond the verdict; usually null
 */
record Stage(String name, Health health, String figure, String detail, @Nullable String remedy) {
  /** The page uses these as class names. */
  enum Health implements WireName {
    GOOD,
    /** Working, with a reservation. */
    WARN,
    /** The reason, or one of the reasons, that the station is unavailable. */
    BAD,
    /** Nothing reaches this stage, so nothing is known of it. */
    IDLE
  }

  static Stage good(String name, String figure, String detail) {
    return new Stage(name, Health.GOOD, figure, detail, null);
  }

  Stage with(Health other) {
    return new Stage(name, other, figure, detail, remedy);
  }

  Stage with(Health other, String advice) {
    return new Stage(name, other, figure, detail, advice);
  }

  Stage idle() {
    return with(Health.IDLE);
  }
}
