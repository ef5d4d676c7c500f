package dev.sigmawatch.service;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.RateLimiter;
import dev.sigmawatch.diagnostic.Notice;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs the first notice of each kind and counts the repeats. A kind that keeps coming is logged
 * again once an hour, with its count. Any thread may call.
 */
public final class NoticeLog implements Consumer<Notice> {
  static final int MAX_KINDS = 256;
  private static final Duration REMINDER = Duration.ofHours(1);

  private final String prefix;
  private final Consumer<Notice> sink;
  private final HostClock clock;

  /** In order of last use, so that the least recently used kind is evicted. */
  private final Map<String, RateLimiter> kinds = new LinkedHashMap<>(16, 0.75f, true);

  /** For a command that handles one stream. */
  public NoticeLog() {
    this("", NoticeLog::write, HostClock.SYSTEM);
  }

  /** Starts each line with {@code subject}, such as a station's id. */
  NoticeLog(String subject, Consumer<Notice> sink, HostClock clock) {
    prefix = subject.isEmpty() ? "" : subject + ": ";
    this.sink = sink;
    this.clock = clock;
  }

  @Override
  public void accept(Notice notice) {
    long repeats;
    synchronized (kinds) {
      RateLimiter kind =
          kinds.computeIfAbsent(notice.key(), key -> RateLimiter.onceEvery(clock, REMINDER));
      if (kinds.size() > MAX_KINDS) {
        kinds.remove(kinds.keySet().iterator().next());
      }
      if (!kind.tryAcquire()) {
        return;
      }
      repeats = kind.takeRefusals();
    }
    String count = repeats == 0 ? "" : " (" + repeats + " more since last logged)";
    always(new Notice(notice.warning(), notice.key(), notice.text() + count));
  }

  /** Logs a notice without suppressing repeats. */
  void always(Notice notice) {
    sink.accept(new Notice(notice.warning(), notice.key(), prefix + notice.text()));
  }

  static void write(Notice notice) {
    // Looked up here, so that a command with nothing to say never starts Logback.
    Logger log = LoggerFactory.getLogger(NoticeLog.class);
    if (notice.warning()) {
      log.warn("{}", notice.text());
    } else {
      log.info("{}", notice.text());
    }
  }
}
