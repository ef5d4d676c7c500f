package dev.sigmawatch.noise;

import dev.sigmawatch.gnss.GpsTime;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Learns the observation interval from the time tags, and tells a jump from a missed epoch. */
public final class EpochCadence {
  /**
   * The time tags of a receiver without clock steering are off by milliseconds, which must not
   * delay a sample by a whole interval.
   */
  public static final double TAG_TOLERANCE_SECONDS = 0.02;

  /** A longer silence is an outage and never the interval. */
  private static final double LONGEST_INTERVAL_SECONDS = 900;

  /** An arc survives a few lost epochs of fast data. */
  private static final double SHORTEST_MAX_GAP_SECONDS = 10;

  private static final double REPEAT_SECONDS = 0.004;

  private final double[] recent = new double[7];
  private long steps;
  private @Nullable GpsTime last;
  private double intervalSeconds = Double.NaN;

  /** How an epoch relates to the one before. */
  public enum Step {
    NEXT,
    REPEAT,
    JUMP
  }

  public Step advance(GpsTime time) {
    GpsTime previous = last;
    double seconds = previous == null ? Double.NaN : time.secondsSince(previous);
    if (Math.abs(seconds) < REPEAT_SECONDS) {
      return Step.REPEAT;
    }
    last = time;
    if (seconds > 0 && seconds <= LONGEST_INTERVAL_SECONDS) {
      learn(withoutJitter(seconds));
    }
    return seconds > 0 && seconds <= maxGapSeconds() ? Step.NEXT : Step.JUMP;
  }

  /** Most intervals are multiples of 50 ms, but a u-blox takes any number of milliseconds. */
  private static double withoutJitter(double seconds) {
    if (seconds > 0.9) {
      return Math.rint(seconds * 100) / 100;
    }
    double usual = Math.rint(seconds * 20) / 20;
    return Math.abs(seconds - usual) < 0.0025 ? usual : Math.rint(seconds * 1000) / 1000;
  }

  /** Takes the lower median, so that outages do not lengthen the interval. */
  private void learn(double seconds) {
    recent[(int) (steps++ % recent.length)] = seconds;
    if (seconds != intervalSeconds) {
      double[] sorted = Arrays.copyOf(recent, (int) Math.min(steps, recent.length));
      Arrays.sort(sorted);
      intervalSeconds = sorted[(sorted.length - 1) / 2];
    }
  }

  /** NaN until two epochs have come. */
  public double intervalSeconds() {
    return intervalSeconds;
  }

  /** Whether enough epochs have come that one gap cannot pass for the interval. */
  public boolean isSettled() {
    return steps >= 3;
  }

  /** The longest gap that an arc survives. */
  public double maxGapSeconds() {
    return steps == 0
        ? SHORTEST_MAX_GAP_SECONDS
        : Math.max(SHORTEST_MAX_GAP_SECONDS, 2.5 * intervalSeconds);
  }

  /** The spacing of samples that this data gives when {@code wantedSeconds} is asked for. */
  public double samplePeriodSeconds(double wantedSeconds) {
    return steps == 0 ? wantedSeconds : samplePeriodSeconds(wantedSeconds, intervalSeconds);
  }

  /** The first multiple of the interval that reaches {@code wantedSeconds}. */
  public static double samplePeriodSeconds(double wantedSeconds, double intervalSeconds) {
    double multiple =
        intervalSeconds * Math.ceil((wantedSeconds - TAG_TOLERANCE_SECONDS) / intervalSeconds);
    return Math.max(wantedSeconds, Math.rint(multiple * 100) / 100);
  }
}
