package dev.sigmawatch.monitor.track;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.monitor.status.StationFacts;
import dev.sigmawatch.noise.EpochCadence;
import dev.sigmawatch.noise.SystemCadences;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * All that the time tags say: the observation interval of the station and of each constellation,
 * jumps, the sample period that the data gives, and how long a report stays valid.
 */
public final class DataRate {
  private static final Constellation[] SYSTEMS = Constellation.values();

  private final EpochCadence station = new EpochCadence();
  private final SystemCadences systems = new SystemCadences(station);
  private final Accepted acceptedOfStation;
  private final Accepted[] acceptedOfSystems = new Accepted[Constellation.COUNT];

  /** The rate that the next report rests on. */
  private Accepted reporting;

  private double reportIntervalSeconds = Double.NaN;
  private @Nullable GpsTime time;

  private long epochs;

  /** The last epoch that lacked some constellations and gave no levels. */
  private @Nullable GpsTime lastInsufficient;

  /**
   * The interval that a report's lifetime rests on. A faster rate counts at once. A slower one must
   * first be steady, or a failing link would lengthen the life of its own last epoch.
   */
  private static final class Accepted {
    private static final double STEADY_SECONDS = 600;

    /** Intervals that differ by less than this share are the same. */
    private static final double TOLERANCE = 0.1;

    /** Slower data is too old to fly on, however steady. */
    private static final double LONGEST_LIVE_SECONDS = 30;

    private final double longestSeconds;
    private double seconds = Double.NaN;
    private double observedSeconds = Double.NaN;
    private double candidateSeconds = Double.NaN;
    private GpsTime candidateSince = new GpsTime(0);
    private boolean settled;

    Accepted(boolean live) {
      longestSeconds = live ? LONGEST_LIVE_SECONDS : Double.POSITIVE_INFINITY;
    }

    void advance(GpsTime time, EpochCadence cadence) {
      observedSeconds = cadence.intervalSeconds();
      double steadySeconds = time.secondsSince(candidateSince);
      if (steadySeconds < 0
          || !(Math.abs(observedSeconds - candidateSeconds) <= TOLERANCE * observedSeconds)) {
        candidateSeconds = observedSeconds;
        candidateSince = time;
        steadySeconds = 0;
      }
      if (!settled || observedSeconds <= seconds || steadySeconds >= STEADY_SECONDS) {
        seconds = Math.min(observedSeconds, longestSeconds);
      }
      settled = cadence.isSettled();
    }

    boolean isTooSlow() {
      return settled
          && observedSeconds
              > Math.min(
                  longestSeconds + EpochCadence.TAG_TOLERANCE_SECONDS,
                  StationFacts.lifetimeSeconds(seconds));
    }
  }

  /** Live data must have an epoch at least every 30 s. */
  public DataRate(boolean live) {
    acceptedOfStation = new Accepted(live);
    Arrays.setAll(acceptedOfSystems, unused -> new Accepted(live));
    reporting = acceptedOfStation;
  }

  /**
   * Takes an epoch, and says how it follows the last. One that repeats the last time tag changes
   * nothing.
   */
  public EpochCadence.Step advance(Epoch epoch) {
    GpsTime next = epoch.time();
    EpochCadence.Step step = station.advance(next);
    if (step == EpochCadence.Step.REPEAT) {
      return step;
    }
    boolean jumped =
        step == EpochCadence.Step.JUMP && time != null && !isBetweenTurns(next.secondsSince(time));
    systems.advance(epoch);
    time = next;
    epochs++;
    chooseReportingRate(next);
    return jumped ? EpochCadence.Step.JUMP : EpochCadence.Step.NEXT;
  }

  /**
   * Constellations that come in turns, close to one another, leave a long step that is no outage.
   */
  private boolean isBetweenTurns(double seconds) {
    EpochCadence fastest = systems.of(systems.fastest());
    return !fastest.equals(station) && seconds > 0 && seconds <= fastest.maxGapSeconds();
  }

  /**
   * Reports come at the pace of the fastest constellation, or of the slowest if the levels need it.
   */
  private void chooseReportingRate(GpsTime now) {
    acceptedOfStation.advance(now, station);
    for (Constellation system : SYSTEMS) {
      if (systems.isPresent(system)) {
        acceptedOfSystems[system.index()].advance(now, systems.observed(system));
      }
    }
    boolean needsSlowest =
        lastInsufficient != null
            && Math.abs(now.secondsSince(lastInsufficient))
                <= systems.of(systems.slowest()).intervalSeconds()
                    + EpochCadence.TAG_TOLERANCE_SECONDS;
    Constellation pace = needsSlowest ? systems.slowest() : systems.fastest();
    EpochCadence cadence = systems.of(pace);
    reporting =
        pace == null || cadence.equals(station)
            ? acceptedOfStation
            : acceptedOfSystems[pace.index()];
    reportIntervalSeconds = (needsSlowest ? cadence : station).intervalSeconds();
  }

  /** Whether the latest epoch lacks a constellation whose turn has not come yet. */
  public boolean isPartial() {
    return systems.isPartial();
  }

  /** Notes that the latest epoch was partial and gave no levels. */
  public void onInsufficientEpoch() {
    lastInsufficient = time;
  }

  /** Of the latest epoch; null before the first. */
  public @Nullable GpsTime time() {
    return time;
  }

  public long epochs() {
    return epochs;
  }

  /** Of all epochs together. */
  public EpochCadence station() {
    return station;
  }

  public EpochCadence of(Constellation system) {
    return systems.of(system);
  }

  /** The spacing of samples that the slowest constellation gives when so much is asked for. */
  public double samplePeriodSeconds(double wantedSeconds) {
    return systems.of(systems.slowest()).samplePeriodSeconds(wantedSeconds);
  }

  /** The observed interval between reports; NaN until two epochs have come. */
  public double reportIntervalSeconds() {
    return reportIntervalSeconds;
  }

  /** The interval that a report's lifetime rests on. */
  public double acceptedIntervalSeconds() {
    return reporting.seconds;
  }

  /** Whether reports expire before the next comes, or come too seldom for a live station. */
  public boolean isTooSlow() {
    return reporting.isTooSlow();
  }
}
