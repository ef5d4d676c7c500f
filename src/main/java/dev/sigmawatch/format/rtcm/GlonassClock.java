package dev.sigmawatch.format.rtcm;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LeapSeconds;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Puts GLONASS time tags on the GPS scale. The leap seconds come from the settings or the table
 * until the stream's own tags show another number.
 */
final class GlonassClock {
  /**
   * The consecutive epochs that must show a new number of leap seconds. One is not enough, because
   * a lost message can pair the tags of two epochs.
   */
  private static final int EPOCHS_TO_RELEARN = 3;

  /** Allows for three leap seconds after this release. A larger offset is a faulty tag. */
  private static final int MOST_LEAP_SECONDS = LeapSeconds.LATEST + 3;

  private final @Nullable Integer configured;
  private final StreamDate date;
  private final Consumer<Notice> notices;

  /** The leap seconds measured from the time tags; negative until measured. */
  private int measured = -1;

  private int candidate;
  private int candidateEpochs;

  GlonassClock(@Nullable Integer configured, StreamDate date, Consumer<Notice> notices) {
    this.configured = configured;
    this.date = date;
    this.notices = notices;
  }

  int leapSeconds() {
    return measured >= 0 ? measured : expected();
  }

  /**
   * The leap seconds for an orbit's tb, which is in UTC even if the receiver's tags use a wrong
   * number.
   */
  int leapSeconds(GpsTime time) {
    int table = LeapSeconds.at(time);
    int current = table == LeapSeconds.LATEST ? Math.max(table, measured) : table;
    return configured != null ? configured : current;
  }

  private int expected() {
    return configured != null ? configured : date.tableLeapSeconds();
  }

  /** Whether the last comparison gave another number, which has yet to be confirmed. */
  boolean isUnconfirmed() {
    return candidateEpochs > 0;
  }

  /** The GPS time of day, give or take a day. */
  int gpsMillis(int tagMillis) {
    return tagMillis - TimeTags.MOSCOW_LEAD_MILLIS + leapSeconds() * 1000;
  }

  /** Compares a tag with the GPS time of the messages that came with it. */
  void crossCheck(int tagMillis, int gpsMillis) {
    int apart =
        TimeTags.wrap(
            (long) gpsMillis - tagMillis + TimeTags.MOSCOW_LEAD_MILLIS, TimeTags.DAY_MILLIS);
    int seconds = Math.round(apart / 1000f);
    if (seconds == measured
        || seconds < 0
        || seconds > MOST_LEAP_SECONDS
        || !TimeTags.same(apart, seconds * 1000L, TimeTags.DAY_MILLIS)) {
      candidateEpochs = 0;
      return;
    }
    candidateEpochs = seconds == candidate ? candidateEpochs + 1 : 1;
    candidate = seconds;
    if (seconds != leapSeconds() && candidateEpochs < EPOCHS_TO_RELEARN) {
      return;
    }
    candidateEpochs = 0;
    measured = seconds;
    if (seconds != expected() && (configured != null || date.isSettled())) {
      notices.accept(
          Notice.info(
              "rtcm.leap_seconds",
              Text.format(
                  "The stream's GLONASS time tags imply %d leap seconds, not %d. Its own number is"
                      + " used.",
                  seconds, expected())));
    }
  }
}
