package dev.sigmawatch.source;

/**
 * Decides when a connection is dead, which a socket that only reads never notices. It counts ticks
 * of one second, so time during which this process is paused or stalled does not count as silence.
 */
public final class SilenceWatch {
  /** The limit until the stream's interval is known. It allows for one epoch every 60 s. */
  static final int FIRST_LIMIT_SECONDS = 90;

  static final int SHORTEST_LIMIT_SECONDS = 10;

  /** Some casters send an orbit only when it changes. */
  static final int ORBITS_LIMIT_SECONDS = 900;

  private static final int GAPS_ALLOWED = 3;

  /**
   * The interval is trusted after this many seconds with data, which is longer than the burst of
   * stored epochs that some casters start with.
   */
  private static final int SECONDS_WITH_DATA_TO_LEARN = 5;

  private final boolean orbitsOnly;
  private int secondsWithData;
  private int silentSeconds;
  private int longestGapSeconds;
  private int validDataSeconds;

  public SilenceWatch(boolean orbitsOnly) {
    this.orbitsOnly = orbitsOnly;
  }

  /** Counts one second, and returns true if the link has now been silent for too long. */
  public boolean tick(boolean validData) {
    silentSeconds++;
    if (validData) {
      if (secondsWithData > 0) {
        longestGapSeconds = Math.max(longestGapSeconds, silentSeconds);
        validDataSeconds += silentSeconds;
      }
      secondsWithData++;
      silentSeconds = 0;
    }
    return silentSeconds >= limitSeconds();
  }

  public int limitSeconds() {
    if (orbitsOnly) {
      return ORBITS_LIMIT_SECONDS;
    }
    int least =
        secondsWithData < SECONDS_WITH_DATA_TO_LEARN ? FIRST_LIMIT_SECONDS : SHORTEST_LIMIT_SECONDS;
    return Math.max(least, Math.min(GAPS_ALLOWED * longestGapSeconds, ORBITS_LIMIT_SECONDS));
  }

  /** The time from the first valid data to the latest. */
  int validDataSeconds() {
    return validDataSeconds;
  }
}
