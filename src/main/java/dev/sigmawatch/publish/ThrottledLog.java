package dev.sigmawatch.publish;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.RateLimiter;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Logs each kind of trouble at most once a minute, with a count of the lines left out, so that a
 * client in a loop cannot fill the log. Any thread may call.
 */
public final class ThrottledLog {
  private static final Duration PERIOD = Duration.ofMinutes(1);

  private final HostClock clock;
  private final Map<String, RateLimiter> limiters = new HashMap<>();

  public ThrottledLog(HostClock clock) {
    this.clock = clock;
  }

  /** The kind must be one of a fixed few, never outside text, as each is remembered. */
  public void warn(String kind, String text) {
    String line = lineIfDue(kind, text);
    if (line != null) {
      LoggerFactory.getLogger(ThrottledLog.class).warn("{}", line);
    }
  }

  /** For a bug, which is logged with its stack trace. The text is its kind. */
  public void error(String text, Throwable failure) {
    String line = lineIfDue(text, text);
    if (line != null) {
      LoggerFactory.getLogger(ThrottledLog.class).error(line, failure);
    }
  }

  private synchronized @Nullable String lineIfDue(String kind, String text) {
    RateLimiter limiter =
        limiters.computeIfAbsent(kind, unused -> RateLimiter.onceEvery(clock, PERIOD));
    if (!limiter.tryAcquire()) {
      return null;
    }
    long leftOut = limiter.takeRefusals();
    return leftOut == 0 ? text : text + " (" + leftOut + " more since last logged)";
  }
}
