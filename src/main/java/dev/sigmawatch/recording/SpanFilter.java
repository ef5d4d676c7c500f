package dev.sigmawatch.recording;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.format.ReceiverMessage.LookAnglesMessage;
import dev.sigmawatch.gnss.GpsTime;
import org.jspecify.annotations.Nullable;

/**
 * Passes on the epochs of a time span. Every orbit passes too, and the latest positions and
 * equipment come before the first epoch that they apply to.
 */
final class SpanFilter implements ReceiverListener {
  /** A receiver tags the epoch of 12:00:00 as early as 11:59:59.992. */
  private static final double TAG_ERROR_SECONDS = 0.009;

  /** "--from 12:00" on a recording that starts at 12:00:30 means that day and not the next. */
  private static final int LATE_START_SECONDS = 3600;

  /**
   * Reading stops after this many consecutive epochs past the end. One wrong time tag does not stop
   * it.
   */
  private static final int EPOCHS_PAST_END = 30;

  private final TimeSpan span;
  private final ReceiverListener next;
  private final HeldMessages held = new HeldMessages();
  private @Nullable GpsTime first;
  private @Nullable GpsTime last;
  private @Nullable GpsTime start;
  private @Nullable GpsTime end;
  private boolean inside;
  private int epochsPastEnd;
  private long epochs;

  SpanFilter(TimeSpan span, ReceiverListener next) {
    this.next = next;
    this.span = span;
    this.inside = span.from() == null;
  }

  /** The number of epochs passed on. */
  long epochs() {
    return epochs;
  }

  boolean isOver() {
    return epochsPastEnd >= EPOCHS_PAST_END;
  }

  @Override
  public void accept(ReceiverMessage message) {
    if (message instanceof EpochMessage found) {
      advanceTo(found.epoch().time());
      if (inside) {
        held.releaseTo(next);
        epochs++;
        next.accept(message);
      }
    } else if (message instanceof LookAnglesMessage) {
      // Look angles carry no time, so those from before the span would be taken for fresh.
      if (inside) {
        next.accept(message);
      }
    } else if (!held.hold(message)) {
      next.accept(message);
    }
  }

  private void advanceTo(GpsTime time) {
    if (first == null || last == null) {
      resolve(time);
    } else if (time.isDated() && !first.isDated()) {
      // The GPS week has just become known, so the first epoch can now be dated too.
      resolve(
          time.nearestWithSecondsOfWeek(last.secondsOfWeek())
              .plusSeconds(first.secondsSince(last)));
    }
    last = time;
    boolean pastEnd = end != null && time.secondsSince(end) > TAG_ERROR_SECONDS;
    epochsPastEnd = pastEnd ? epochsPastEnd + 1 : 0;
    inside = !pastEnd && (start == null || start.secondsSince(time) <= TAG_ERROR_SECONDS);
  }

  private void resolve(GpsTime firstEpoch) {
    first = firstEpoch;
    start =
        span.from() == null
            ? null
            : span.from().resolve(firstEpoch, firstEpoch.plusSeconds(-LATE_START_SECONDS));
    end =
        span.to() == null
            ? null
            : span.to().resolve(firstEpoch, start == null ? firstEpoch : start);
    if (start != null && end != null && end.compareTo(start) <= 0) {
      throw new BadInputException("--to (" + end + ") must be after --from (" + start + ")");
    }
  }

  /** For recordings that had epochs, but none in the span. */
  BadInputException noEpochInSpan() {
    return new BadInputException(
        "there is no epoch"
            + (start == null ? "" : " from " + start)
            + (end == null ? "" : " up to " + end)
            + "; the recordings start at "
            + first
            + (isOver() ? "" : " and end at " + last));
  }
}
