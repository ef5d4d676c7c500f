package dev.sigmawatch.store;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.MonitorState;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A change to a latch, or to what a station is monitored with. */
public sealed interface JournalEntry {
  /** Counts a station's entries from 1. */
  long sequence();

  /** The time of the entry: UTC by the host's clock. */
  Instant logged();

  /** Null for the whole station. */
  @Nullable Satellite satellite();

  /** Its name in the journal, such as "alarm" or "reset". */
  String type();

  /** Whether losing this entry could put a faulty satellite or station back in use. */
  default boolean restricts() {
    return this instanceof Exclusion
        || this instanceof LatchesLost
        || (this instanceof Event found && found.event().type() == MonitorEvent.Type.ALARM);
  }

  /** What this entry does to a station's latches and sums. */
  default MonitorState applyTo(MonitorState state) {
    if (this instanceof Event found) {
      return state.after(found.event());
    }
    return this instanceof Reset ? state.afterReset(satellite()) : state;
  }

  /** Every entry other than an alarm or a clear. */
  sealed interface Action extends JournalEntry {
    /** Why it was done. This is outside text. */
    String reason();

    /** Who gave the command; null for the daemon's own entries and those of earlier releases. */
    default @Nullable Account account() {
      return null;
    }

    /** The reason and the account, for the page and the log. This is outside text. */
    default String describe() {
      Account account = account();
      return account == null ? reason() : "by " + account.describe() + ": " + reason();
    }
  }

  /** An alarm or a clear. */
  record Event(long sequence, Instant logged, MonitorEvent event) implements JournalEntry {
    @Override
    public @Nullable Satellite satellite() {
      return event.satellite();
    }

    @Override
    public String type() {
      return event.type().wireName();
    }
  }

  /**
   * An operator lifted the latches of a satellite or of the station.
   *
   * @param keepsExclusion false if it also ends the satellite's exclusion
   */
  record Reset(
      long sequence,
      Instant logged,
      @Nullable Satellite satellite,
      boolean keepsExclusion,
      String reason,
      @Nullable Account account)
      implements Action {
    @Override
    public String type() {
      return "reset";
    }
  }

  /**
   * An operator excluded a satellite.
   *
   * @param until by the host's clock; null for until a reset
   * @param provisional whether the host clock was unchecked and so may have been behind. Only the
   *     duration from {@code logged} to {@code until} can then be trusted.
   */
  record Exclusion(
      long sequence,
      Instant logged,
      Satellite satellite,
      @Nullable Instant until,
      boolean provisional,
      String reason,
      @Nullable Account account)
      implements Action {
    @Override
    public String type() {
      return "exclude";
    }
  }

  /** A timed exclusion ended. */
  record ExclusionEnd(long sequence, Instant logged, Satellite satellite, String reason)
      implements Action {
    @Override
    public String type() {
      return "include";
    }
  }

  /**
   * Another noise model came into force.
   *
   * @param modelSha256 of its file; null for the default curve
   * @param account who adopted it with a command; null for any other change
   * @param replacesSha256 of an adopted model: the last model before it that no command adopted
   */
  record ModelChange(
      long sequence,
      Instant logged,
      @Nullable String modelSha256,
      String reason,
      @Nullable Account account,
      @Nullable String replacesSha256)
      implements Action {
    @Override
    public @Nullable Satellite satellite() {
      return null;
    }

    @Override
    public String type() {
      return "model";
    }
  }

  /** The station's files did not prove that every latch and exclusion is known. */
  record LatchesLost(long sequence, Instant logged, String reason) implements Action {
    @Override
    public @Nullable Satellite satellite() {
      return null;
    }

    @Override
    public String type() {
      return "latches_lost";
    }
  }

  /** A model that the station learned failed its check. */
  record CheckFailed(long sequence, Instant logged, String reason) implements Action {
    @Override
    public @Nullable Satellite satellite() {
      return null;
    }

    @Override
    public String type() {
      return "check_failed";
    }
  }
}
