package dev.sigmawatch.service;

import dev.sigmawatch.diagnostic.Notice;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs the first notice of each kind and counts the repeats. A kind that keeps coming is logged
 * again once an hour, with its count. Any thread may call.
 */
public final class NoticeLog implements Consumer<Notice> {
  static final int MAX_KINDS = 256;
  private static final long REMINDER_NANOS = TimeUnit.HOURS.toNanos(1);

  private final Consumer<Notice> sink;
  private final LongSupplier nanoClock;

  /** In order of last use, so that the kind unheard of for longest makes room. */
  private final Map<String, Kind> kinds = new LinkedHashMap<>(16, 0.75f, true);

  private static final class Kind {
    long loggedNanos;
    long repeats;
  }

  /** For a command that handles one stream. */
  public NoticeLog() {
    this("");
  }

  /** Starts each line with {@code subject}, such as a station's id. */
  public NoticeLog(String subject) {
    this(notice -> write(subject, notice), System::nanoTime);
  }

  NoticeLog(Consumer<Notice> sink, LongSupplier nanoClock) {
    this.sink = sink;
    this.nanoClock = nanoClock;
  }

  @Override
  public synchronized void accept(Notice notice) {
    long now = nanoClock.getAsLong();
    Kind kind = kinds.get(notice.key());
    if (kind == null) {
      if (kinds.size() == MAX_KINDS) {
        kinds.remove(kinds.keySet().iterator().next());
      }
      kind = new Kind();
      kinds.put(notice.key(), kind);
      sink.accept(notice);
    } else if (now - kind.loggedNanos < REMINDER_NANOS) {
      kind.repeats++;
      return;
    } else {
      String count = kind.repeats == 0 ? "" : " (" + kind.repeats + " more since last logged)";
      sink.accept(new Notice(notice.warning(), notice.key(), notice.text() + count));
    }
    kind.loggedNanos = now;
    kind.repeats = 0;
  }

  /** Logs a notice that is news every time. */
  void always(Notice notice) {
    sink.accept(notice);
  }

  private static void write(String subject, Notice notice) {
    // Looked up here, so that a command with nothing to say never starts Logback.
    Logger log = LoggerFactory.getLogger(NoticeLog.class);
    String line = subject.isEmpty() ? notice.text() : subject + ": " + notice.text();
    if (notice.warning()) {
      log.warn("{}", line);
    } else {
      log.info("{}", line);
    }
  }
}
